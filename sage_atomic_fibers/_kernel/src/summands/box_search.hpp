// The non-zero points of a lattice between zero and a corner, or only the minimal ones among them.
//
// The search fixes the pivot coordinates in turn, so the points come in lexicographic order, and
// each after all that lie below it.
#pragma once

#include "lattices/lattice.hpp"

namespace atomic_fibers {

class BoxSearch {
public:
    // Row j of `forms` holds r_1, ..., r_k and then d > 0, such that on the lattice
    // d x_j = r_1 x_(pivot 1) + ... + r_k x_(pivot k). The corner is positive.
    BoxSearch(Lattice lattice, const Table& forms, Point corner, bool minimal_only);

    bool is_finished() const { return path_size_ == 0; }

    // Visit at most so many nodes, and return the points found on the way.
    Table advance(size_t nodes);

private:
    // What one row of the basis adds to the form of a coordinate, and the range in which the form
    // must then lie, so that the later rows can still bring the coordinate into the box.
    struct Term {
        size_t coordinate;
        Int coefficient;
        Wide least, most;
    };

    struct Node {
        Point point;           // with the next value to try at this node's pivot
        Int last;              // the last such value
        Vector<Wide> forms;    // the part of each form that the earlier pivots give
        Vector<size_t> below;  // the minimal points that lie below `point` before the pivot
    };

    void open(size_t row);
    void visit(size_t row, Table& found);
    bool inherit_minimal_points(size_t row);

    const Lattice lattice_;
    const Point corner_;
    const bool minimal_only_;
    Vector<Vector<Term>> terms_;
    Vector<Node> path_;
    size_t path_size_ = 0;
    Vector<Point> minimal_;
    Vector<size_t> ends_;  // for each minimal point, the position after its last non-zero entry
};

}  // namespace atomic_fibers
