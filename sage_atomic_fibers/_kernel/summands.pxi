# The candidates for the summands of one fiber.

cdef extern from "summands/box_search.hpp" namespace "atomic_fibers" nogil:
    cppclass CBoxSearch "atomic_fibers::BoxSearch":
        CBoxSearch(Lattice, Table, Point, bint) except +raise_in_python
        bint is_finished()
        Table advance(size_t) except +raise_in_python


cdef class BoxSearch:
    cdef CBoxSearch* search

    def __cinit__(self, basis, forms, corner, bint minimal_only):
        if len(forms) != len(corner):
            raise ValueError("there must be a form for each coordinate")
        cdef Lattice lattice = to_lattice(basis, len(corner))
        cdef Table table = to_table(forms, len(basis) + 1)
        cdef Point point = to_point(corner, len(corner))
        with _Session():
            self.search = new CBoxSearch(lattice, table, point, minimal_only)

    def __dealloc__(self):
        del self.search

    def is_finished(self):
        return self.search.is_finished()

    def advance(self, size_t nodes):
        cdef Table found
        with _Session(), nogil:
            found = self.search.advance(nodes)
        return from_table(found)
