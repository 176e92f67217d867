// Integers of any size. One that fits `Int` is a plain word, and costs hardly more than that.
#pragma once

#include "support/arithmetic.hpp"

namespace atomic_fibers {

class Integer {
public:
    using Digits = Vector<std::uint32_t>;  // of the absolute value, the lowest first

    Integer(Int value = 0) : word_(value) {}  // `value` is not the least `Int`
    Integer(Digits digits, bool is_negative);
    Integer(const Integer& other)
        : word_(other.word_), digits_(other.digits_ ? new Digits(*other.digits_) : nullptr) {}
    Integer(Integer&&) = default;
    Integer& operator=(const Integer& other) { return *this = Integer(other); }
    Integer& operator=(Integer&&) = default;

    static Integer from_wide(Wide value) {
        return value > INT64_MAX || value < -INT64_MAX ? beyond_a_word(value) : Integer(Int(value));
    }
    static Integer nearest_to(double finite);

    int sign() const { return (word_ > 0) - (word_ < 0); }
    bool is_word() const { return !digits_; }
    Int word() const { return word_; }
    Digits digits() const;
    double approximation() const;

    void negate() { word_ = -word_; }

    // a * b - c * d
    friend Integer cross(const Integer& a, const Integer& b, const Integer& c, const Integer& d) {
        if (a.digits_ || b.digits_ || c.digits_ || d.digits_) return long_cross(a, b, c, d);
        return from_wide(Wide(a.word_) * b.word_ - Wide(c.word_) * d.word_);
    }

    // Become (*this * b - c * d) / divisor, for a positive divisor that leaves no remainder.
    void eliminate(const Integer& b, const Integer& c, const Integer& d, const Integer& divisor) {
        if (!(digits_ || b.digits_ || c.digits_ || d.digits_ || divisor.digits_)) {
            Wide value = Wide(word_) * b.word_ - Wide(c.word_) * d.word_;
            if (divisor.word_ != 1) {
                value = value == Int(value) ? Int(value) / divisor.word_ : value / divisor.word_;
            }
            if (value <= INT64_MAX && value >= -INT64_MAX) return void(word_ = Int(value));
        }
        *this = floor_quotient(cross(*this, b, c, d), divisor);
    }

    friend Integer floor_quotient(const Integer& value, const Integer& positive) {
        if (value.digits_ || positive.digits_) return long_quotient(value, positive);
        return positive.word_ == 1 ? value.word_ : floor_quotient(value.word_, positive.word_);
    }

    friend Integer operator-(Integer a) { return a.negate(), a; }
    friend Integer operator-(const Integer& a, const Integer& b) { return cross(a, 1, b, 1); }
    friend Integer operator+(const Integer& a, const Integer& b) { return cross(a, 1, b, -1); }
    friend Integer operator*(const Integer& a, const Integer& b) { return cross(a, b, 0, 0); }
    friend bool operator<(const Integer& a, const Integer& b) { return (a - b).sign() < 0; }
    friend bool operator==(const Integer& a, const Integer& b) { return (a - b).sign() == 0; }

private:
    static Integer beyond_a_word(Wide value);
    static Integer long_cross(const Integer& a, const Integer& b, const Integer& c,
                              const Integer& d);
    static Integer long_quotient(const Integer& value, const Integer& positive);

    Int word_;  // the value; if there are digits, its sign
    std::unique_ptr<Digits> digits_;
};

using Integers = Vector<Integer>;

inline Integer ceiling_quotient(const Integer& value, const Integer& positive) {
    return -floor_quotient(-value, positive);
}

}  // namespace atomic_fibers
