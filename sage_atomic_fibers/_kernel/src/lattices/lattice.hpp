// A sublattice of Z^n, given by a basis in echelon form with positive pivots.
#pragma once

#include "support/table.hpp"

namespace atomic_fibers {

class Lattice {
public:
    explicit Lattice(size_t dimension = 0) : dimension_(dimension) {}
    explicit Lattice(const Table& echelon_basis);

    size_t dimension() const { return dimension_; }
    size_t rank() const { return basis_.size(); }
    const Vector<Point>& basis() const { return basis_; }
    const Vector<size_t>& pivots() const { return pivots_; }

    // The image in the first `dimension` coordinates.
    Lattice projected(size_t dimension) const;

    // Replace the point by the *key* of its coset: the one point with each pivot entry in
    // [0, pivot).
    void reduce(Point& point) const {
        for (size_t row = 0; row < basis_.size(); ++row) {
            const Int entry = point[pivots_[row]], pivot = basis_[row][pivots_[row]];
            if (entry < 0 || entry >= pivot) {
                add(point, basis_[row].data(), -floor_quotient(entry, pivot));
            }
        }
    }

    Point key(Point point) const {
        reduce(point);
        return point;
    }

    bool contains(const Point& point) const { return is_zero(key(point)); }

    // The least s > 0 with (0, ..., 0, s) in the lattice, or 0 if there is none.
    Int last_step() const;

    // Extend a point of the projection by one coordinate, as near zero as the lattice allows.
    Point lift(Point point) const;

private:
    size_t dimension_;
    Vector<Point> basis_;
    Vector<size_t> pivots_;
};

}  // namespace atomic_fibers
