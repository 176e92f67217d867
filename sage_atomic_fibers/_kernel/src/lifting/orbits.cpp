#include "lifting/orbits.hpp"

#include "lifting/symmetry.hpp"
#include "support/point_set.hpp"

namespace atomic_fibers {
namespace {

Table least_of(const Vector<Point>& keys, const Vector<Point>& columns) {
    Table least;
    Point least_side;
    for (const Point& key : keys) {
        tick();
        Point side(columns[0].size());
        for (size_t i = 0; i < key.size(); ++i) {
            if (key[i]) add(side, columns[i].data(), key[i]);
        }
        if (least.size() == 0 || side < least_side) {
            least = Table(key.size());
            least_side = side;
        }
        if (side == least_side) least.append(key);
    }
    return least;
}

}  // namespace

Vector<Orbit> orbits_of(const Table& points, const Lattice& kernel, const Table& permutations,
                        const Table& matrix) {
    Vector<Permutation> generators;
    for (size_t row = 0; row < permutations.size(); ++row) {
        const Point images = permutations[row];
        generators.emplace_back(images.begin(), images.end());
    }
    const Symmetries symmetries(kernel, std::move(generators));
    Vector<Point> columns(matrix.columns());
    for (size_t row = 0; row < matrix.size(); ++row) {
        const Point entries = matrix[row];
        for (size_t i = 0; i < entries.size(); ++i) columns[i].push_back(entries[i]);
    }

    PointSet given, done;
    for (size_t row = 0; row < points.size(); ++row) {
        tick();
        given.insert(kernel.key(points[row]));
    }
    Vector<Orbit> orbits;
    for (size_t row = 0; row < points.size(); ++row) {
        tick();
        const Point key = kernel.key(points[row]);
        if (done.contains(key)) continue;
        const Vector<Point> keys = symmetries.orbit(key);
        for (const Point& member : keys) {
            if (given.contains(member)) done.insert(member);
        }
        orbits.push_back({row, keys.size(), least_of(keys, columns)});
    }
    return orbits;
}

}  // namespace atomic_fibers
