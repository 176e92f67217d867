// A Graver basis, indexed so that the moves that fit a box are found by intersecting bitmaps.
#pragma once

#include "support/bits.hpp"
#include "support/table.hpp"

namespace atomic_fibers {

class Moves {
public:
    // The rows must be closed under negation. Searches prefer the earlier ones.
    explicit Moves(const Table& graver_basis);
    Moves(const Moves&) = delete;

    size_t dimension() const { return axes_.size(); }
    size_t size() const { return size_; }
    size_t words() const { return words_; }  // the length of a bitmap, in whole lanes
    const Int* operator[](size_t move) const { return entries_.data() + move * dimension(); }

    const Word* all() const { return bitmaps_.data(); }
    const Word* going(size_t i, bool up) const { return all() + axes_[i].start + up * words_; }

    // The moves that go at most `room >= 0` up, or down, in coordinate i.
    const Word* within(size_t i, bool up, Int room) const {
        return all() + axes_[i].start + (2 * count_up_to(axes_[i].sizes, room) + up) * words_;
    }

    // If all entries are small, each coordinate has `within` as a table: at 2 * room + up, for
    // every room up to the largest entry.
    struct Shortcut {
        Int reach;
        const Word* const* within;
    };
    bool is_tabulated() const { return shortcuts_.size() == dimension(); }
    const Vector<Shortcut>& shortcuts() const { return shortcuts_; }

private:
    struct Axis {
        size_t start;
        Vector<Int> sizes;  // the distinct absolute values, zero included
        Vector<const Word*> table;
    };

    void tabulate();
    void index_axis(size_t i);

    size_t size_, words_;
    Vector<Axis> axes_;
    Vector<Int> entries_;
    Bits bitmaps_;
    Vector<Shortcut> shortcuts_;
};

}  // namespace atomic_fibers
