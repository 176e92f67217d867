// Sets of small numbers as words, and the choice of vector instructions at run time.
#pragma once

#include "support/arithmetic.hpp"

// The loader picks among the compiled versions of such a function. That needs glibc, and
// happens before a sanitizer has started.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define VECTORIZED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORIZED
#endif

namespace atomic_fibers {

using Bits = Vector<Word>;

constexpr size_t lane_words = 4, lane_bits = 256;

// 256 bits, which may lie wherever a word may. The vector is a member of a packed class because
// Clang forgets the lowered alignment of a typedef behind a reference. The operators are always
// inlined, since functions with and without AVX disagree on how a vector is passed.
#define LANE_OPERATOR __attribute__((always_inline)) inline
struct __attribute__((packed, aligned(alignof(Word)), may_alias)) Lane {
    typedef Word Words __attribute__((vector_size(lane_words * sizeof(Word))));
    Words words;

    LANE_OPERATOR Word operator[](size_t i) const { return words[i]; }
    LANE_OPERATOR Lane operator~() const { return {~words}; }
    LANE_OPERATOR Lane operator&(const Lane& other) const { return {words & other.words}; }
    LANE_OPERATOR Lane operator|(const Lane& other) const { return {words | other.words}; }
    LANE_OPERATOR void operator&=(const Lane& other) { words &= other.words; }
    LANE_OPERATOR void operator|=(const Lane& other) { words |= other.words; }

    // Each word is shifted by itself.
    LANE_OPERATOR Lane operator<<(size_t bits) const { return {words << bits}; }
    LANE_OPERATOR Lane operator>>(size_t bits) const { return {words >> bits}; }
};
#undef LANE_OPERATOR
static_assert(alignof(Lane) == alignof(Word) && sizeof(Lane) == lane_words * sizeof(Word));

inline const Lane& lane_at(const Word* words) { return *reinterpret_cast<const Lane*>(words); }
inline Lane& lane_at(Word* words) { return *reinterpret_cast<Lane*>(words); }
inline bool any(const Lane& lane) { return lane[0] | lane[1] | lane[2] | lane[3]; }

inline size_t words_for(size_t bits) { return (bits + 63) / 64; }
inline void set_bit(Word* words, size_t bit) { words[bit / 64] |= Word(1) << bit % 64; }

// Call `action(bit)` for the set bits in increasing order, until it returns true.
template <class Action>
bool any_bit(const Word* words, size_t count, Action action) {
    for (size_t i = 0; i < count; ++i) {
        for (Word rest = words[i]; rest; rest &= rest - 1) {
            if (action(64 * i + __builtin_ctzll(rest))) return true;
        }
    }
    return false;
}

template <class Action>
void for_each_bit(const Word* words, size_t count, Action action) {
    any_bit(words, count, [&](size_t bit) { return action(bit), false; });
}

}  // namespace atomic_fibers
