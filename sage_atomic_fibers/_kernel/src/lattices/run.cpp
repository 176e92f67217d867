#include "lattices/run.hpp"

#include "support/control.hpp"

namespace atomic_fibers {

bool Run::advance(double pause, double cancel) {
    Session& session = Session::current();
    session.set_deadlines(pause, cancel);
    bool finished = false;
    try {
        run();
        finished = true;
    } catch (const Paused&) {
    } catch (const Cancelled&) {
    }
    if (session.was_interrupted()) throw Cancelled();
    return finished;
}

Bytes Run::state() const {
    Writer writer;
    save(writer);
    return writer.take();
}

void Run::restore(const unsigned char* bytes, size_t size) {
    Reader reader(bytes, size);
    load(reader);
    Reader::require(reader.remaining() == 0);
}

}  // namespace atomic_fibers
