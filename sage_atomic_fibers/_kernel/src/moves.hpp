// A Graver basis, indexed so that the moves that fit a box are found by intersecting bitmaps.
#pragma once

#include "bits.hpp"
#include "table.hpp"

namespace atomic_fibers {

class Moves {
public:
    // The rows must be closed under negation. Searches prefer the earlier ones.
    explicit Moves(const Table& graver_basis);

    size_t dimension() const { return axes_.size(); }
    size_t size() const { return size_; }
    size_t words() const { return words_; }  // the length of a bitmap, in whole lanes
    const Int* operator[](size_t move) const { return entries_.data() + move * dimension(); }

    // The largest entry of a move in coordinate i.
    Int reach(size_t i) const { return axes_[i].reach; }

    const Word* all() const { return bitmaps_.data(); }
    const Word* going(size_t i, bool up) const { return all() + axes_[i].start + up * words_; }

    // The moves that go at most `room >= 0` up, or down, in coordinate i.
    const Word* within(size_t i, bool up, Int room) const {
        const Axis& axis = axes_[i];
        room = std::min(room, axis.reach);
        const size_t rank = size_t(room) < axis.ranks.size() ? axis.ranks[room]
                                                             : count_up_to(axis.sizes, room);
        return all() + axis.start + (2 * rank + up) * words_;
    }

private:
    struct Axis {
        Int reach;
        size_t start;
        Vector<Int> sizes;            // the distinct absolute values, zero included
        Vector<std::uint32_t> ranks;  // for small numbers, how many sizes are at most that
    };

    void index_axis(size_t i);

    size_t size_, words_;
    Vector<Axis> axes_;
    Vector<Int> entries_;
    Bits bitmaps_;
};

}  // namespace atomic_fibers
