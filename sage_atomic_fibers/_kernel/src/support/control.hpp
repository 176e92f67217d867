// Threads, deadlines and interrupts.
//
// A long computation stops by an exception, and keeps in its members what it needs to go on.
// No thread outlives the loop that started it.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <functional>
#include <memory>

#include "support/arithmetic.hpp"

namespace atomic_fibers {

struct Paused {};     // thrown between two steps: no work is lost
struct Cancelled {};  // thrown within a step, which has to be done again

// The conditions of one call into the kernel. It governs the thread that creates it.
class Session {
public:
    // Only the creating thread calls `interrupted`, a few dozen times a second.
    Session(size_t threads, bool (*interrupted)());
    ~Session();
    Session(const Session&) = delete;

    static Session& current();

    // Both count in seconds from now.
    void set_deadlines(double pause, double cancel);
    bool was_interrupted() const { return was_interrupted_; }
    size_t threads() const { return threads_; }

private:
    friend class ParallelLoop;
    friend void look_up_from_work();
    friend void pause_point();

    double elapsed() const;
    void watch();

    const size_t threads_;
    bool (*const interrupted_)();
    Session* const outer_;
    const std::chrono::steady_clock::time_point start_;
    double pause_at_, cancel_at_, poll_at_;
    bool was_interrupted_ = false;
    std::atomic<bool> pausing_{false}, cancelled_{false};
    class ParallelLoop* loop_ = nullptr;
};

void look_up_from_work();

// Every loop that may run long calls this; it throws `Cancelled` when it is time.
inline void tick() {
    static thread_local unsigned count = 0;
    if (++count % 64 == 0) look_up_from_work();
}

// Call after a finished step; it throws `Paused` when it is time.
void pause_point();

// Call `body(worker, item)` for `cursor <= item < end`, on several threads if that takes long.
// When an exception leaves, `cursor` is the first item that is not done; later ones may be.
void for_each(size_t& cursor, size_t end, const std::function<void(size_t, size_t)>& body);

// For `first <= item < end`, call `make(worker, item, entry)` on several threads, and then
// `store(entry)` in the order of the items. An entry may still hold an earlier item's data.
// When an exception leaves, the items that are stored are the first ones.
template <class Entry, class Make, class Store>
void make_and_store(size_t first, size_t end, Make make, Store store) {
    constexpr size_t batch_size = 1024;
    Vector<Entry> entries(first < end ? std::min(batch_size, end - first) : 0);
    for (; first < end; first += batch_size) {
        size_t done = 0;
        const auto store_done = [&] { std::for_each_n(entries.cbegin(), done, store); };
        try {
            for_each(done, std::min(batch_size, end - first),
                     [&](size_t worker, size_t i) { make(worker, first + i, entries[i]); });
        } catch (const Paused&) {
            store_done();
            throw;
        }
        store_done();
    }
}

// Scratch space for each worker, made when it is first needed.
template <class T>
class PerWorker {
public:
    explicit PerWorker(std::function<std::unique_ptr<T>()> make)
        : make_(std::move(make)), items_(Session::current().threads()) {}

    T& operator[](size_t worker) {
        if (!items_[worker]) items_[worker] = make_();
        return *items_[worker];
    }

private:
    std::function<std::unique_ptr<T>()> make_;
    Vector<std::unique_ptr<T>> items_;
};

}  // namespace atomic_fibers
