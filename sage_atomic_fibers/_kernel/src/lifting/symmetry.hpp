// Symmetries of a lifting step. They permute its atoms, so one of each orbit does for all.
#pragma once

#include "lattices/cosets.hpp"

namespace atomic_fibers {

using Permutation = Vector<size_t>;  // for each coordinate, where it goes

class Symmetries {
public:
    // Find permutations of the coordinates that fix the last one and preserve the kernel, the
    // signs and `allowed`; and negation, if all signs are free. A symmetry that the bounded search
    // misses costs time only.
    Symmetries(const Cosets& cosets, const Lattice& allowed);

    // The group that these permutations generate. They must preserve the kernel.
    Symmetries(const Lattice& kernel, Vector<Permutation> permutations)
        : kernel_(kernel), permutations_(std::move(permutations)), negation_(false) {}

    // The keys in the orbit of a key, itself first.
    Vector<Point> orbit(const Point& key) const;

private:
    const Lattice& kernel_;
    Vector<Permutation> permutations_;
    bool negation_;
};

}  // namespace atomic_fibers
