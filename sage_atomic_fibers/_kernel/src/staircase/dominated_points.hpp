// Points that never need covering: whatever covers the rest of their fiber covers them.
//
// If a move trades some columns for m units of one column j, then a point that holds those columns
// and m - 1 units of j is dominated by the result of the trade. The points above no dominated one
// are the *witnesses*.
#pragma once

#include "lattices/moves.hpp"
#include "staircase/corners.hpp"

namespace atomic_fibers {

struct DominatedPoints {
    DominatedPoints(const Moves& moves, const Walls& walls, const Vector<Corner>& corners);

    Heights entries;  // of the minimal ones, one after another

    // The least and the greatest height of what a witness near a vertex has outside the basis.
    struct Margin {
        Height outer, inner;
    };

    // For each corner and each of its walls; empty unless every witness is near a vertex.
    Vector<Margin> margins;
};

}  // namespace atomic_fibers
