// The Gröbner basis of a lattice for one cost. It leads a point to the cheapest of its fiber.
#pragma once

#include "support/table.hpp"
#include "terms/rules.hpp"

namespace atomic_fibers {

class TestSet {
public:
    // The `grades` are positive, and each move keeps the grade. The moves must connect all fibers;
    // or, if the cost is minus one coordinate, do so wherever that coordinate is large.
    TestSet(const Point& grades, const Table& moves, Point cost);

    // Moves that connect all fibers.
    Table moves() const;

    // The cheapest point in the fiber of a non-negative one.
    Point cheapest(const Point& point);

    // The minimal points that have a cheaper one in their fibers.
    Table obstacles() const;

private:
    void join(Monomial& first, Monomial& second);
    Point dense(const Monomial& monomial) const;

    Point cost_;
    Rules rules_;
};

}  // namespace atomic_fibers
