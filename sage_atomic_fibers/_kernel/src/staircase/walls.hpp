// The hyperplanes that columns span, as linear forms on points.
#pragma once

#include "lattices/lattice.hpp"
#include "staircase/heights.hpp"

namespace atomic_fibers {

// What the staircase algorithm is given. Forms and steps are rows with an entry for each column.
struct Arrangement {
    Lattice kernel;
    Table walls;    // the cocircuits, with both signs
    Table bases;    // for each, its columns and then the walls that face them
    Point degrees;  // a positive form
    Table steps;    // a basis of the allowed points modulo the kernel; only the first has a degree
    Table slopes;   // two rows: bounds on the slopes in the cone, as in a `Sector`
};

inline Int dot(const Point& form, const Point& point) {
    Wide sum = 0;
    for (size_t i = 0; i < point.size(); ++i) sum += checked(Wide(form[i]) * point[i]);
    return checked(sum);
}

class Walls {
public:
    explicit Walls(const Arrangement& arrangement);

    size_t size() const { return forms_.size(); }
    size_t width() const { return width_; }  // of a row of heights
    size_t dimension() const { return degrees.size(); }
    const Point& operator[](size_t wall) const { return forms_[wall]; }

    // The greatest degree at which all heights in the cone are small enough.
    Int last_degree() const { return last_degree_; }

    // The *reach* of a box: its greatest height over each wall. `high` may hold `highest`, for no
    // bound. No other entry, times the degree of its column, may exceed the last degree.
    void reach(const Height* low, const Height* high, Height* result) const;

    const Point degrees;

private:
    Vector<Point> forms_;
    size_t width_;
    Int last_degree_;
    Heights rising_, falling_;  // the positive and negative parts of the forms, column by column
};

}  // namespace atomic_fibers
