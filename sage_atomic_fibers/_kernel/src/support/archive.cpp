#include "support/archive.hpp"

namespace atomic_fibers {

void Writer::numbers(const Vector<Int>& values) {
    for (Int value : values) number(value);
}

void Writer::table(const Table& rows) {
    number(rows.size());
    Point row(rows.columns());
    for (size_t i = 0; i < rows.size(); ++i) {
        rows.read(i, row);
        numbers(row);
    }
}

void Writer::atoms(const Atoms& atoms) {
    table(atoms.points);
    numbers(atoms.weights);
}

void Writer::words(const Word* words, size_t count) {
    bytes_.resize(bytes_.size() + 8 * count);
    unsigned char* next = bytes_.data() + bytes_.size() - 8 * count;
    for (size_t i = 0; i < count; ++i) {
        const Word word = words[i];
        for (int shift = 0; shift < 64; shift += 8) *next++ = (unsigned char)(word >> shift);
    }
}

Int Reader::number(Int low, Int high) {
    Word bits = 0;
    for (int shift = 0;; shift += 7) {
        require(next_ < end_ && shift < 64);
        bits |= Word(*next_ & 127) << shift;
        if (*next_++ < 128) break;
    }
    const Int value = Int(bits >> 1) ^ -Int(bits & 1);
    require(low <= value && value <= high);
    return value;
}

Vector<Int> Reader::numbers(size_t count, Int low, Int high) {
    require(count <= remaining());
    Vector<Int> values(count);
    for (Int& value : values) value = number(low, high);
    return values;
}

Vector<Int> Reader::sorted_numbers(size_t count) {
    Vector<Int> values = numbers(count, 0);
    require(std::is_sorted(values.begin(), values.end()));
    return values;
}

Table Reader::table(size_t columns) {
    Table rows(columns);
    for (size_t left = count(columns); left > 0; --left) rows.append(numbers(columns));
    return rows;
}

Atoms Reader::atoms(size_t dimension) {
    Atoms atoms;
    atoms.points = table(dimension);
    atoms.weights = numbers(atoms.points.size(), 1);
    return atoms;
}

void Reader::words(Word* words, size_t count) {
    require(count <= remaining() / 8);
    for (size_t i = 0; i < count; ++i) {
        words[i] = 0;
        for (int shift = 0; shift < 64; shift += 8) words[i] |= Word(*next_++) << shift;
    }
}

}  // namespace atomic_fibers
