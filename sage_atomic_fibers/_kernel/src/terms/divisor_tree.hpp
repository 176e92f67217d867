// Numbered monomials other than 1, in a tree by their variables, to find a divisor of another.
#pragma once

#include <cstdint>

#include "terms/monomial.hpp"

namespace atomic_fibers {

class DivisorTree {
public:
    using Index = std::uint32_t;

    struct Found {
        Index number;
        Int times;  // how often it divides; 0 if none does
    };

    void insert(const Monomial& monomial, Index number);
    void erase(const Monomial& monomial);
    Found find(const Monomial& multiple) const { return find(nodes_[0], multiple, 0); }

private:
    using Child = std::pair<size_t, size_t>;  // a variable and its node

    struct Node {
        Vector<Child> children;  // sorted
        Vector<std::pair<Monomial, Index>> entries;
    };

    Node& node_of(const Monomial& monomial);
    Found find(const Node& node, const Monomial& multiple, size_t position) const;

    Vector<Node> nodes_ = Vector<Node>(1);  // the root first
};

}  // namespace atomic_fibers
