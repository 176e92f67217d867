// A cost on points that is linear on each orthant.
#pragma once

#include "lattices/moves.hpp"

namespace atomic_fibers {

using Flags = Vector<char>;

class Objective {
public:
    // A unit of coordinate i costs `above[i]` above zero and, if it is sign-free, `below[i]`
    // below. The cost must be convex, and bounded below on fibers. If it is positive away from
    // zero, ties may be broken lexicographically, which makes the optimum unique.
    Objective(const Moves& moves, const Flags& sign_free, Point above, Point below,
              bool break_ties);

    static Objective norm(const Moves& moves, const Flags& sign_free);

    // A linear cost, given by the moves that lower it.
    static Objective linear(const Moves& moves, const Bits& cheaper);

    // The same cost, for a walk that takes only these moves.
    Objective along(const Bits& allowed) const;

    // A bitmap that holds every move that improves the point.
    const Word* promising(const Point& point) const {
        const int side = free_.empty() ? 0 : (point[free_.back()] >= 0) + (point[free_.back()] > 0);
        return promising_[side].data();
    }

    // Whether `times` a promising move improves the point.
    bool improves(const Point& point, size_t move, Int times) const {
        if (free_.empty()) return true;
        Wide change = linear_part_[move] * times;
        const Int* step = moves_[move];
        for (size_t i : free_) change += cost(i, point[i] + times * step[i]) - cost(i, point[i]);
        return change < wins_ties_[move];
    }

private:
    explicit Objective(const Moves& moves) : moves_(moves) {}

    Wide cost(size_t i, Int value) const {
        return Wide(value) * (value > 0 ? above_[i] : -below_[i]);
    }

    const Moves& moves_;
    Point above_, below_;
    Vector<size_t> free_;
    Vector<Wide> linear_part_;  // of each move, on the non-negative coordinates
    Flags wins_ties_;
    Bits promising_[3];  // by the sign of the last sign-free coordinate
};

}  // namespace atomic_fibers
