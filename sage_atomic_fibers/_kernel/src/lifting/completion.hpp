// The plain completion (Algorithm 3.1 of the paper): add all pairs, and keep what has no summand.
#pragma once

#include <set>

#include "support/point_set.hpp"
#include "lifting/summand_index.hpp"

namespace atomic_fibers {

class Completion {
public:
    // Every coset in the group that `generators` span must have a non-empty fiber.
    Completion(const Geometry& geometry, const Vector<Point>& generators);
    Completion(const Geometry& geometry, Reader& reader);
    void save(Writer& writer) const;

    void run();

    // In the end, every fiber of the group is a sum of these. Not all of them need be atoms.
    const Table& keys() const { return keys_; }
    size_t examined() const { return examined_; }

private:
    using Candidate = std::pair<Int, Point>;  // weight and key

    void offer(Point point);

    const Geometry& geometry_;
    Walker walker_;
    Table keys_;
    SummandIndex index_;
    std::set<Candidate, std::less<>, Counted<Candidate>> waiting_;
    Table unweighed_;
    PointSet seen_;
    size_t examined_ = 0;
};

}  // namespace atomic_fibers
