#include "lattices/objective.hpp"

#include "support/control.hpp"

namespace atomic_fibers {

Objective::Objective(const Moves& moves, const Flags& sign_free, Point above, Point below,
                     bool break_ties)
    : moves_(moves), above_(std::move(above)), below_(std::move(below)),
      linear_part_(moves.size()), wins_ties_(moves.size()) {
    // With costs of this total size, no sum below leaves the range of `Wide`.
    checked(Wide(atomic_fibers::norm(above_)) + atomic_fibers::norm(below_));
    const size_t dimension = moves.dimension();
    for (size_t i = 0; i < dimension; ++i) {
        if (sign_free[i]) free_.push_back(i);
    }
    for (Bits& bitmap : promising_) bitmap.resize(moves.words());
    for (size_t move = 0; move < moves.size(); ++move) {
        tick();
        const Int* step = moves[move];
        wins_ties_[move] =
            break_ties && *std::find_if(step, step + dimension, [](Int x) { return x; }) < 0;
        Wide at_best = 0;
        for (size_t i = 0; i < dimension; ++i) {
            if (!sign_free[i]) {
                linear_part_[move] += Wide(above_[i]) * step[i];
            } else if (i != free_.back()) {
                at_best -= cost(i, -step[i]);
            }
        }
        at_best += linear_part_[move];
        Wide last[3] = {};
        if (!free_.empty()) {
            const size_t i = free_.back();
            last[0] = -Wide(below_[i]) * step[i];
            last[1] = cost(i, step[i]);
            last[2] = Wide(above_[i]) * step[i];
        }
        for (int side = 0; side < 3; ++side) {
            if (at_best + last[side] < wins_ties_[move]) set_bit(promising_[side].data(), move);
        }
    }
}

Objective Objective::norm(const Moves& moves, const Flags& sign_free) {
    const Point ones(moves.dimension(), 1);
    return Objective(moves, sign_free, ones, ones, true);
}

Objective Objective::linear(const Moves& moves, const Bits& cheaper) {
    Objective result(moves);
    result.promising_[0] = cheaper;
    return result;
}

Objective Objective::along(const Bits& allowed) const {
    Objective result = *this;
    for (Bits& bitmap : result.promising_) {
        for (size_t word = 0; word < bitmap.size(); ++word) bitmap[word] &= allowed[word];
    }
    return result;
}

}  // namespace atomic_fibers
