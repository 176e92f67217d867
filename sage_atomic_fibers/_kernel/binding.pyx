# cython: language_level=3
"""The compiled kernel, in plain integers. The headers in ``src`` document each call.

Lattices are lists of rows in echelon form. Every long call releases the GIL, and ends with the
exception of a signal handler when one raises.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t
from libcpp.memory cimport unique_ptr

cdef extern from "python_bridge.hpp" namespace "atomic_fibers" nogil:
    cppclass Session:
        pass
    void raise_in_python()
    Session* new_python_session(size_t) except +raise_in_python

cdef extern from "project_and_lift.hpp" namespace "atomic_fibers" nogil:
    const int64_t largest
    void c_set_memory_limit "atomic_fibers::set_memory_limit"(size_t)
    size_t c_memory_limit "atomic_fibers::memory_limit"()
    size_t c_memory_in_use "atomic_fibers::memory_in_use"()

    cppclass Vector[T]:
        size_t size()
        T* data()
        T& operator[](size_t)
        void push_back(T) except +raise_in_python
    ctypedef Vector[int64_t] Point
    void add(Point&, const int64_t*, int64_t) except +raise_in_python

    cppclass Table:
        Table()
        Table(size_t)
        size_t size()
        size_t columns()
        void append(Point) except +raise_in_python
        Point row "operator[]"(size_t) except +raise_in_python

    cppclass Lattice:
        Lattice()
        Lattice(Table) except +raise_in_python

    cppclass Atoms:
        Table points
        Point weights

    cppclass Problem:
        Lattice kernel, allowed
        Vector[char] sign_free
        int64_t max_weight
        size_t weighed_coordinates

    cppclass Fan:
        Table columns, rays
        Vector[Vector[size_t]] cones
        size_t rank

    cppclass Status:
        int64_t level, grade, atoms, examined

    cppclass CRun "atomic_fibers::Run":
        bint advance(double, double) except +raise_in_python
        Atoms atoms() except +raise_in_python
        Status status()
        Vector[unsigned char] state() except +raise_in_python
        void restore(const unsigned char*, size_t) except +raise_in_python

    unique_ptr[CRun] start_project_and_lift(Problem) except +raise_in_python
    unique_ptr[CRun] start_unimodular(Problem, Lattice) except +raise_in_python
    unique_ptr[CRun] start_completion(Problem) except +raise_in_python
    unique_ptr[CRun] start_sieve(Fan, Lattice, int64_t) except +raise_in_python
    bint c_is_unimodular "atomic_fibers::is_unimodular"(Lattice) except +raise_in_python

cdef extern from "fiber_space.hpp" namespace "atomic_fibers" nogil:
    cppclass Cosets:
        pass

    cppclass CFiberSpace "atomic_fibers::FiberSpace":
        CFiberSpace(Lattice, Vector[char]) except +raise_in_python
        const Cosets& cosets()
        bint is_bounded()
        Table recession_moves() except +raise_in_python
        bint make_lightest(Point&) except +raise_in_python
        Point cheapest(Point, Point, Point) except +raise_in_python
        Table minimal_elements(Point) except +raise_in_python
        int64_t count(Point) except +raise_in_python
        bint covers(Point, Point) except +raise_in_python
        Table uncovered(Point, Point) except +raise_in_python
        int64_t multiplicity(Point, Point, int64_t) except +raise_in_python
        Table lightest_summands(Point, Lattice, int64_t, Table&) except +raise_in_python
        Vector[Point] possible_summands(Table) except +raise_in_python

cdef extern from "point_stream.hpp" namespace "atomic_fibers" nogil:
    cppclass CPointStream "atomic_fibers::PointStream":
        CPointStream(const Cosets&, Point) except +raise_in_python
        bint next(Point&) except +raise_in_python

LARGEST = largest
cdef object _SMALLEST = -largest


def set_memory_limit(size_t size):
    c_set_memory_limit(size)


def memory_limit():
    return c_memory_limit()


def memory_in_use():
    return c_memory_in_use()


cdef class _Session:
    """``with _Session(threads), nogil:`` surrounds a call of the kernel."""

    cdef Session* session
    cdef size_t threads

    def __cinit__(self, size_t threads=1):
        self.threads = threads

    def __enter__(self):
        self.session = new_python_session(self.threads)

    def __exit__(self, kind, error, traceback):
        del self.session


cdef Point to_point(entries, size_t length) except *:
    cdef Point point
    if len(entries) != length:
        raise ValueError(f"a point must have length {length}, not {len(entries)}")
    for entry in entries:
        if not _SMALLEST < entry < LARGEST:
            raise OverflowError("a number in this computation exceeds 2^60, the kernel's limit")
        point.push_back(entry)
    return point


cdef Table to_table(rows, size_t columns) except *:
    cdef Table table = Table(columns)
    for row in rows:
        table.append(to_point(row, columns))
    return table


cdef Lattice to_lattice(basis, size_t dimension) except *:
    return Lattice(to_table(basis, dimension))


cdef Vector[char] to_flags(values) except *:
    cdef Vector[char] flags
    for value in values:
        flags.push_back(1 if value else 0)
    return flags


cdef tuple from_point(Point& point):
    return tuple([point[i] for i in range(point.size())])


cdef list from_table(Table& table):
    # What the rows take as tuples, and then as Sage vectors.
    if c_memory_in_use() + table.size() * (200 + 48 * table.columns()) > c_memory_limit():
        raise MemoryError(
            f"a list of {table.size()} points needs more than the memory limit of "
            f"{c_memory_limit() >> 20} MiB (see sage_atomic_fibers.memory_limit)"
        )
    cdef Point point
    rows = []
    for i in range(table.size()):
        PyErr_CheckSignals()
        point = table.row(i)
        rows.append(from_point(point))
    return rows


cdef Problem to_problem(kernel, allowed, sign_free, max_weight, weighed) except *:
    cdef Problem problem
    problem.sign_free = to_flags(sign_free)
    problem.kernel = to_lattice(kernel, len(sign_free))
    problem.allowed = to_lattice(allowed, len(sign_free))
    problem.max_weight = max_weight
    problem.weighed_coordinates = weighed
    return problem


def combinations(coefficients, vectors, size_t length):
    """Return the combination of ``vectors`` for each tuple of coefficients."""
    cdef Vector[Point] rows
    for vector in vectors:
        rows.push_back(to_point(vector, length))
    cdef Point factors, total, zero = to_point((0,) * length, length)
    result = []
    for entries in coefficients:
        PyErr_CheckSignals()
        factors, total = to_point(entries, rows.size()), zero
        for i in range(rows.size()):
            if factors[i]:
                add(total, rows[i].data(), factors[i])
        result.append(from_point(total))
    return result


def is_unimodular(basis, size_t dimension, size_t threads):
    cdef Lattice lattice = to_lattice(basis, dimension)
    cdef bint result
    with _Session(threads), nogil:
        result = c_is_unimodular(lattice)
    return result


cdef class Run:
    cdef unique_ptr[CRun] run

    @staticmethod
    def project_and_lift(kernel, allowed, sign_free, max_weight, weighed):
        cdef Run self = Run()
        self.run = start_project_and_lift(
            to_problem(kernel, allowed, sign_free, max_weight, weighed)
        )
        return self

    @staticmethod
    def completion(kernel, allowed, sign_free, max_weight, weighed):
        cdef Run self = Run()
        self.run = start_completion(to_problem(kernel, allowed, sign_free, max_weight, weighed))
        return self

    @staticmethod
    def unimodular(kernel, allowed, sign_free, max_weight, weighed, orthogonal):
        cdef Run self = Run()
        cdef Problem problem = to_problem(kernel, allowed, sign_free, max_weight, weighed)
        self.run = start_unimodular(problem, to_lattice(orthogonal, len(sign_free)))
        return self

    @staticmethod
    def sieve(columns, rays, cones, rank, allowed, max_weight):
        cdef Run self = Run()
        cdef Fan fan
        cdef Vector[size_t] no_rays
        fan.columns = to_table(columns, len(columns[0]))
        fan.rays = to_table(rays, len(columns[0]))
        for cone in cones:
            fan.cones.push_back(no_rays)
            for ray in cone:
                fan.cones[fan.cones.size() - 1].push_back(ray)
        fan.rank = rank
        self.run = start_sieve(fan, to_lattice(allowed, len(columns)), max_weight)
        return self

    def advance(self, size_t threads, double pause, double cancel):
        cdef bint finished
        with _Session(threads), nogil:
            finished = self.run.get().advance(pause, cancel)
        return finished

    def atoms(self, size_t threads):
        cdef Atoms atoms
        with _Session(threads), nogil:
            atoms = self.run.get().atoms()
        return list(zip(from_point(atoms.weights), from_table(atoms.points)))

    def status(self):
        cdef Status status = self.run.get().status()
        return status.level, status.grade, status.atoms, status.examined

    def state(self):
        cdef Vector[unsigned char] data = self.run.get().state()
        return (<char*> data.data())[:data.size()]

    def restore(self, size_t threads, bytes state):
        cdef const unsigned char* data = state
        cdef size_t size = len(state)
        with _Session(threads), nogil:
            self.run.get().restore(data, size)


cdef class FiberSpace:
    cdef CFiberSpace* space
    cdef size_t dimension

    def __cinit__(self, kernel, sign_free, size_t threads):
        self.dimension = len(sign_free)
        cdef Lattice lattice = to_lattice(kernel, self.dimension)
        cdef Vector[char] flags = to_flags(sign_free)
        with _Session(threads), nogil:
            self.space = new CFiberSpace(lattice, flags)

    def __dealloc__(self):
        del self.space

    def is_bounded(self):
        return self.space.is_bounded()

    def recession_moves(self):
        cdef Table moves
        with _Session(), nogil:
            moves = self.space.recession_moves()
        return from_table(moves)

    def lightest(self, point):
        cdef Point z = to_point(point, self.dimension)
        cdef bint exists
        with _Session(), nogil:
            exists = self.space.make_lightest(z)
        return from_point(z) if exists else None

    def cheapest(self, point, above, below):
        cdef Point z = to_point(point, self.dimension)
        cdef Point up = to_point(above, self.dimension), down = to_point(below, self.dimension)
        with _Session(), nogil:
            z = self.space.cheapest(z, up, down)
        return from_point(z)

    def minimal_elements(self, point):
        cdef Point z = to_point(point, self.dimension)
        cdef Table elements
        with _Session(), nogil:
            elements = self.space.minimal_elements(z)
        return from_table(elements)

    def count(self, point):
        cdef Point z = to_point(point, self.dimension)
        cdef int64_t count
        with _Session(), nogil:
            count = self.space.count(z)
        return count

    def covers(self, part, point):
        cdef Point w = to_point(part, self.dimension), z = to_point(point, self.dimension)
        cdef bint result
        with _Session(), nogil:
            result = self.space.covers(w, z)
        return result

    def uncovered(self, part, point):
        cdef Point w = to_point(part, self.dimension), z = to_point(point, self.dimension)
        cdef Table found
        with _Session(), nogil:
            found = self.space.uncovered(w, z)
        return from_table(found)[0] if found.size() else None

    def multiplicity(self, part, point, int64_t limit):
        cdef Point w = to_point(part, self.dimension), z = to_point(point, self.dimension)
        with _Session(), nogil:
            limit = self.space.multiplicity(w, z, limit)
        return limit

    def lightest_summands(self, point, allowed, int64_t min_weight):
        cdef Point z = to_point(point, self.dimension)
        cdef Lattice lattice = to_lattice(allowed, self.dimension)
        cdef Table summands, obstacles = Table(self.dimension)
        with _Session(), nogil:
            summands = self.space.lightest_summands(z, lattice, min_weight, obstacles)
        return from_table(summands), from_table(obstacles)

    def possible_summands(self, points):
        cdef Table table = to_table(points, self.dimension)
        cdef Vector[Point] lists
        with _Session(), nogil:
            lists = self.space.possible_summands(table)
        return [from_point(lists[i]) for i in range(lists.size())]


cdef class PointStream:
    cdef CPointStream* stream
    cdef FiberSpace space  # keeps the cosets alive

    def __cinit__(self, FiberSpace space not None, point):
        cdef Point z = to_point(point, space.dimension)
        self.space = space
        with _Session(), nogil:
            self.stream = new CPointStream(space.space.cosets(), z)

    def __dealloc__(self):
        del self.stream

    def __iter__(self):
        return self

    def __next__(self):
        cdef Point z
        cdef bint exists
        with _Session():
            exists = self.stream.next(z)
        if not exists:
            raise StopIteration
        return from_point(z)
