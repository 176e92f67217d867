#include "staircase/examiner.hpp"

namespace atomic_fibers {

Examiner::Examiner(const Catalogue& catalogue, const Cosets& cosets,
                   const DominatedPoints& dominated)
    : suspect(catalogue), catalogue_(catalogue), cosets_(cosets), dominated_(dominated),
      trees_(catalogue, cosets, dominated), sector_trees_(catalogue, cosets, dominated),
      walker_(*cosets.moves), bounds_(catalogue.walls.width()), box_(2 * cosets.dimension()),
      reach_(bounds_) {}

void Examiner::focus(const Heights& greatest) {
    near_corners_.clear();
    for (size_t i = 0; i < catalogue_.corners.size(); ++i) {
        if (catalogue_.corners[i].some_may_fit(greatest.data())) near_corners_.push_back(i);
    }
}

bool Examiner::is_atom(size_t end) {
    tick();
    suspect.forget_residues();
    obstacle_count_ = 0;
    if (!look_at_corners() && !walker_.enter(suspect.point, cosets_.orthant)) return false;
    if (catalogue_.any_with(features_, end, [&](size_t atom) { return is_summand(atom); })) {
        return false;
    }
    return cosets_.make_lightest(suspect.point, walker_);
}

// Gather what the points at the corners ask of a summand; return whether there is such a point.
bool Examiner::look_at_corners() {
    const Height* heights = suspect.heights.data();
    features_.clear();
    rare_features_.clear();
    std::fill(bounds_.begin(), bounds_.end(), highest);
    bool has_point = false;
    for (size_t number : near_corners_) {
        const Corner& corner = catalogue_.corners[number];
        if (!corner.some_may_fit(heights)) continue;
        const size_t residue = suspect.residue(number);
        if (residue == Corner::none) continue;
        const auto take = [&](size_t stub, const Height* overhang) {
            if (!std::exchange(has_point, true)) {
                corner.write_point(stub, heights, suspect.point.data());
            }
            for (size_t j = 0; j < corner.rank(); ++j) {
                const size_t wall = corner.walls[j];
                bounds_[wall] = std::min(bounds_[wall], heights[wall] + overhang[j]);
            }
        };
        if (corner.all_fit(residue, heights)) {
            features_.push_back(corner.residue_feature(residue));
            take(corner.begin(residue), corner.least_overhang(residue));
            continue;
        }
        for (size_t stub = corner.begin(residue); stub < corner.end(residue); ++stub) {
            if (!corner.fits(stub, heights)) continue;
            rare_features_.push_back(corner.stub_feature(stub));
            take(stub, corner.overhang(stub));
        }
    }
    features_.insert(features_.end(), rare_features_.begin(), rare_features_.end());
    return has_point;
}

bool Examiner::is_summand(size_t atom) {
    if (exceeds(catalogue_.heights(atom), bounds_.data(), bounds_.size())) return false;
    for (size_t i = 0; i < obstacle_count_; ++i) {
        if (!trees_.is_below(atom, obstacles_[i])) return false;
    }
    if (leaves_a_deep_rest(atom) || trees_.covers(atom, suspect)) return true;
    if (obstacle_count_ == obstacles_.size()) obstacles_.emplace_back();
    obstacles_[obstacle_count_++] = suspect.point;
    const size_t dimension = suspect.point.size();
    std::copy(suspect.point.begin(), suspect.point.end(), box_.begin() + dimension);
    catalogue_.walls.reach(box_.data(), box_.data() + dimension, reach_.data());
    for (size_t i = 0; i < bounds_.size(); ++i) bounds_[i] = std::min(bounds_[i], reach_[i]);
    return false;
}

// If every witness is near a vertex, and the rest is deep in each cone that matters, then the
// atom covers the fiber as soon as it matches at these corners.
bool Examiner::leaves_a_deep_rest(size_t atom) {
    if (dominated_.margins.empty()) return false;
    const Height *whole = suspect.heights.data(), *part = catalogue_.heights(atom);
    const DominatedPoints::Margin* margin = dominated_.margins.data();
    for (size_t number = 0; number < catalogue_.corners.size(); ++number) {
        bool matters = true, is_deep = true;
        for (size_t wall : catalogue_.corners[number].walls) {
            matters &= whole[wall] >= margin->outer;
            is_deep &= whole[wall] - part[wall] >= margin->inner;
            ++margin;
        }
        if (matters && !(is_deep && suspect.is_matched(number, atom))) return false;
    }
    return true;
}

// Far out, such an atom covers the vertices that are integral. So it lies in the semigroup of each
// basis whose cone the sector meets.
bool Examiner::is_covered(const Heights& lowest, const Heights& greatest, Int budget) {
    features_.clear();
    std::fill(bounds_.begin(), bounds_.end(), highest);
    for (size_t wall = 0; wall < lowest.size(); ++wall) {
        reach_[wall] = lowest[wall] >= 0 ? lowest[wall] : -highest;
    }
    for (const Corner& corner : catalogue_.corners) {
        const auto is_met = [&](size_t wall) { return greatest[wall] >= 0; };
        if (!std::all_of(corner.walls.begin(), corner.walls.end(), is_met)) continue;
        features_.push_back(corner.stub_feature(0));
        for (size_t wall : corner.walls) bounds_[wall] = std::max(lowest[wall], 0);
    }
    return catalogue_.any_with(features_, catalogue_.size(), [&](size_t atom) {
        if (exceeds(catalogue_.heights(atom), bounds_.data(), bounds_.size())) return false;
        return sector_trees_.covers_beyond(atom, reach_.data(), budget);
    });
}

}  // namespace atomic_fibers
