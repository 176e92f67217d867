// Integer programs over a coset, solved exactly by walking along Graver moves.
//
// The difference of two points of a coset is a conformal sum of moves. So if a better point
// exists in a box, a single move that stays in the box leads towards it.
#pragma once

#include "support/control.hpp"
#include "lattices/objective.hpp"

namespace atomic_fibers {

struct Box {
    Point low, high;

    explicit Box(size_t dimension) : low(dimension), high(dimension) {}

    // All points that have the required signs.
    static Box orthant(const Flags& sign_free) {
        Box box(sign_free.size());
        for (size_t i = 0; i < sign_free.size(); ++i) {
            box.low[i] = sign_free[i] ? -infinity : 0;
            box.high[i] = infinity;
        }
        return box;
    }

    // Become the box of all w with `scale * w` conformally below the point.
    void set_below(const Point& point, Int scale = 1) {
        for (size_t i = 0; i < point.size(); ++i) {
            const Int corner = scale == 1 ? point[i] : point[i] / scale;
            low[i] = std::min<Int>(corner, 0);
            high[i] = std::max<Int>(corner, 0);
        }
    }
};

// One thread's tool for moving points within their cosets.
class Walker {
public:
    explicit Walker(const Moves& moves)
        : moves_(moves), limits_(2 * moves.dimension() + 2), inner_(moves.dimension()) {}

    // Move coordinate i to `target` or beyond, or else as near as it can come; return whether it
    // got there. No coordinate leaves the box, or goes further from it.
    bool push(Point& point, size_t i, Int target, const Box& box);

    // Move the point into the box; return false if its coset misses the box.
    bool enter(Point& point, const Box& box);

    // Move a point of the box to a conformally minimal one below it in the box.
    void shrink(Point& point, const Box& box);

    // Move a point of the box to the best one.
    void descend(Point& point, const Box& box, const Objective& objective);

    bool is_optimal(const Point& point, const Box& box, const Objective& objective) {
        return improving_move(point, box, objective, 0) == none;
    }

    // Call `accept(move)` for the moves that keep the point in the box, until it returns true.
    template <class Accept>
    bool any_move(const Point& point, const Box& box, Accept accept) {
        limit_to(point, box, 0, moves_.all());
        return first_accepted(accept) != none;
    }

private:
    static constexpr size_t none = SIZE_MAX;

    // Search from now on those of `wanted` whose multiple by 2^shift fits.
    void limit_to(const Point& point, const Box& box, int shift, const Word* wanted);

    // Find the first lane from word `start` on with such a move, and return its first word.
    size_t next_lane(size_t start, Word* found) const;

    template <class Accept>
    size_t first_accepted(Accept accept) const {
        Word found[lane_words];
        size_t move = none;
        for (size_t word = 0; (word = next_lane(word, found)) != none; word += lane_words) {
            const auto test = [&](size_t bit) { return accept(move = 64 * word + bit); };
            if (any_bit(found, lane_words, test)) return move;
        }
        return none;
    }

    size_t improving_move(const Point& point, const Box& box, const Objective& objective,
                          int shift);

    const Moves& moves_;
    Vector<const Word*> limits_;
    size_t limit_count_ = 0;
    Box inner_;
};

}  // namespace atomic_fibers
