// Symmetries of a lifting step. They permute its atoms, so one of each orbit does for all.
#pragma once

#include "lattices/cosets.hpp"
#include "support/archive.hpp"

namespace atomic_fibers {

using Permutation = Vector<size_t>;  // for each coordinate, where it goes

// Orbits of fibers, each given by the key of one member, its *leader*.
struct Orbits {
    Table leaders;
    Vector<Int> sizes;
    Int fiber_count = 0;

    explicit Orbits(size_t dimension) : leaders(dimension) {}
    size_t size() const { return sizes.size(); }

    void append(const Point& leader, Int size) {
        leaders.append(leader);
        sizes.push_back(size);
        fiber_count = checked(fiber_count + size);
    }
};

class Symmetries {
public:
    // Find permutations of the coordinates that fix the last one and preserve the kernel, the
    // signs and `allowed`; and negation, if all signs are free. A symmetry that the bounded search
    // misses costs time only. With a reader, take the saved permutations instead.
    Symmetries(const Cosets& cosets, const Lattice& allowed, Reader* reader);
    void save(Writer& writer) const;

    // The group that these permutations generate. They must preserve the kernel.
    Symmetries(Lattice kernel, Vector<Permutation> permutations)
        : kernel_(std::move(kernel)), permutations_(std::move(permutations)), negation_(false) {}

    bool is_trivial() const { return permutations_.empty() && !negation_; }
    bool has_negation() const { return negation_; }
    Symmetries without_negation() const { return Symmetries(kernel_, permutations_); }

    // The keys in the orbit of a point's fiber, its own first.
    Vector<Point> orbit(const Point& point) const;

    // The keys in the orbits of all these points.
    Table members(const Table& points) const;

    // The orbits of these points under a group with negation, as orbits of the permutations alone.
    Orbits split_by_sign(const Table& points) const;

private:
    Lattice kernel_;
    Vector<Permutation> permutations_;
    bool negation_;
};

}  // namespace atomic_fibers
