// Whether an atom covers a fiber, or all of a sector, by a tree of boxes that is kept for the atom.
//
// The root is the orthant. A box is split by a point of the atom, or by a dominated point, into
// the boxes that hold what is not above it. A box that cannot reach a fiber's heights needs no more
// attention, and nearly all are of that kind. The trees grow only where a question leads.
#pragma once

#include "lattices/cosets.hpp"
#include "staircase/dominated_points.hpp"
#include "staircase/suspect.hpp"

namespace atomic_fibers {

class BoxTrees {
public:
    BoxTrees(const Catalogue& catalogue, const Cosets& cosets, const DominatedPoints& dominated);

    // If not, `suspect.point` becomes a point of the fiber that the atom does not cover.
    bool covers(size_t atom, Suspect& suspect);

    // Whether the atom covers every fiber with at least these heights. The answer may be a wrong
    // no if it takes more than `budget` boxes; those that are looked at are taken off. In trees
    // that answer only such questions, it does not depend on the earlier ones.
    bool covers_beyond(size_t atom, const Height* lowest, Int& budget);

    // Whether a point of the atom lies below this one.
    bool is_below(size_t atom, const Point& point);

private:
    using Index = std::uint32_t;
    static constexpr Index none = UINT32_MAX;

    // The boxes `first` to `end`. If it has a corner, it holds only for the fibers whose residue
    // there is a feature of the atom; the others take the `next` split.
    struct Split {
        Index first, end, corner, next;
    };

    struct Node {
        Index split = none;
        bool is_leaf = false;      // no point of the atom is below the top of the box
        Word useless_corners = 0;  // of the tree's first 64
    };

    // The points of an atom at one corner.
    struct Tip {
        Index corner, first, end;
    };

    struct Tree {
        Index root = none, first_tip = 0, end_tip = 0;
    };

    Index root(size_t atom);
    bool descend(Index node);
    bool is_usable(Index corner);
    Index split_by_a_known_point(Index node);
    void consider_tips(Index node);
    void consider_dominated_points(Index node);
    void consider(Index node, const Height* point, Index corner);
    Index split_inside(Index node);
    Index add_split(Index node, const Height* point, Index corner);
    Index add_node(const Height* box);
    bool meets(Index node);

    const Height* low(Index node) const { return &boxes_[2 * node * dimension_]; }
    const Height* high(Index node) const { return low(node) + dimension_; }

    const Catalogue& catalogue_;
    const DominatedPoints& dominated_;
    const size_t dimension_, width_, most_entries_;
    Walker walker_;

    Vector<Tree> trees_;
    Vector<Node> nodes_;
    Vector<Split> splits_;
    Vector<Tip> tips_;
    Heights reaches_, boxes_, tip_points_;

    // The present question: about a fiber if there is a suspect, or else about a sector.
    size_t atom_ = 0;
    Suspect* suspect_ = nullptr;
    const Height* heights_ = nullptr;
    Int budget_ = 0;

    // The best point so far for the next split.
    Heights best_;
    Int least_cost_ = 0;
    Index best_corner_ = none;

    Box box_;
    Point part_, trial_;
    Heights candidate_, child_;
    Vector<size_t> coordinates_;
    Vector<Index> stack_;
};

}  // namespace atomic_fibers
