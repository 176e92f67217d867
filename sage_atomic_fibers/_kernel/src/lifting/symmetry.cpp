#include "lifting/symmetry.hpp"

#include <numeric>

#include "support/point_set.hpp"

namespace atomic_fibers {
namespace {

Point permuted(const Point& point, const Permutation& image) {
    Point result(point.size());
    for (size_t i = 0; i < point.size(); ++i) result[image[i]] = point[i];
    return result;
}

bool preserves(const Permutation& image, const Lattice& lattice) {
    return std::all_of(lattice.basis().begin(), lattice.basis().end(),
                       [&](const Point& row) { return lattice.contains(permuted(row, image)); });
}

// Backtracking, guided by a colour for each pair of coordinates that every symmetry preserves.
class SymmetrySearch {
public:
    SymmetrySearch(const Cosets& cosets, const Lattice& allowed)
        : kernel_(cosets.kernel), allowed_(allowed), size_(cosets.dimension()),
          colours_(size_ * size_), image_(size_), taken_(size_) {
        const Moves& moves = *cosets.moves;
        Vector<size_t> support;
        for (size_t row = 0; row < moves.size(); ++row) {
            tick();
            const Int* move = moves[row];
            support.clear();
            Word shape = 0;
            for (size_t i = 0; i < size_; ++i) {
                if (move[i]) support.push_back(i);
                shape += scramble(move[i]);
            }
            shape += scramble(scramble(move[size_ - 1]));
            for (size_t i : support) {
                const Word first = scramble(shape + move[i]);
                for (size_t j : support) colour(i, j) += scramble(first + move[j]);
            }
        }
        for (size_t i = 0; i < size_; ++i) colour(i, i) += cosets.sign_free[i];
    }

    // For each coordinate, from the back: symmetries that fix all earlier ones and move it to
    // every place that they can. Together they generate the group.
    Vector<Permutation> generators() {
        Vector<Permutation> found;
        Vector<size_t> orbit_of(size_);
        std::iota(orbit_of.begin(), orbit_of.end(), 0);
        for (size_t i = size_ - 1; i-- > 0;) {
            for (size_t j = i + 1; j + 1 < size_ && budget_ > 0; ++j) {
                if (orbit_of[i] == orbit_of[j] || colour(i, i) != colour(j, j)) continue;
                std::iota(image_.begin(), image_.end(), 0);
                for (size_t k = 0; k < size_; ++k) taken_[k] = k < i;
                if (!extend(i, j)) continue;
                found.push_back(image_);
                for (size_t k = 0; k < size_; ++k) {
                    const size_t from = orbit_of[image_[k]], to = orbit_of[k];
                    std::replace(orbit_of.begin(), orbit_of.end(), from, to);
                }
            }
        }
        return found;
    }

private:
    Word& colour(size_t i, size_t j) { return colours_[i * size_ + j]; }

    // Try to complete the permutation with i going to j.
    bool extend(size_t i, size_t j) {
        tick();
        if (taken_[j] || budget_-- <= 0) return false;
        image_[i] = j;
        for (size_t k = 0; k <= i; ++k) {
            if (colour(i, k) != colour(j, image_[k])) return false;
        }
        if (i + 2 == size_) return keeps(kernel_) && keeps(allowed_);
        taken_[j] = true;
        for (size_t next = 0; next + 1 < size_; ++next) {
            if (extend(i + 1, next)) return true;
        }
        taken_[j] = false;
        return false;
    }

    bool keeps(const Lattice& lattice) {
        budget_ -= size_;
        return preserves(image_, lattice);
    }

    const Lattice &kernel_, &allowed_;
    const size_t size_;
    Vector<Word> colours_;
    Permutation image_;
    Flags taken_;
    Int budget_ = 50000;  // steps; a millisecond or so
};

}  // namespace

Symmetries::Symmetries(const Cosets& cosets, const Lattice& allowed, Reader* reader)
    : kernel_(cosets.kernel),
      negation_(std::count(cosets.sign_free.begin(), cosets.sign_free.end(), 0) == 0) {
    if (!reader) {
        if (kernel_.rank() > 0) permutations_ = SymmetrySearch(cosets, allowed).generators();
        return;
    }
    const size_t size = cosets.dimension();
    for (size_t left = reader->count(size); left > 0; --left) {
        const Point entries = reader->numbers(size, 0, size - 1);
        const Permutation image(entries.begin(), entries.end());
        Flags is_hit(size);
        for (size_t i = 0; i < size; ++i) {
            Reader::require(!std::exchange(is_hit[image[i]], true) &&
                            cosets.sign_free[i] == cosets.sign_free[image[i]]);
        }
        Reader::require(image.back() == size - 1 && preserves(image, kernel_) &&
                        preserves(image, allowed));
        permutations_.push_back(image);
    }
}

void Symmetries::save(Writer& writer) const {
    writer.number(permutations_.size());
    for (const Permutation& image : permutations_) {
        for (size_t target : image) writer.number(target);
    }
}

Vector<Point> Symmetries::orbit(const Point& point) const {
    Vector<Point> keys{kernel_.key(point)};
    if (is_trivial()) return keys;
    Point next = keys[0];
    if (permutations_.empty()) {
        negate(next);
        kernel_.reduce(next);
        if (next != keys[0]) keys.push_back(std::move(next));
        return keys;
    }
    PointSet seen;
    seen.insert(next);
    const auto visit = [&] {
        kernel_.reduce(next);
        if (seen.insert(next)) keys.push_back(next);
    };
    for (size_t i = 0; i < keys.size(); ++i) {
        tick();
        for (const Permutation& image : permutations_) {
            for (size_t k = 0; k < next.size(); ++k) next[image[k]] = keys[i][k];
            visit();
        }
        if (negation_) {
            next = keys[i];
            negate(next);
            visit();
        }
    }
    return keys;
}

Table Symmetries::members(const Table& points) const {
    Table keys(points.columns());
    for (size_t row = 0; row < points.size(); ++row) {
        tick();
        for (const Point& key : orbit(points[row])) keys.append(key);
    }
    return keys;
}

Orbits Symmetries::split_by_sign(const Table& points) const {
    const Symmetries permutations = without_negation();
    Orbits result(kernel_.dimension());
    for (size_t row = 0; row < points.size(); ++row) {
        tick();
        Point key = kernel_.key(points[row]);
        const Vector<Point> half = permutations.orbit(key);
        result.append(key, half.size());
        negate(key);
        kernel_.reduce(key);
        if (std::find(half.begin(), half.end(), key) == half.end()) result.append(key, half.size());
    }
    return result;
}

}  // namespace atomic_fibers
