#include "lattices/moves.hpp"

#include "support/control.hpp"

namespace atomic_fibers {

Moves::Moves(const Table& graver_basis)
    : size_(graver_basis.size()), words_((size_ + lane_bits - 1) / lane_bits * lane_words),
      axes_(graver_basis.columns()), bitmaps_(words_) {
    entries_.reserve(size_ * dimension());
    Point row(dimension());
    for (size_t move = 0; move < size_; ++move) {
        graver_basis.read(move, row);
        entries_.insert(entries_.end(), row.begin(), row.end());
        set_bit(bitmaps_.data(), move);
    }
    for (size_t i = 0; i < dimension(); ++i) index_axis(i);
    tabulate();
}

void Moves::tabulate() {
    constexpr Int most_tabulated = 4096;
    for (size_t i = 0; i < dimension() && axes_[i].sizes.back() <= most_tabulated; ++i) {
        Axis& axis = axes_[i];
        for (Int room = 0; room <= axis.sizes.back(); ++room) {
            for (bool up : {false, true}) axis.table.push_back(within(i, up, room));
        }
        shortcuts_.push_back({axis.sizes.back(), axis.table.data()});
    }
}

// The bitmaps of an axis come in pairs (down, up): first the moves that go that way, then for
// each size those that go no further.
void Moves::index_axis(size_t i) {
    Axis& axis = axes_[i];
    axis.sizes.push_back(0);
    for (size_t move = 0; move < size_; ++move) {
        if ((*this)[move][i] > 0) axis.sizes.push_back((*this)[move][i]);
    }
    std::sort(axis.sizes.begin(), axis.sizes.end());
    axis.sizes.erase(std::unique(axis.sizes.begin(), axis.sizes.end()), axis.sizes.end());

    axis.start = bitmaps_.size();
    bitmaps_.resize(axis.start + 2 * (axis.sizes.size() + 1) * words_);
    const auto bitmap = [&](size_t rank, bool up) {
        return bitmaps_.data() + axis.start + (2 * rank + up) * words_;
    };
    for (size_t move = 0; move < size_; ++move) {
        tick();
        for (bool up : {false, true}) {
            const Int distance = std::max<Int>(up ? (*this)[move][i] : -(*this)[move][i], 0);
            if (distance > 0) set_bit(bitmap(0, up), move);
            set_bit(bitmap(count_up_to(axis.sizes, distance), up), move);
        }
    }
    for (size_t rank = 2; rank <= axis.sizes.size(); ++rank) {
        tick();
        for (size_t word = 0; word < 2 * words_; ++word) {
            bitmap(rank, false)[word] |= bitmap(rank - 1, false)[word];
        }
    }
}

}  // namespace atomic_fibers
