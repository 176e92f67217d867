#include "fibers/point_stream.hpp"

namespace atomic_fibers {

PointStream::PointStream(const Cosets& cosets, Point point)
    : cosets_(cosets), walker_(*cosets.moves) {
    add_piece(std::move(point), cosets.orthant);
}

void PointStream::add_piece(Point point, Box box) {
    if (!walker_.enter(point, box)) return;
    walker_.descend(point, box, cosets_.norm);
    pieces_.emplace(Rank{norm(point), point}, std::move(box));
}

bool PointStream::next(Point& point) {
    if (pieces_.empty()) return false;
    const auto first = pieces_.begin();
    point = first->first.second;
    Box box = first->second;
    // Any other point of the box first differs from this one in a pivot.
    for (size_t i : cosets_.kernel.pivots()) {
        Box below = box, above = box;
        below.high[i] = point[i] - 1;
        above.low[i] = point[i] + 1;
        if (box.low[i] < point[i]) add_piece(point, std::move(below));
        if (box.high[i] > point[i]) add_piece(point, std::move(above));
        box.low[i] = box.high[i] = point[i];
    }
    pieces_.erase(first);
    return true;
}

}  // namespace atomic_fibers
