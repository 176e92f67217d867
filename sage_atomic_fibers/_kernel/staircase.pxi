# The staircase algorithm.

cdef extern from "staircase/staircase.hpp" namespace "atomic_fibers" nogil:
    cppclass Arrangement:
        Lattice kernel
        Table walls, bases, steps, slopes
        Point degrees

    unique_ptr[CRun] start_staircase(Arrangement, int64_t) except +raise_in_python


def staircase(kernel, walls, bases, degrees, steps, slopes, max_weight):
    cdef Run result = Run()
    cdef Arrangement arrangement
    cdef size_t dimension = len(degrees)
    arrangement.kernel = to_lattice(kernel, dimension)
    arrangement.walls = to_table(walls, dimension)
    arrangement.bases = to_table(bases, len(bases[0]))
    arrangement.degrees = to_point(degrees, dimension)
    arrangement.steps = to_table(steps, dimension)
    arrangement.slopes = to_table(slopes, len(steps) - 1)
    result.run = start_staircase(arrangement, max_weight)
    return result
