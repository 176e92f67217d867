// Discard witnesses that are never needed.
//
// The *shadow* of a point z is the set of all Aw with 0 <= w <= z. A point is dominated by another
// one of its fiber that has no larger shadow and comes earlier in a fixed term order.
#pragma once

#include "lattices/run.hpp"
#include "sieve/witnesses.hpp"

namespace atomic_fibers {

class Dominance {
public:
    explicit Dominance(const Fan& fan);

    // Return whether any witness was dropped. Shadows too large to store are not compared,
    // and unless it is urgent, large ones only for a sample of the fibers.
    bool prune(Witnesses& witnesses, const Int* heights, bool is_urgent);

private:
    bool lay_out(const Int* heights, size_t count);
    const Bits& shadow(const Witnesses& witnesses, size_t k);
    bool may_dominate(const Word* first, const Word* second);

    const size_t rank_;
    Vector<Point> columns_;
    Vector<Int> degrees_;
    Vector<size_t> by_degree_;
    Vector<size_t> direction_;  // of each column: the first column parallel to it

    Vector<size_t> offsets_;  // of each column in a shadow's bits
    size_t words_ = 0;
    Vector<Bits> shadows_;
    Vector<Wide> lengths_;
};

}  // namespace atomic_fibers
