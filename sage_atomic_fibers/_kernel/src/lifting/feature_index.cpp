#include "lifting/feature_index.hpp"

namespace atomic_fibers {
namespace {

VECTORIZED bool filter_block(const Word* block, const Condition& condition, Word* items) {
    Lane low = lane_at(items), high = lane_at(items + lane_words);
    const std::uint32_t* required = condition.required.data();
    for (size_t i = 0, count = condition.required.size(); i < count;) {
        for (const size_t end = std::min(i + 8, count); i < end; ++i) {
            const Word* having = block + size_t(required[i]) * FeatureIndex::block_words;
            low &= lane_at(having);
            high &= lane_at(having + lane_words);
        }
        if (!any(low | high)) return false;
    }
    Lane either_low = {}, either_high = {};
    for (std::uint32_t entry : condition.clauses) {
        const Word* having =
            block + size_t(entry & ~Condition::ends_clause) * FeatureIndex::block_words;
        either_low |= lane_at(having);
        either_high |= lane_at(having + lane_words);
        if (entry & Condition::ends_clause) {
            low &= either_low;
            high &= either_high;
            if (!any(low | high)) return false;
            either_low = either_high = Lane{};
        }
    }
    lane_at(items) = low;
    lane_at(items + lane_words) = high;
    return any(low | high);
}

}  // namespace

void Condition::require_all(const Bits& features) {
    required.clear();
    clauses.clear();
    for_each_bit(features.data(), features.size(), [&](size_t f) { required.push_back(f); });
}

void Condition::require_one_of_each(const Word* features, const Vector<std::uint32_t>& group_of,
                                    size_t first) {
    required.clear();
    clauses.clear();
    size_t start = 0;
    const auto end_clause = [&] {
        if (clauses.size() == start + 1) {
            required.push_back(clauses.back());
            clauses.pop_back();
        } else {
            clauses.back() |= ends_clause;
            start = clauses.size();
        }
    };
    for_each_bit(features, words_for(group_of.size()), [&](size_t feature) {
        if (feature < first) return;
        if (clauses.size() > start && group_of[clauses.back()] != group_of[feature]) end_clause();
        clauses.push_back(feature);
    });
    if (clauses.size() > start) end_clause();
}

void FeatureIndex::append(const Bits& features) {
    if (size_ % block_size == 0) blocks_.emplace_back(features_ * block_words);
    Word* block = blocks_.back().data();
    for_each_bit(features.data(), features.size(), [&](size_t feature) {
        set_bit(block + feature * block_words, size_ % block_size);
    });
    ++size_;
}

bool FeatureIndex::filter(size_t block, const Condition& condition, Word* items) const {
    return filter_block(blocks_[block].data(), condition, items);
}

}  // namespace atomic_fibers
