#include "lifting/sweep.hpp"

namespace atomic_fibers {
namespace {

using Small = Sweep::Small;
constexpr size_t block_size = 32;

// A coordinate x costs above * x + (above + below) * max(-x, 0). A move's price is twice its change
// of the cost, less one if it wins ties, so it improves the point exactly if its price is negative.
// Return the best move of the first block that has such a one.
VECTORIZED size_t best_move(const Vector<Small>& blocks, const Vector<Small>& kinks,
                            const Point& point) {
    const size_t dimension = kinks.size();
    Small paid = 0;
    for (size_t i = 0; i < dimension; ++i) paid += kinks[i] * std::max(Small(-point[i]), 0);
    const Small* entries = blocks.data();
    for (size_t first = 0; entries != blocks.data() + blocks.size(); first += block_size) {
        Small prices[block_size], misses[block_size] = {};
        std::copy_n(entries, block_size, prices);
        entries += block_size;
        for (size_t i = 0; i < dimension; ++i, entries += block_size) {
            const Small entry = Small(point[i]), kink = kinks[i];
            if (kink) {
#pragma GCC unroll 1  // unrolled, these loops are not vectorized
                for (size_t k = 0; k < block_size; ++k) {
                    prices[k] -= kink * std::min<Small>(entry + entries[k], 0);
                }
            } else {
#pragma GCC unroll 1
                for (size_t k = 0; k < block_size; ++k) misses[k] |= entry + entries[k];
            }
        }
        Small best = 0;
#pragma GCC unroll 1
        for (size_t k = 0; k < block_size; ++k) {
            prices[k] = misses[k] < 0 ? 0 : prices[k] - paid;
            best = std::min(best, prices[k]);
        }
        if (best < 0) return first + (std::find(prices, prices + block_size, best) - prices);
    }
    return SIZE_MAX;
}

}  // namespace

bool Sweep::pays_for(const Cosets& cosets) {
    const size_t count = std::count(cosets.sign_free.begin(), cosets.sign_free.end(), 1);
    return count > 1 && 2 * count >= cosets.dimension();
}

Sweep::Sweep(const Cosets& cosets, const Point& above, const Point& below) : cosets_(cosets) {
    const Moves& moves = *cosets.moves;
    const size_t dimension = cosets.dimension();
    Int longest = 0;
    for (size_t move = 0; move < moves.size(); ++move) {
        for (size_t i = 0; i < dimension; ++i) longest = std::max(longest, moves[move][i]);
    }
    // Each of the three parts of a price is then at most 2^29.
    reach_ = (Int(1) << 28) / (norm(above) + norm(below)) - longest;
    if (reach_ < 0) return;
    for (size_t i = 0; i < dimension; ++i) {
        kinks_.push_back(cosets.sign_free[i] ? 2 * (above[i] + below[i]) : 0);
    }
    const size_t block_length = (dimension + 1) * block_size;
    blocks_.resize((moves.size() + block_size - 1) / block_size * block_length);
    for (size_t move = 0; move < moves.size(); ++move) {
        tick();
        const Int* step = moves[move];
        Small* price = blocks_.data() + move / block_size * block_length + move % block_size;
        *price = -(*std::find_if(step, step + dimension, [](Int x) { return x; }) < 0);
        for (size_t i = 0; i < dimension; ++i) {
            *price += 2 * above[i] * step[i];
            price[(i + 1) * block_size] = step[i];
        }
    }
}

bool Sweep::fits(const Point& point) const {
    return std::all_of(point.begin(), point.end(), [&](Int x) { return std::abs(x) <= reach_; });
}

size_t Sweep::improving_move(const Point& point) const {
    tick();
    return best_move(blocks_, kinks_, point);
}

std::optional<bool> Sweep::is_optimal(const Point& point) const {
    return fits(point) ? std::optional(improving_move(point) == none) : std::nullopt;
}

bool Sweep::descend(Point& point) const {
    constexpr int patience = 24;  // a longer way is for the walker, which takes multiples of moves
    for (int count = 0; count < patience && fits(point); ++count) {
        const size_t move = improving_move(point);
        if (move == none) return true;
        add(point, (*cosets_.moves)[move]);
    }
    return false;
}

}  // namespace atomic_fibers
