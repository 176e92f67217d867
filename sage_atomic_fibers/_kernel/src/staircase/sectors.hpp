// Narrow cones of right-hand sides, and the lattice points in them.
//
// A right-hand side is a combination of the steps. The first coefficient is its *layer*, and the
// others, divided by the layer, are its *slopes*.
#pragma once

#include <optional>

#include "staircase/walls.hpp"
#include "support/control.hpp"

namespace atomic_fibers {

// The slopes from `low` up to, but without, `high`, in units of 2^-30.
struct Sector {
    static constexpr int precision = 30;
    Point low, high;
};

// The layers from `first` up to, but without, `end`.
struct Layers {
    Int first, end;
};

class Sectors {
public:
    // Only the fibers that may have at most `max_weight` are *of interest*.
    Sectors(const Arrangement& arrangement, const Walls& walls, Int max_weight);

    size_t slope_count() const { return steps_.size() - 1; }
    Int degree_of(Int layer) const { return checked(Wide(layer) * unit_); }
    Int last_layer() const { return last_layer_; }  // of interest

    // About how many lattice points the sector has in these layers.
    Int volume(const Sector& sector, Layers layers) const;

    // Cut off and return the upper half of the longest side, unless all are a step or less.
    std::optional<Sector> halve(Sector& sector, Int layer) const;

    // The extreme heights in the closure of the sector at this layer, rounded down. Return false if
    // from there on it holds nothing of interest.
    bool find_heights(const Sector& sector, Int layer, Heights& lowest, Heights& greatest) const;

    // One thread's way through the fibers of interest in a sector.
    class Tour;

private:
    const Walls& walls_;
    Vector<Point> steps_, step_heights_;
    Point lengths_;   // of the steps, in their heights
    Point ceilings_;  // for each wall: no fiber of interest is higher
    Int unit_, last_layer_;
};

class Sectors::Tour {
public:
    explicit Tour(const Sectors& sectors)
        : sectors_(sectors), first_(sectors.steps_.size()), last_(first_), coefficients_(first_),
          start_(sectors.walls_.dimension()), line_heights_(sectors.walls_.size()) {}

    // Call `visit()` for each, with its heights and a point of its coset written.
    template <class Visit>
    void visit_layer(const Sector& sector, Int layer, Heights& heights, Point& point, Visit visit) {
        if (!find_ranges(sector, layer)) return;
        const size_t inner = sectors_.slope_count();
        do {
            tick();
            for (Int left = start_line(heights); left-- > 0;) {
                std::copy(start_.begin(), start_.end(), point.begin());
                visit();
                if (left == 0) break;
                for (size_t wall = 0; wall < line_heights_.size(); ++wall) {
                    heights[wall] += sectors_.step_heights_[inner][wall];
                }
                add(start_, sectors_.steps_[inner].data());
            }
        } while (next_line());
    }

private:
    // Along a line, only the last coefficient varies.
    bool find_ranges(const Sector& sector, Int layer);
    Int start_line(Heights& heights);
    bool next_line();

    const Sectors& sectors_;
    Point first_, last_, coefficients_, start_, line_heights_;
};

}  // namespace atomic_fibers
