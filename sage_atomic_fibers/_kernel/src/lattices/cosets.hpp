// The fibers of one lattice: its cosets, cut down to the points with the required signs.
#pragma once

#include "lattices/lattice.hpp"
#include "lattices/walker.hpp"

namespace atomic_fibers {

struct Cosets {
    Cosets(Lattice kernel, Flags sign_free, std::shared_ptr<const Moves> graver_basis);

    size_t dimension() const { return kernel.dimension(); }

    // Move the point to the lexicographically least one of least norm in its fiber; return false
    // if the fiber is empty.
    bool make_lightest(Point& point, Walker& walker) const {
        if (!walker.enter(point, orthant)) return false;
        walker.descend(point, orthant, norm);
        return true;
    }

    const Lattice kernel;
    const Flags sign_free;
    const std::shared_ptr<const Moves> moves;
    const Box orthant;
    const Objective norm;
    const bool bounded;  // whether fibers are finite; then all their points are minimal
};

}  // namespace atomic_fibers
