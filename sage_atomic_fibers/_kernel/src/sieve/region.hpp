// The right-hand sides that the sieve has to visit: its stopping rule.
//
// Each ray of the fan is watched through a *window*, the right-hand sides near its point of some
// degree. Once they all share an atom as a summand, so does every right-hand side whose component
// along that ray reaches this degree, and the ray is closed. The region only ever shrinks, and
// with a right-hand side it holds all below it.
#pragma once

#include "lattices/run.hpp"
#include "sieve/witnesses.hpp"

namespace atomic_fibers {

class Region {
public:
    explicit Region(const Fan& fan);

    void save(Writer& writer) const;
    void load(Reader& reader, Int degree);

    bool contains(const Point& heights) const;

    // Call for every non-empty fiber in the region, in order of degree.
    void observe(const Int* heights, Int degree, const Witnesses& witnesses);

    // All fibers below this degree have been observed.
    void reach(Int degree);

private:
    struct Ray {
        Point heights;
        Int degree;
        Int start = 0;  // of the window
        bool is_closed = false, is_blank = true;
        Point corner = {};
        Bits shared = {};  // the summands of all fibers seen in the window, unless it is blank
    };

    void open_window(Ray& ray, Int start);
    void find_bounds();

    const Fan& fan_;
    Point width_;  // of a window, in each height
    Int depth_;    // of a window, in degree
    Vector<Ray> rays_;
    Vector<Point> bounds_;  // the region is the union of the boxes below these heights
};

}  // namespace atomic_fibers
