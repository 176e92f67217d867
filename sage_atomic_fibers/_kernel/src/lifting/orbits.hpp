// Sort fibers into orbits, holding one orbit at a time.
#pragma once

#include "lattices/lattice.hpp"

namespace atomic_fibers {

struct Orbit {
    size_t row;  // of the first given point that lies in it
    size_t size;
    Table least;  // the keys whose products with the rows of the matrix are lexicographically least
};

// The orbits of the cosets of these points, under the group that the permutations generate.
Vector<Orbit> orbits_of(const Table& points, const Lattice& kernel, const Table& permutations,
                        const Table& matrix);

}  // namespace atomic_fibers
