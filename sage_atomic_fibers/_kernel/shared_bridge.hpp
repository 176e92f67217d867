// Shared runs as a worker's thread meets them. It gets no signals, so it asks whether to go on.
#pragma once

#include "lattices/shared_run.hpp"
#include "python_bridge.hpp"

namespace atomic_fibers {

inline SharedRun* shared(Run* run) {
    if (auto* result = dynamic_cast<SharedRun*>(run)) return result;
    throw std::invalid_argument("this algorithm cannot be shared");
}

// `poll` is a Python function that outlives the session. An exception that it raises stays set.
inline Session* new_polled_session(size_t threads, void* poll) {
    static thread_local PyObject* function;
    function = static_cast<PyObject*>(poll);
    return new Session(threads, [] {
        const PyGILState_STATE state = PyGILState_Ensure();
        PyObject* result = PyObject_CallNoArgs(function);
        const bool has_raised = result == nullptr;
        Py_XDECREF(result);
        PyGILState_Release(state);
        return has_raised;
    });
}

}  // namespace atomic_fibers
