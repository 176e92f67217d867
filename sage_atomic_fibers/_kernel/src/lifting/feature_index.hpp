// Find, among many items, those whose features satisfy a condition: 512 items at a time.
#pragma once

#include "support/bits.hpp"
#include "support/control.hpp"

namespace atomic_fibers {

// A conjunction of clauses; a clause asks for at least one of its features.
struct Condition {
    static constexpr std::uint32_t ends_clause = 1u << 31;

    Vector<std::uint32_t> required;  // the clauses of one feature
    Vector<std::uint32_t> clauses;   // the others, one after another

    void require_all(const Bits& features);

    // One clause for each group that `features` meets, from feature `first` on. Each group is a
    // range of features, and `group_of` names it.
    void require_one_of_each(const Word* features, const Vector<std::uint32_t>& group_of,
                             size_t first = 0);
};

class FeatureIndex {
public:
    static constexpr size_t block_words = 2 * lane_words, block_size = 64 * block_words;

    explicit FeatureIndex(size_t features) : features_(features) {}

    void append(const Bits& features);

    // Clear in `items`, the bits of one block, the items that fail; return whether any is left.
    bool filter(size_t block, const Condition& condition, Word* items) const;

    // Call `action(block, items)` on each block with some items in [first, end) that pass, until
    // it returns true.
    template <class Action>
    bool any_block(size_t first, size_t end, const Condition& condition, Action action) const {
        for (size_t block = first / block_size; block * block_size < end; ++block) {
            tick();
            Word items[block_words];
            for (size_t i = 0; i < block_words; ++i) {
                const size_t start = block * block_size + 64 * i;
                items[i] = bits_below(end, start) & ~bits_below(first, start);
            }
            if (filter(block, condition, items) && action(block, items)) return true;
        }
        return false;
    }

private:
    static Word bits_below(size_t end, size_t start) {
        return end <= start ? 0 : end >= start + 64 ? ~Word(0) : (Word(1) << (end - start)) - 1;
    }

    size_t features_, size_ = 0;
    Vector<Bits> blocks_;  // in each, for every feature, the items that have it
};

}  // namespace atomic_fibers
