// Pick the atoms from a list of cosets that includes them (Algorithm 3.3 of the paper).
#pragma once

#include "lifting/summand_index.hpp"
#include "lifting/symmetry.hpp"

namespace atomic_fibers {

class Selection {
public:
    // The list must hold every atom of weight up to `max_weight` once, and not zero. If it holds
    // `only_atoms`, they are just weighed and sorted.
    Selection(const Geometry& geometry, const Table& candidates, Int max_weight, bool only_atoms);

    // The same for a list of orbits. The atoms found are then one of each orbit.
    Selection(const Geometry& geometry, const Orbits& candidates, Symmetries symmetries,
              Int max_weight, bool only_atoms);

    void run();

    // The atoms found so far.
    const Atoms& atoms() const { return atoms_; }
    Int atom_count() const { return atom_count_; }  // with all members of their orbits
    const Symmetries& symmetries() const { return symmetries_; }

private:
    void weigh();
    void add_summands(Int max_weight);
    void test_batch();

    const Geometry& geometry_;
    Symmetries symmetries_;
    const Int max_weight_;
    const bool only_atoms_;
    Vector<Point> points_;
    Vector<Int> weights_;  // `infinity` stands for a fiber that is empty or has a summand
    Vector<Int> sizes_;    // of the orbits, if they are given
    size_t weighed_ = 0;
    Vector<size_t> order_;
    size_t accepted_ = 0, tested_ = 0, batch_end_ = 0;  // positions in `order_`
    Atoms atoms_;
    Int atom_count_ = 0;

    // The first `indexed_` orbits of atoms, which may be summands: all their members while memory
    // is plenty, and from the row `first_folded_` on only one of each.
    size_t indexed_ = 0, first_folded_ = SIZE_MAX;
    Atoms summands_;
    SummandIndex index_;
};

}  // namespace atomic_fibers
