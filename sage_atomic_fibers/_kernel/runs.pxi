# The searches for all atoms.

cdef extern from "lifting/project_and_lift.hpp" namespace "atomic_fibers" nogil:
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
        Atoms representatives() except +raise_in_python
        Status status()
        Vector[unsigned char] state() except +raise_in_python
        void restore(const unsigned char*, size_t) except +raise_in_python

    unique_ptr[CRun] start_project_and_lift(Problem) except +raise_in_python
    unique_ptr[CRun] start_unimodular(Problem, Lattice) except +raise_in_python
    unique_ptr[CRun] start_completion(Problem) except +raise_in_python
    unique_ptr[CRun] start_sieve(Fan, Lattice, int64_t) except +raise_in_python
    bint c_is_unimodular "atomic_fibers::is_unimodular"(Lattice) except +raise_in_python

cdef extern from "lifting/orbits.hpp" namespace "atomic_fibers" nogil:
    cppclass Orbit:
        size_t row, size
        Table least

    Vector[Orbit] orbits_of(Table&, Lattice&, Table&, Table&) except +raise_in_python


cdef Problem to_problem(kernel, allowed, sign_free, max_weight, weighed) except *:
    cdef Problem problem
    problem.sign_free = to_flags(sign_free)
    problem.kernel = to_lattice(kernel, len(sign_free))
    problem.allowed = to_lattice(allowed, len(sign_free))
    problem.max_weight = max_weight
    problem.weighed_coordinates = weighed
    return problem


def is_unimodular(basis, size_t dimension, size_t threads):
    cdef Lattice lattice = to_lattice(basis, dimension)
    cdef bint result
    with _Session(threads), nogil:
        result = c_is_unimodular(lattice)
    return result


def orbits(points, kernel, permutations, columns):
    """For each orbit: the position of a point in it, its size, and its least members."""
    cdef size_t width = len(columns)
    cdef Table given = to_table(points, width), images = to_table(permutations, width)
    cdef Table rows = to_table(zip(*columns), width)
    cdef Lattice lattice = to_lattice(kernel, width)
    cdef Vector[Orbit] found
    with _Session(1), nogil:
        found = orbits_of(given, lattice, images, rows)
    return [(found[i].row, found[i].size, from_table(found[i].least)) for i in range(found.size())]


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

    def representatives(self, size_t threads):
        cdef Atoms atoms
        with _Session(threads), nogil:
            atoms = self.run.get().representatives()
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
