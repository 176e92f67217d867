// The minimal strong SAGBI basis of some terms, by a search for products that are not optimal;
// see doc/mathematics/sagbi.rst. It is far faster than `TermCompletion`, but finds no relations.
#pragma once

#include "lattices/moves.hpp"
#include "support/point_set.hpp"
#include "terms/programs.hpp"

namespace atomic_fibers {

class ProductSearch {
public:
    // The generators are as for `TermCompletion`, with one valuation or more. The `programs` are
    // those of their exponents, and must outlive the search. Above the grade `limit` it only
    // tells, by `next_grade`, that it is not at its end.
    ProductSearch(const Table& generators, size_t dimension, Programs& programs, Int limit);

    // The next grade at which something may happen, or `infinity` at the end.
    Int next_grade() const { return suspects_.empty() ? infinity : suspects_.begin()->first; }

    // Work through that grade, and return the terms that the basis gains.
    // After an exception, the object is of no further use.
    Table advance();

private:
    struct Cost {
        TestSet& test_set;
        std::unique_ptr<Moves> obstacles;  // the minimal points that are not optimal
        Vector<Bits> users;                // for each column, the elements whose points have it
    };

    // A term, and a point for each cost, end to end. In a product they are sums of optimal ones.
    struct Product {
        Point term, points;
    };

    // A product of new elements on the search's path. Its factors never increase.
    struct Step {
        Product product;
        size_t factor;
        Bits partners;  // the elements that may follow
        size_t next;    // the first of them that has not been tried
    };

    Point term_of(const Point& point) const;
    Point exponents(const Point& term) const { return {term.begin(), term.begin() + dimension_}; }
    Product optimum(const Point& point);
    bool splits(const Product& whole, const Product& part);
    bool has_factor(const Product& whole);

    void search_multiples_of_last();
    bool is_optimal(const Point& points, size_t cost);
    bool is_optimal(const Point& points);
    bool has_generator(const Point& points) const;
    bool visit();
    void find_obstacles_in_reach(size_t cost);
    void fill_up(Point points, size_t cost, const Int* obstacle);
    template <class Action>
    bool any_factor(Action action) const;

    const size_t dimension_, width_;
    const Int limit_;
    Programs& programs_;
    Vector<Cost> costs_;
    Vector<Product> generators_, elements_;
    Vector<Bits> partners_;  // for each element, those up to it with which it makes a first product
    Vector<Bits> fillers_;   // for each generator, the elements with which it is optimal in cost 0
    Vector<Step> path_;
    PointSet optimal_, suspected_;   // exponents
    std::map<Int, Table> suspects_;  // by grade, a point for each
    Bits in_reach_, scratch_;        // sets of obstacles
};

}  // namespace atomic_fibers
