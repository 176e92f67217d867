#include "fibers/integer.hpp"

#include <cmath>

namespace atomic_fibers {
namespace {

using Digits = Integer::Digits;
using Digit = Digits::value_type;
constexpr int digit_bits = 32;

Digits trimmed(Digits digits) {
    while (!digits.empty() && digits.back() == 0) digits.pop_back();
    return digits;
}

Digits digits_of(Wide value) {
    Digits digits;
    digits.reserve(4);
    for (Wide size = value < 0 ? -value : value; size; size >>= digit_bits) {
        digits.push_back(Digit(size));
    }
    return digits;
}

bool is_less(const Digits& a, const Digits& b) {
    if (a.size() != b.size()) return a.size() < b.size();
    return std::lexicographical_compare(a.rbegin(), a.rend(), b.rbegin(), b.rend());
}

// Add `times * other` to the digits from `position` on; return what is carried out at the top.
Int add_multiple(Digits& digits, size_t position, const Digits& other, Int times) {
    Wide carry = 0;
    for (size_t i = 0; position + i < digits.size() && (i < other.size() || carry); ++i) {
        carry += digits[position + i] + (i < other.size() ? Wide(times) * other[i] : 0);
        digits[position + i] = Digit(carry);
        carry >>= digit_bits;
    }
    return Int(carry);
}

Digits product(const Digits& a, const Digits& b) {
    Digits result(a.size() + b.size());
    for (size_t i = 0; i < a.size(); ++i) add_multiple(result, i, b, a[i]);
    return trimmed(std::move(result));
}

// The digits from `position` on as one number; there are at most three that are not zero.
Wide head(const Digits& digits, size_t position) {
    Wide value = 0;
    for (size_t i = digits.size(); i-- > position;) value = value << digit_bits | digits[i];
    return value;
}

// Long division, which leaves the remainder. The guess from the divisor's two leading digits is
// never too small, and at most 1 too large.
Digits divide(Digits& rest, const Digits& divisor) {
    if (rest.size() < divisor.size()) return {};
    Digits quotient(rest.size() - divisor.size() + 1);
    const size_t ignored = divisor.size() - std::min<size_t>(divisor.size(), 2);
    for (size_t i = quotient.size(); i-- > 0;) {
        Int guess = Int(head(rest, i + ignored) / head(divisor, ignored));
        for (Int carry = add_multiple(rest, i, divisor, -guess); carry < 0; --guess) {
            carry += add_multiple(rest, i, divisor, 1);
        }
        quotient[i] = Digit(guess);
    }
    rest = trimmed(std::move(rest));
    return quotient;
}

}  // namespace

Integer::Integer(Digits digits, bool is_negative) : word_(is_negative ? -1 : 1) {
    digits = trimmed(std::move(digits));
    if (digits.size() <= 2 && head(digits, 0) <= INT64_MAX) {
        word_ *= Int(head(digits, 0));
    } else {
        digits_ = std::make_unique<Digits>(std::move(digits));
    }
}

Integer Integer::beyond_a_word(Wide value) { return Integer(digits_of(value), value < 0); }

Integer Integer::nearest_to(double finite) {
    if (std::abs(finite) < 0x1p62) return Int(std::round(finite));
    return nearest_to(finite / 0x1p8) * 256;
}

Digits Integer::digits() const { return digits_ ? *digits_ : digits_of(word_); }

double Integer::approximation() const {
    if (!digits_) return double(word_);
    double size = 0;
    for (size_t i = digits_->size(); i-- > 0;) size = size * 0x1p32 + (*digits_)[i];
    return size * double(word_);
}

Integer Integer::long_cross(const Integer& a, const Integer& b, const Integer& c,
                            const Integer& d) {
    Digits large = product(a.digits(), b.digits()), small = product(c.digits(), d.digits());
    int large_sign = a.sign() * b.sign(), small_sign = -c.sign() * d.sign();
    if (is_less(large, small)) {
        std::swap(large, small);
        std::swap(large_sign, small_sign);
    }
    large.push_back(0);
    add_multiple(large, 0, small, large_sign * small_sign);
    return Integer(std::move(large), large_sign < 0);
}

Integer Integer::long_quotient(const Integer& value, const Integer& positive) {
    Digits rest = value.digits();
    Integer quotient(divide(rest, positive.digits()), value.sign() < 0);
    return value.sign() < 0 && !rest.empty() ? quotient - 1 : quotient;
}

}  // namespace atomic_fibers
