# Let Python do something else, a few dozen times a second, while a call of the kernel runs.

import threading

cdef extern from * namespace "atomic_fibers":
    """
    namespace atomic_fibers {
    inline int (*look_up_in_python)() = nullptr;

    inline Session* new_shared_session() {
        return new Session(1, [] {
            const PyGILState_STATE state = PyGILState_Ensure();
            const bool has_raised = look_up_in_python() != 0;
            PyGILState_Release(state);
            return has_raised;
        });
    }
    }
    """
    int (*look_up_in_python)() except -1
    Session* new_shared_session() except +raise_in_python


class _Meanwhile(threading.local):
    """``chores`` are functions for this thread's calls to run; one that raises ends the call."""

    chores = ()


meanwhile = _Meanwhile()


def do_chores():
    chores = meanwhile.chores
    if chores:
        try:
            meanwhile.chores = ()  # a chore may call the kernel too
            for chore in chores:
                chore()
        finally:
            meanwhile.chores = chores


cdef int _look_up() except -1:
    PyErr_CheckSignals()
    do_chores()
    return 0


look_up_in_python = _look_up


cdef class _SharedSession(_Session):
    """A session that does the chores, at its start too."""

    def __enter__(self):
        do_chores()
        self.session = new_shared_session()
