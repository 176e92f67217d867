#include "staircase/dominated_points.hpp"

#include "support/control.hpp"

namespace atomic_fibers {
namespace {

// Whether the trade leads to an earlier point: one with a narrower zonotope, or with the same and
// fewer of the first column that differs, by degree.
bool leads_to_an_earlier_point(const Point& move, size_t target, const Walls& walls) {
    const Point& degrees = walls.degrees;
    for (size_t i = 0; i < move.size(); ++i) {
        if (move[i] <= 0) continue;
        if (std::pair(degrees[i], i) < std::pair(degrees[target], target)) return true;
        for (size_t wall = 0; wall < walls.size(); ++wall) {
            const Point& form = walls[wall];
            if (Wide(form[i]) * degrees[target] != Wide(form[target]) * degrees[i]) return true;
        }
    }
    return false;
}

Vector<Point> minimal_dominated_points(const Moves& moves, const Walls& walls) {
    Vector<Point> points, minimal;
    for (size_t row = 0; row < moves.size(); ++row) {
        tick();
        Point point(moves[row], moves[row] + moves.dimension());
        if (std::count_if(point.begin(), point.end(), [](Int x) { return x < 0; }) != 1) continue;
        const size_t target = std::min_element(point.begin(), point.end()) - point.begin();
        if (!leads_to_an_earlier_point(point, target, walls)) continue;
        point[target] = -point[target] - 1;
        if (dot(walls.degrees, point) <= walls.last_degree()) points.push_back(point);
    }
    std::sort(points.begin(), points.end());
    for (const Point& point : points) {
        tick();
        const auto is_below = [&](const Point& other) {
            return std::equal(other.begin(), other.end(), point.begin(), std::less_equal<>());
        };
        if (std::none_of(minimal.begin(), minimal.end(), is_below)) minimal.push_back(point);
    }
    return minimal;
}

// Whether the support of each move holds that of one of the points.
bool blocks_every_move(const Vector<Point>& points, const Moves& moves) {
    for (size_t row = 0; row < moves.size(); ++row) {
        tick();
        const auto is_within = [&](const Point& point) {
            return std::equal(point.begin(), point.end(), moves[row],
                              [](Int entry, Int step) { return entry == 0 || step != 0; });
        };
        if (std::none_of(points.begin(), points.end(), is_within)) return false;
    }
    return true;
}

}  // namespace

DominatedPoints::DominatedPoints(const Moves& moves, const Walls& walls,
                                 const Vector<Corner>& corners) {
    const Vector<Point> points = minimal_dominated_points(moves, walls);
    Point small(moves.dimension());  // a witness exceeds these in independent columns only
    for (const Point& point : points) {
        entries.insert(entries.end(), point.begin(), point.end());
        for (size_t i = 0; i < small.size(); ++i) small[i] = std::max(small[i], point[i] - 1);
    }
    const auto is_complete = [](const Corner& corner) { return corner.is_complete; };
    if (!std::all_of(corners.begin(), corners.end(), is_complete)) return;
    if (!blocks_every_move(points, moves)) return;
    for (const Corner& corner : corners) {
        for (size_t wall : corner.walls) {
            Margin margin = {0, 0};
            for (size_t i : corner.others) {
                (walls[wall][i] < 0 ? margin.outer : margin.inner) += walls[wall][i] * small[i];
            }
            margins.push_back(margin);
        }
    }
}

}  // namespace atomic_fibers
