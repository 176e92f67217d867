// What the sieve keeps of one fiber: a few of its points, each with the atoms that lie below it.
#pragma once

#include "support/archive.hpp"
#include "support/bits.hpp"

namespace atomic_fibers {

class Witnesses {
public:
    Witnesses() = default;
    Witnesses(size_t dimension, size_t count, size_t words, Int weight_)
        : weight(weight_), dimension_(dimension), count_(count), words_(words),
          data_(count * (1 + dimension + words) + words) {}

    Witnesses(Reader& reader, size_t dimension, size_t atoms);
    void save(Writer& writer) const;

    size_t size() const { return count_; }
    size_t words() const { return words_; }

    // The witnesses are sorted by this hash, which is linear in the point.
    static Word hash_of_unit(size_t i) { return scramble(i + 1); }
    Word& hash(size_t k) { return data_[k]; }
    Word hash(size_t k) const { return data_[k]; }
    Word* point(size_t k) { return data_.data() + count_ + k * dimension_; }
    const Word* point(size_t k) const { return data_.data() + count_ + k * dimension_; }
    Word* atoms(size_t k) { return point(count_) + k * words_; }
    const Word* atoms(size_t k) const { return point(count_) + k * words_; }

    // The atoms below all witnesses.
    Word* summands() { return atoms(count_); }
    const Word* summands() const { return atoms(count_); }
    void find_summands();

    // The position of a point, or `size()` if it is no witness.
    size_t find(const Word* sought, Word sought_hash) const {
        size_t k = 0;
        for (size_t length = count_; length > 1; length -= length / 2) {
            k += data_[k + length / 2 - 1] < sought_hash ? length / 2 : 0;
        }
        for (; k < count_ && data_[k] == sought_hash; ++k) {
            if (std::equal(sought, sought + dimension_, point(k))) return k;
        }
        return count_;
    }

    // Keep only the witnesses that are not marked.
    void drop(const Vector<char>& marked) { rebuild(marked, words_); }

    // Record that this fiber is the atom of the given number.
    void become_atom(size_t number);

    Int weight = 0;

private:
    void rebuild(const Vector<char>& dropped, size_t words);

    size_t dimension_ = 0, count_ = 0, words_ = 0;
    Vector<Word> data_;
};

// target |= source
void unite(Word* target, const Word* source, size_t words);

}  // namespace atomic_fibers
