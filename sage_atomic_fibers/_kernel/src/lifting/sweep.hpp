// A term order for lattices with many sign-free coordinates.
//
// There no sign rules a move out, and the walker has to price the moves one by one. A sweep prices
// them all at once in 32 bits, and takes the best.
#pragma once

#include <optional>

#include "lattices/cosets.hpp"

namespace atomic_fibers {

class Sweep {
public:
    // The same order as the `Objective` of these positive costs that breaks ties.
    Sweep(const Cosets& cosets, const Point& above, const Point& below);

    static bool pays_for(const Cosets& cosets);

    // Whether a point of the orthant is optimal; no answer if it is too large.
    std::optional<bool> is_optimal(const Point& point) const;

    // Take a few steps towards the optimum; return whether it is known to be reached.
    bool descend(Point& point) const;

    using Small = std::int32_t;

private:
    static constexpr size_t none = SIZE_MAX;

    bool fits(const Point& point) const;
    size_t improving_move(const Point& point) const;

    const Cosets& cosets_;
    Int reach_ = -1;  // the largest entry of a point with which no price overflows
    Vector<Small> kinks_;   // twice the change of slope at zero; 0 on a non-negative coordinate
    Vector<Small> blocks_;  // for a few moves at a time: their linear prices, then their entries
};

}  // namespace atomic_fibers
