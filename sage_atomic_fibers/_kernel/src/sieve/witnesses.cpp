#include "sieve/witnesses.hpp"

namespace atomic_fibers {
namespace {

VECTORIZED void intersect_rows(const Word* rows, size_t count, size_t words,
                               Word* __restrict common) {
    std::copy_n(rows, words, common);
    for (size_t k = 1; k < count; ++k) {
        for (size_t i = 0; i < words; ++i) common[i] &= rows[k * words + i];
    }
}

}  // namespace

VECTORIZED void unite(Word* __restrict target, const Word* __restrict source, size_t words) {
    for (size_t i = 0; i < words; ++i) target[i] |= source[i];
}

void Witnesses::find_summands() { intersect_rows(atoms(0), count_, words_, summands()); }

void Witnesses::rebuild(const Vector<char>& dropped, size_t words) {
    Witnesses kept(dimension_, std::count(dropped.begin(), dropped.end(), 0), words, weight);
    for (size_t k = 0, next = 0; k < count_; ++k) {
        if (dropped[k]) continue;
        kept.hash(next) = hash(k);
        std::copy_n(point(k), dimension_, kept.point(next));
        std::copy_n(atoms(k), words_, kept.atoms(next++));
    }
    *this = std::move(kept);
}

void Witnesses::become_atom(size_t number) {
    if (words_ < words_for(number + 1)) rebuild(Vector<char>(count_), words_for(number + 1));
    for (size_t k = 0; k < count_; ++k) set_bit(atoms(k), number);
    set_bit(summands(), number);
}

void Witnesses::save(Writer& writer) const {
    writer.number(weight);
    writer.number(words_);
    writer.number(count_);
    for (size_t k = 0; k < count_; ++k) {
        for (size_t i = 0; i < dimension_; ++i) writer.number(point(k)[i]);
        writer.words(atoms(k), words_);
    }
}

Witnesses::Witnesses(Reader& reader, size_t dimension, size_t atom_count) {
    const Int saved_weight = reader.number(0);
    const size_t words = reader.number(0, words_for(atom_count));
    const size_t count = reader.count(dimension + 8 * words);
    Reader::require(count > 0);
    Witnesses saved(dimension, count, words, saved_weight);
    Vector<std::pair<Word, size_t>> order(count);
    for (size_t k = 0; k < count; ++k) {
        order[k].second = k;
        for (size_t i = 0; i < dimension; ++i) {
            saved.point(k)[i] = reader.number(0);
            order[k].first += saved.point(k)[i] * hash_of_unit(i);
        }
        reader.words(saved.atoms(k), words);
    }
    std::sort(order.begin(), order.end());
    *this = Witnesses(dimension, count, words, saved_weight);
    for (size_t k = 0; k < count; ++k) {
        hash(k) = order[k].first;
        std::copy_n(saved.point(order[k].second), dimension, point(k));
        std::copy_n(saved.atoms(order[k].second), words, atoms(k));
    }
}

}  // namespace atomic_fibers
