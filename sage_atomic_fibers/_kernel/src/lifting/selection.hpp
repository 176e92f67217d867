// Pick the atoms from a list of cosets that includes them (Algorithm 3.3 of the paper).
#pragma once

#include "lifting/summand_index.hpp"

namespace atomic_fibers {

class Selection {
public:
    // The list must hold every atom of weight up to `max_weight` once, and not zero. If it holds
    // `only_atoms`, they are just weighed and sorted.
    Selection(const Geometry& geometry, const Table& candidates, Int max_weight, bool only_atoms);

    void run();

    // The atoms found so far.
    const Atoms& atoms() const { return atoms_; }

private:
    void weigh();
    void test_batch();

    const Geometry& geometry_;
    const Int max_weight_;
    const bool only_atoms_;
    Vector<Point> points_;
    Vector<Int> weights_;  // `infinity` stands for a fiber that is empty or has a summand
    size_t weighed_ = 0;
    Vector<size_t> order_;
    size_t accepted_ = 0, tested_ = 0, batch_end_ = 0;  // positions in `order_`
    Atoms atoms_;
    SummandIndex index_;
};

}  // namespace atomic_fibers
