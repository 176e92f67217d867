// One thread's tool for deciding whether a fiber is an atom, or a sector holds none.
#pragma once

#include "staircase/box_trees.hpp"

namespace atomic_fibers {

class Examiner {
public:
    Examiner(const Catalogue& catalogue, const Cosets& cosets, const DominatedPoints& dominated);

    // Whether the fiber of `suspect` is not empty and has none of the first `end` atoms as a
    // summand. If so, its point becomes the lightest.
    bool is_atom(size_t end);

    // Whether one atom is a summand of every fiber with heights in this range, and of all their
    // multiples by numbers above 1. A no may mean that `budget` boxes did not show it.
    bool is_covered(const Heights& lowest, const Heights& greatest, Int budget);

    // Call before examining fibers with heights up to these.
    void focus(const Heights& greatest);

    Suspect suspect;

private:
    bool look_at_corners();
    bool is_summand(size_t atom);
    bool leaves_a_deep_rest(size_t atom);

    const Catalogue& catalogue_;
    const Cosets& cosets_;
    const DominatedPoints& dominated_;
    BoxTrees trees_, sector_trees_;  // apart, so that `is_covered` is a function of its arguments
    Walker walker_;

    Vector<std::uint32_t> near_corners_, features_, rare_features_;
    Heights bounds_;  // on the heights of a summand
    Vector<Point> obstacles_;  // points of the present fiber that refuted earlier candidates
    size_t obstacle_count_ = 0;
    Heights box_, reach_;
};

}  // namespace atomic_fibers
