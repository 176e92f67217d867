// A Gröbner basis of the relations among the strong SAGBI basis of some terms, which it finds on
// the way, grade by grade; see doc/mathematics/sagbi_polynomials.rst.
//
// A term is a row of exponents followed by the valuations of its coefficient, and its grade is the
// sum of the exponents. Each term is a variable of the rules, and no rule raises a valuation.
#pragma once

#include "support/table.hpp"
#include "terms/rules.hpp"

namespace atomic_fibers {

class TermCompletion {
public:
    // The generators are sorted by grade, which is positive, and each is an element of the basis.
    // The moves connect all fibers of their exponents, which are the first `dimension` columns.
    TermCompletion(const Table& generators, size_t dimension, const Table& moves);

    // The next grade at which something may happen, or `infinity` at the end.
    Int next_grade() const;

    // Work through that grade, and return the exponents of its rules.
    // After an exception, the object is of no further use.
    Table advance();

private:
    // For some exponents, the products that have them and to which no rule applies.
    using Rivals = std::map<Point, Vector<Monomial>>;

    void add_variable(const Point& term, Int grade);
    Point term_of(const Monomial& product) const;
    Monomial in_variables(Monomial product) const;
    void compare(Monomial& first, Monomial& second, Rivals& rivals);
    void settle(Vector<Monomial>& products, Int grade);

    const size_t dimension_;
    const Table generators_, moves_;
    Point generator_grades_;
    Vector<std::pair<Int, size_t>> waiting_moves_;  // by grade, the lowest last
    Vector<size_t> variable_of_;                    // for each generator whose grade is reached
    Vector<Point> terms_;                           // for each variable
    Rules rules_;
};

}  // namespace atomic_fibers
