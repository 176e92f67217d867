#include "support/control.hpp"

#include <signal.h>
#include <unistd.h>

#include <condition_variable>
#include <limits>
#include <mutex>
#include <system_error>
#include <thread>

namespace atomic_fibers {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();
constexpr double poll_interval = 0.02;
constexpr double launch_delay = 0.0002;  // a few times what it costs to start a thread

thread_local Session* this_session = nullptr;
thread_local bool is_helper = false;

// An interpreter that is shutting down ends a thread that calls it, by unwinding its stack. The
// next `catch (...)` would abort the process, so the thread waits here for the process to end.
bool call_or_wait_for_exit(bool (*function)()) {
    struct Guard {
        bool has_returned = false;
        ~Guard() {
            while (!has_returned) pause();
        }
    } guard;
    const bool result = function();
    guard.has_returned = true;
    return result;
}

}  // namespace

// The calling thread is worker 0. It starts helpers once the loop has proved long enough.
class ParallelLoop {
public:
    ParallelLoop(size_t first, size_t end, const std::function<void(size_t, size_t)>& body)
        : session_(Session::current()), body_(body), end_(end), next_(first), first_failed_(end),
          launch_at_(session_.elapsed() + launch_delay) {}

    void run(size_t& cursor) {
        session_.loop_ = this;
        work(0);
        session_.loop_ = nullptr;
        wait();
        cursor = std::min(next_.load(), first_failed_);
        if (error_) std::rethrow_exception(error_);
        if (session_.cancelled_) throw Cancelled();
        if (cursor < end_) throw Paused();
    }

    void launch_if_due(double now) {
        if (now < launch_at_) return;
        launch_at_ = never;
        const size_t waiting = end_ - std::min(end_, next_.load());
        const size_t count = std::min(session_.threads() - 1, waiting);
        helpers_.reserve(count);
        try {
            while (helpers_.size() < count) {
                helpers_.emplace_back(&ParallelLoop::help, this, helpers_.size() + 1);
            }
        } catch (const std::system_error&) {
            // The system has no more threads: those that started do the work.
        }
    }

private:
    void work(size_t worker) {
        size_t item = end_;
        try {
            while ((item = next_++) < end_) {
                tick();
                body_(worker, item);
                if (session_.pausing_ || session_.cancelled_) break;
            }
        } catch (const Cancelled&) {
            fail(item, nullptr);
        } catch (...) {
            fail(item, std::current_exception());
        }
    }

    void fail(size_t item, std::exception_ptr error) {
        std::lock_guard lock(mutex_);
        session_.cancelled_ = true;
        first_failed_ = std::min(first_failed_, item);
        if (!error_) error_ = error;
    }

    void help(size_t worker) {
        sigset_t signals;
        sigemptyset(&signals);
        for (int signal : {SIGINT, SIGALRM, SIGTERM, SIGHUP}) sigaddset(&signals, signal);
        pthread_sigmask(SIG_BLOCK, &signals, nullptr);
        this_session = &session_;
        is_helper = true;
        work(worker);
        std::lock_guard lock(mutex_);
        ++finished_;
        changed_.notify_one();
    }

    void wait() {
        const auto all_finished = [&] { return finished_ == helpers_.size(); };
        std::unique_lock lock(mutex_);
        while (!changed_.wait_for(lock, std::chrono::milliseconds(10), all_finished)) {
            lock.unlock();
            session_.watch();
            lock.lock();
        }
        lock.unlock();
        for (std::thread& helper : helpers_) helper.join();
    }

    Session& session_;
    const std::function<void(size_t, size_t)>& body_;
    const size_t end_;
    alignas(64) std::atomic<size_t> next_;
    alignas(64) size_t first_failed_;
    double launch_at_;
    std::vector<std::thread> helpers_;
    size_t finished_ = 0;
    std::exception_ptr error_;
    std::mutex mutex_;
    std::condition_variable changed_;
};

Session::Session(size_t threads, bool (*interrupted)())
    : threads_(std::max<size_t>(threads, 1)), interrupted_(interrupted), outer_(this_session),
      start_(std::chrono::steady_clock::now()), pause_at_(never), cancel_at_(never),
      poll_at_(poll_interval) {
    this_session = this;
}

Session::~Session() { this_session = outer_; }

Session& Session::current() {
    if (!this_session) throw std::logic_error("the kernel is called outside a session");
    return *this_session;
}

void Session::set_deadlines(double pause, double cancel) {
    pause_at_ = elapsed() + pause;
    cancel_at_ = elapsed() + cancel;
    pausing_ = pause <= 0;
    cancelled_ = was_interrupted_;
}

double Session::elapsed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Session::watch() {
    const double now = elapsed();
    if (now >= poll_at_ && interrupted_ && !was_interrupted_) {
        poll_at_ = now + poll_interval;
        was_interrupted_ = call_or_wait_for_exit(interrupted_);
    }
    if (now >= pause_at_) pausing_ = true;
    if (now >= cancel_at_ || was_interrupted_) cancelled_ = true;
    if (loop_) loop_->launch_if_due(now);
}

void look_up_from_work() {
    Session& session = Session::current();
    if (!is_helper) session.watch();
    if (session.cancelled_) throw Cancelled();
}

void pause_point() {
    tick();
    if (Session::current().pausing_) throw Paused();
}

void for_each(size_t& cursor, size_t end, const std::function<void(size_t, size_t)>& body) {
    if (cursor < end) ParallelLoop(cursor, end, body).run(cursor);
}

}  // namespace atomic_fibers
