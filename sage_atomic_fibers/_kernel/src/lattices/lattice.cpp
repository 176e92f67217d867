#include "lattices/lattice.hpp"

namespace atomic_fibers {

Lattice::Lattice(const Table& echelon_basis) : dimension_(echelon_basis.columns()) {
    for (size_t i = 0; i < echelon_basis.size(); ++i) {
        Point row = echelon_basis[i];
        size_t pivot = 0;
        while (pivot < dimension_ && row[pivot] == 0) ++pivot;
        if (pivot == dimension_ || row[pivot] < 0 || (i > 0 && pivot <= pivots_.back())) {
            throw std::invalid_argument("a basis is not in echelon form");
        }
        pivots_.push_back(pivot);
        basis_.push_back(std::move(row));
    }
}

Lattice Lattice::projected(size_t dimension) const {
    Lattice result(dimension);
    for (size_t row = 0; row < rank() && pivots_[row] < dimension; ++row) {
        result.basis_.emplace_back(basis_[row].begin(), basis_[row].begin() + dimension);
        result.pivots_.push_back(pivots_[row]);
    }
    return result;
}

Int Lattice::last_step() const {
    return rank() > 0 && pivots_.back() + 1 == dimension_ ? basis_.back().back() : 0;
}

Point Lattice::lift(Point point) const {
    point.push_back(0);
    const Int residue = key(point).back(), step = last_step();
    point.back() = step && 2 * residue > step ? step - residue : -residue;
    return point;
}

}  // namespace atomic_fibers
