// The points of a fiber, one at a time, by norm and then lexicographically.
#pragma once

#include <map>

#include "lattices/cosets.hpp"

namespace atomic_fibers {

class PointStream {
public:
    PointStream(const Cosets& cosets, Point point);

    // Put the next point into `point`; return false if there is none.
    bool next(Point& point);

private:
    using Rank = std::pair<Int, Point>;

    void add_piece(Point point, Box box);

    const Cosets& cosets_;
    Walker walker_;
    // Disjoint boxes that hold the remaining points, each under its first point.
    std::map<Rank, Box, std::less<>, Counted<std::pair<const Rank, Box>>> pieces_;
};

}  // namespace atomic_fibers
