#include "sieve/dominance.hpp"

#include <numeric>

#include "support/control.hpp"

namespace atomic_fibers {
namespace {

constexpr Int most_shadow_bits = Int(1) << 27;  // for all witnesses of a fiber together
constexpr size_t cheap_words = 512;               // what a shadow may cost on average

bool is_subset(const Word* first, const Word* second, size_t words) {
    for (size_t i = 0; i < words; ++i) {
        if (first[i] & ~second[i]) return false;
    }
    return true;
}

// bits |= bits << shift, where `highest` is the highest bit that is set.
VECTORIZED void smear(Word* bits, size_t highest, size_t shift) {
    const size_t words = shift / 64, rest = shift % 64;
    size_t i = (highest + shift) / 64 - words;
    for (; i >= lane_words; i -= lane_words) {
        const Word* source = bits + i - (lane_words - 1);
        const Lane moved = lane_at(source) << rest | lane_at(source - 1) >> 1 >> (63 - rest);
        lane_at(bits + i - (lane_words - 1) + words) |= moved;
    }
    for (; i > 0; --i) bits[i + words] |= bits[i] << rest | bits[i - 1] >> 1 >> (63 - rest);
    bits[words] |= bits[0] << rest;
}

}  // namespace

Dominance::Dominance(const Fan& fan)
    : rank_(fan.rank), by_degree_(fan.columns.size()), offsets_(fan.columns.size()),
      lengths_(fan.columns.size()) {
    for (size_t i = 0; i < fan.columns.size(); ++i) {
        columns_.push_back(fan.columns[i]);
        degrees_.push_back(norm(columns_[i]));
        const auto is_parallel_to = [&](size_t j) {
            return std::equal(
                columns_[i].begin(), columns_[i].end(), columns_[j].begin(),
                [&](Int x, Int y) { return Wide(x) * degrees_[j] == Wide(y) * degrees_[i]; });
        };
        size_t first = 0;
        while (!is_parallel_to(first)) ++first;
        direction_.push_back(first);
    }
    std::iota(by_degree_.begin(), by_degree_.end(), 0);
    std::stable_sort(by_degree_.begin(), by_degree_.end(),
                     [&](size_t i, size_t j) { return degrees_[i] < degrees_[j]; });
}

// Number the right-hand sides below these heights so that adding a column adds its offset.
bool Dominance::lay_out(const Int* heights, size_t count) {
    std::fill(offsets_.begin(), offsets_.end(), 0);
    Wide stride = 1;
    for (size_t facet = 0; facet < rank_; ++facet) {
        for (size_t i = 0; i < columns_.size(); ++i) {
            offsets_[i] += size_t(stride) * std::min(columns_[i][facet], heights[facet]);
        }
        stride *= heights[facet] + 1;
        if (stride * count > most_shadow_bits) return false;
    }
    words_ = words_for(size_t(stride));
    return true;
}

const Bits& Dominance::shadow(const Witnesses& witnesses, size_t k) {
    Bits& bits = shadows_[k];
    if (!bits.empty()) return bits;
    bits.resize(words_);
    bits[0] = 1;
    size_t highest = 0;
    for (size_t i : by_degree_) {
        // The pieces 1, 2, 4, ... and a remainder have all the sums from 0 to the entry.
        for (Word left = witnesses.point(k)[i], piece = 1; left > 0; piece *= 2) {
            tick();
            const Word times = std::min(piece, left);
            Reader::require(Wide(times) * offsets_[i] + highest < Wide(64) * words_);
            smear(bits.data(), highest, times * offsets_[i]);
            highest += times * offsets_[i];
            left -= times;
        }
    }
    return bits;
}

// The term order compares the zonotopes that the shadows span, and then prefers few short
// columns. Given that the first shadow lies in the second, is the first point earlier?
bool Dominance::may_dominate(const Word* first, const Word* second) {
    std::fill(lengths_.begin(), lengths_.end(), 0);
    for (size_t i = 0; i < columns_.size(); ++i) {
        lengths_[direction_[i]] += (Wide(first[i]) - Wide(second[i])) * degrees_[i];
    }
    if (std::any_of(lengths_.begin(), lengths_.end(), [](Wide x) { return x != 0; })) return true;
    for (size_t i : by_degree_) {
        if (first[i] != second[i]) return first[i] < second[i];
    }
    return false;
}

bool Dominance::prune(Witnesses& witnesses, const Int* heights, bool is_urgent) {
    const size_t count = witnesses.size();
    if (count < 2) return false;
    if (!lay_out(heights, count)) return false;
    if (!is_urgent && scramble(witnesses.hash(0)) % words_ >= cheap_words) return false;
    shadows_.resize(count);
    for (Bits& bits : shadows_) bits.clear();
    Vector<char> dominated(count);
    bool any_dominated = false;
    for (size_t k = 0; k < count; ++k) {
        tick();
        for (size_t other = 0; other < count && !dominated[k]; ++other) {
            dominated[k] =
                other != k && !dominated[other] &&
                is_subset(witnesses.atoms(other), witnesses.atoms(k), witnesses.words()) &&
                may_dominate(witnesses.point(other), witnesses.point(k)) &&
                is_subset(shadow(witnesses, other).data(), shadow(witnesses, k).data(), words_);
        }
        any_dominated |= dominated[k];
    }
    if (any_dominated) witnesses.drop(dominated);
    return any_dominated;
}

}  // namespace atomic_fibers
