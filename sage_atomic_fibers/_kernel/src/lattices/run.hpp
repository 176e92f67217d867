// A search for all atoms that can stop, be saved, and go on.
#pragma once

#include "support/archive.hpp"
#include "lattices/lattice.hpp"
#include "lattices/objective.hpp"

namespace atomic_fibers {

// The fibers are the cosets of `kernel` in `allowed`.
struct Problem {
    Lattice kernel, allowed;
    Flags sign_free;
    Int max_weight = largest;
    size_t weighed_coordinates = SIZE_MAX;  // `max_weight` cuts no level beyond these
};

struct Status {
    Int level = 0;  // the number of coordinates in play
    Int grade = 0;  // the weight or degree that is being worked on; -1 between those
    Int atoms = 0;  // at this level, so far
    Int examined = 0;
};

class Run {
public:
    virtual ~Run() = default;

    // Work until the end, and return true, or until the first finished step after `pause` seconds.
    // A step that is still under way after `cancel` seconds is given up. An interrupt throws
    // `Cancelled` and leaves the run intact; after any other exception it must be discarded.
    bool advance(double pause, double cancel);

    // Fibers that are certain to be atoms; in the end, all of them.
    virtual Atoms atoms() const = 0;
    // Enough of them to meet every orbit under the permutations that preserve the problem.
    virtual Atoms representatives() const { return atoms(); }
    virtual Status status() const = 0;

    Bytes state() const;
    // Only for a run that has not started.
    void restore(const unsigned char* bytes, size_t size);

protected:
    virtual void run() = 0;
    virtual void save(Writer& writer) const = 0;
    virtual void load(Reader& reader) = 0;
};

std::unique_ptr<Run> start_project_and_lift(Problem problem);

// `orthogonal` is the lattice of all integer vectors orthogonal to the kernel.
std::unique_ptr<Run> start_unimodular(Problem problem, Lattice orthogonal);

std::unique_ptr<Run> start_completion(Problem problem);

// The cone of right-hand sides, for a matrix with bounded fibers. A right-hand side is given by
// its *heights* over the facets, of which the first `rank` are independent.
struct Fan {
    Table columns, rays;
    Vector<Vector<size_t>> cones;  // each by its rays; they cover all, and each lies in a chamber
    size_t rank = 0;
};

// `allowed` must have finite index.
std::unique_ptr<Run> start_sieve(Fan fan, Lattice allowed, Int max_weight);

}  // namespace atomic_fibers
