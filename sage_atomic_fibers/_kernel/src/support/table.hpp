// Rows of integers, stored in the narrowest type that holds them all.
#pragma once

#include <variant>

#include "support/arithmetic.hpp"

namespace atomic_fibers {

class Table {
public:
    explicit Table(size_t columns = 0) : columns_(columns) {}

    size_t columns() const { return columns_; }
    size_t size() const { return size_; }

    // Widens the table from 8 to 16, 32 or 64 bits if the row needs that.
    void append(const Point& row);

    Point operator[](size_t row) const {
        Point result(columns_);
        read(row, result);
        return result;
    }

    void read(size_t row, Point& result) const {
        with_row(row, [&](auto* entries) { std::copy_n(entries, columns_, result.data()); });
    }

    // result += sign * (the entries of the row from column `first` on)
    void add_to(Point& result, size_t row, Int sign = 1, size_t first = 0) const {
        with_row(row, [&](auto* entries) {
            Word out_of_range = 0;
            Int* sums = result.data();
            for (size_t i = 0, size = result.size(); i < size; ++i) {
                const Int entry = entries[first + i];
                out_of_range |= excess(sums[i] += sign > 0 ? entry : -entry);
            }
            if (out_of_range) overflow();
        });
    }

    // Whether no entry of the row exceeds that of `bound`.
    bool is_at_most(size_t row, const Point& bound) const {
        bool result = true;
        with_row(row, [&](auto* entries) {
            result = std::equal(bound.begin(), bound.end(), entries, std::greater_equal<Int>());
        });
        return result;
    }

private:
    template <class Action>
    void with_row(size_t row, Action action) const {
        std::visit([&](const auto& data) { action(data.data() + row * columns_); }, data_);
    }

    template <size_t index>
    void widen_for(Int size);

    size_t columns_, size_ = 0;
    std::variant<Vector<std::int8_t>, Vector<std::int16_t>, Vector<std::int32_t>, Vector<Int>>
        data_;
};

// Fibers, each as one of its points of least norm, sorted by that norm.
struct Atoms {
    Table points;
    Vector<Int> weights;

    explicit Atoms(size_t dimension = 0) : points(dimension) {}
    size_t size() const { return weights.size(); }

    void append(const Point& point, Int weight) {
        points.append(point);
        weights.push_back(weight);
    }
};

// The number of entries of a sorted list that are at most `bound`.
inline size_t count_up_to(const Vector<Int>& sorted, Int bound) {
    return std::upper_bound(sorted.begin(), sorted.end(), bound) - sorted.begin();
}

}  // namespace atomic_fibers
