// Checked integers and points.
//
// Every entry is at most 2^60 in size, so a sum or difference of a few cannot wrap around, and
// a product fits `Wide`. Each result is checked before it is used again.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <stdexcept>
#include <utility>

#include "support/memory.hpp"

namespace atomic_fibers {

using std::size_t;
using Int = std::int64_t;
using Wide = __int128;
using Word = std::uint64_t;
using Point = Vector<Int>;

constexpr Int largest = Int(1) << 60;
constexpr Int infinity = Int(1) << 62;

[[noreturn]] inline void overflow() {
    throw std::overflow_error("a number in this computation exceeds 2^60, the kernel's limit");
}

inline Int checked(Wide value) {
    if (value > largest || value < -largest) overflow();
    return Int(value);
}

// Non-zero when `value` is out of range; the results for many values can be ORed.
inline Word excess(Int value) { return Word(value + largest) >> 61; }

inline Int floor_quotient(Int value, Int positive) {
    return value / positive - (value % positive < 0);
}

inline int bit_length(Int value) { return value > 0 ? 64 - __builtin_clzll(Word(value)) : 0; }

// point += times * other
inline void add(Point& point, const Int* other, Int times = 1) {
    Int* entries = point.data();
    const size_t size = point.size();
    if (times == 1) {
        Word out_of_range = 0;
        for (size_t i = 0; i < size; ++i) out_of_range |= excess(entries[i] += other[i]);
        if (out_of_range) overflow();
    } else {
        for (size_t i = 0; i < size; ++i) entries[i] = checked(entries[i] + Wide(times) * other[i]);
    }
}

inline void negate(Point& point) {
    for (Int& entry : point) entry = -entry;
}

inline bool is_zero(const Point& point) {
    return std::all_of(point.begin(), point.end(), [](Int entry) { return entry == 0; });
}

inline Int norm(const Point& point) {
    Wide sum = 0;
    for (Int entry : point) sum += std::abs(entry);
    return checked(sum);
}

// A fixed bijection that scatters bits, for hashes and for reproducible arbitrary choices.
inline Word scramble(Word value) {
    for (int round = 0; round < 2; ++round) {
        value = (value ^ (value >> 32)) * 0x9e3779b97f4a7c15;
    }
    return value ^ (value >> 29);
}

}  // namespace atomic_fibers
