// The bytes of a saved run. The format is described in doc/formats.rst.
#pragma once

#include "support/table.hpp"

namespace atomic_fibers {

using Bytes = Vector<unsigned char>;

// Append `value` in as few bytes as it needs: the sign first, then seven bits a byte.
template <class Output>
void encode(Int value, Output output) {
    Word rest = (Word(value) << 1) ^ Word(value >> 63);
    for (; rest >= 128; rest >>= 7) output((unsigned char)(rest | 128));
    output((unsigned char)rest);
}

class Writer {
public:
    void number(Int value) {
        encode(value, [&](unsigned char byte) { bytes_.push_back(byte); });
    }
    void numbers(const Vector<Int>& values);
    void table(const Table& rows);
    void atoms(const Atoms& atoms);
    void words(const Word* words, size_t count);
    Bytes take() { return std::move(bytes_); }

private:
    Bytes bytes_;
};

// Whatever it is given, it stays within the bytes and allocates in proportion to them.
class Reader {
public:
    Reader(const unsigned char* bytes, size_t size) : next_(bytes), end_(bytes + size) {}

    Int number(Int low = -largest, Int high = largest);
    // A number of things that follow, each of at least `bytes` bytes.
    size_t count(size_t bytes = 1) { return number(0, remaining() / std::max<size_t>(bytes, 1)); }
    Vector<Int> numbers(size_t count, Int low = -largest, Int high = largest);
    Vector<Int> sorted_numbers(size_t count);
    Table table(size_t columns);
    Atoms atoms(size_t dimension);
    void words(Word* words, size_t count);
    size_t remaining() const { return end_ - next_; }

    static void require(bool condition) {
        if (!condition) throw std::invalid_argument("its saved state is inconsistent");
    }

private:
    const unsigned char *next_, *end_;
};

}  // namespace atomic_fibers
