#include "staircase/box_trees.hpp"

#include <numeric>

namespace atomic_fibers {
namespace {

// The trees are only a cache. They are felled when their numbers take 128 MiB, or a thread's part
// of an eighth of the memory limit; a vector may have twice the room that it uses.
size_t most_entries() {
    const size_t share = memory_limit() / 16 / Session::current().threads();
    return std::min<size_t>(share, 1 << 27) / sizeof(Height);
}

// Write the numbers of the boxes that reach the heights, last first; return how many there are.
VECTORIZED size_t reaching(const Height* heights, const Height* reaches, size_t width,
                           std::uint32_t first, std::uint32_t end, std::uint32_t* found) {
    size_t count = 0;
    while (end-- > first) {
        found[count] = end;
        count += !exceeds(heights, reaches + end * width, width);
    }
    return count;
}

}  // namespace

BoxTrees::BoxTrees(const Catalogue& catalogue, const Cosets& cosets,
                   const DominatedPoints& dominated)
    : catalogue_(catalogue), dominated_(dominated), dimension_(cosets.dimension()),
      width_(catalogue.walls.width()), most_entries_(most_entries()), walker_(*cosets.moves),
      best_(dimension_), box_(dimension_), part_(dimension_), trial_(dimension_),
      candidate_(dimension_), child_(2 * dimension_), coordinates_(dimension_), stack_(1) {}

bool BoxTrees::covers(size_t atom, Suspect& suspect) {
    suspect_ = &suspect;
    heights_ = suspect.heights.data();
    return descend(root(atom));
}

bool BoxTrees::covers_beyond(size_t atom, const Height* lowest, Int& budget) {
    suspect_ = nullptr;
    heights_ = lowest;
    budget_ = budget;
    const bool result = descend(root(atom));
    budget = budget_;
    return result;
}

bool BoxTrees::is_below(size_t atom, const Point& point) {
    box_.set_below(point);
    catalogue_.atoms.points.read(atom, part_);
    return walker_.enter(part_, box_);
}

BoxTrees::Index BoxTrees::root(size_t atom) {
    if (reaches_.size() + boxes_.size() + tip_points_.size() > most_entries_) {
        trees_.clear(), nodes_.clear(), splits_.clear(), tips_.clear();
        reaches_.clear(), boxes_.clear(), tip_points_.clear();
    }
    atom_ = atom;
    if (atom >= trees_.size()) trees_.resize(catalogue_.size());
    Tree& tree = trees_[atom];
    if (tree.root != none) return tree.root;
    const Height* heights = catalogue_.heights(atom);
    tree.first_tip = tips_.size();
    for (Index number = 0; number < catalogue_.corners.size(); ++number) {
        const Corner& corner = catalogue_.corners[number];
        if (!corner.is_complete || !corner.some_may_fit(heights)) continue;
        const size_t residue = corner.residue(heights);
        const Index first = tip_points_.size();
        for (size_t stub = corner.begin(residue); stub < corner.end(residue); ++stub) {
            if (!corner.fits(stub, heights)) continue;
            corner.write_point(stub, heights, candidate_.data());
            tip_points_.insert(tip_points_.end(), candidate_.begin(), candidate_.end());
        }
        if (tip_points_.size() > first) tips_.push_back({number, first, Index(tip_points_.size())});
    }
    tree.end_tip = std::min<size_t>(tips_.size(), tree.first_tip + 64);
    std::fill_n(child_.begin(), dimension_, 0);
    std::fill_n(child_.begin() + dimension_, dimension_, highest);
    return tree.root = add_node(child_.data());
}

bool BoxTrees::descend(Index root) {
    stack_[0] = root;
    for (size_t size = 1; size > 0;) {
        const Index node = stack_[--size];
        if (!suspect_ && budget_-- <= 0) return false;
        Index split = nodes_[node].split;
        while (split != none && !is_usable(splits_[split].corner)) split = splits_[split].next;
        if (split == none) {
            tick();
            split = split_by_a_known_point(node);
            if (split == none && suspect_) {
                if (!meets(node)) continue;
                if (nodes_[node].is_leaf || !is_below(atom_, suspect_->point)) return false;
            }
            if (split == none) split = split_inside(node);
            if (split == none) return false;
        }
        if (stack_.size() <= size + dimension_) stack_.resize(2 * (size + dimension_));
        size += reaching(heights_, reaches_.data(), width_, splits_[split].first,
                         splits_[split].end, &stack_[size]);
    }
    return true;
}

bool BoxTrees::is_usable(Index corner) {
    return corner == none || (suspect_ && suspect_->is_matched(corner, atom_));
}

bool BoxTrees::meets(Index node) {
    for (size_t i = 0; i < dimension_; ++i) {
        box_.low[i] = low(node)[i];
        box_.high[i] = high(node)[i] == highest ? infinity : high(node)[i];
    }
    trial_ = suspect_->point;
    if (!walker_.enter(trial_, box_)) return false;
    suspect_->point.swap(trial_);
    return true;
}

BoxTrees::Index BoxTrees::split_by_a_known_point(Index node) {
    least_cost_ = infinity;
    consider_tips(node);
    consider_dominated_points(node);
    return least_cost_ == infinity ? none : add_split(node, best_.data(), best_corner_);
}

// The cost is a price for each new box, and roughly its share of the old one.
void BoxTrees::consider(Index node, const Height* point, Index corner) {
    Int cost = corner != none;
    for (size_t i = 0; i < dimension_ && cost < least_cost_; ++i) {
        const Int bottom = low(node)[i];
        if (point[i] <= bottom) continue;
        const Int usual = 3 * catalogue_.degrees[atom_] / catalogue_.walls.degrees[i];
        const Int top = high(node)[i] < highest ? high(node)[i] : std::max<Int>(usual, point[i]);
        cost += 256 + ((point[i] - bottom) << 10) / (top - bottom + 1);
    }
    if (cost >= least_cost_) return;
    least_cost_ = cost;
    best_corner_ = corner;
    std::copy_n(point, dimension_, best_.begin());
}

// One that leaves more than two boxes is only a last resort.
void BoxTrees::consider_dominated_points(Index node) {
    const size_t most_boxes = least_cost_ == infinity ? dimension_ : 2;
    for (size_t start = 0; start < dominated_.entries.size(); start += dimension_) {
        const Height* point = &dominated_.entries[start];
        Height above_top = 0;
        size_t boxes = 0;
        for (size_t i = 0; i < dimension_; ++i) {
            above_top |= high(node)[i] - point[i];
            boxes += point[i] > low(node)[i];
        }
        if (above_top >= 0 && boxes <= most_boxes) consider(node, point, none);
    }
}

// If the atom matches the fiber at a corner, every point of the fiber is above one of the tip
// outside the basis. So within the basis, the maximum over the tip acts as a point.
void BoxTrees::consider_tips(Index node) {
    const Tree& tree = trees_[atom_];
    for (Index number = 0; number < tree.end_tip - tree.first_tip; ++number) {
        if (nodes_[node].useless_corners >> number & 1) continue;
        const Tip& tip = tips_[tree.first_tip + number];
        const Corner& corner = catalogue_.corners[tip.corner];
        std::fill(candidate_.begin(), candidate_.end(), 0);
        bool is_useful = false;
        for (Index start = tip.first; start < tip.end; start += dimension_) {
            const Height* point = &tip_points_[start];
            Height above_top = 0, above_bottom = 0;
            for (size_t i : corner.others) {
                above_top |= high(node)[i] - point[i];
                above_bottom |= low(node)[i] - point[i];
            }
            if (above_top < 0) continue;
            for (size_t i : corner.columns) {
                candidate_[i] = std::max(candidate_[i], point[i]);
                above_top |= high(node)[i] - point[i];
            }
            if (above_top < 0 || above_bottom < 0) continue;
            consider(node, point, none);
            is_useful = true;
        }
        if (std::equal(candidate_.begin(), candidate_.end(), high(node), std::less_equal<>())) {
            if (is_usable(tip.corner)) consider(node, candidate_.data(), tip.corner);
            is_useful = true;
        }
        if (!is_useful) nodes_[node].useless_corners |= Word(1) << number;
    }
}

// Take a point of the atom in the lower part of the box, with few entries above the bottom.
BoxTrees::Index BoxTrees::split_inside(Index node) {
    if (nodes_[node].is_leaf) return none;
    catalogue_.atoms.points.read(atom_, part_);
    const auto enters = [&](Int quarters) {
        for (size_t i = 0; i < dimension_; ++i) {
            const Int bottom = low(node)[i], top = high(node)[i];
            box_.low[i] = 0;
            box_.high[i] = top == highest ? infinity : bottom + (top - bottom) * quarters / 4;
        }
        return walker_.enter(part_, box_);
    };
    if (!enters(2) && !enters(3) && !enters(4)) {
        nodes_[node].is_leaf = true;
        return none;
    }
    std::iota(coordinates_.begin(), coordinates_.end(), 0);
    const auto side = [&](size_t i) { return std::pair(high(node)[i] - low(node)[i], i); };
    std::sort(coordinates_.begin(), coordinates_.end(),
              [&](size_t i, size_t j) { return side(i) < side(j); });
    for (size_t i : coordinates_) {
        if (part_[i] > low(node)[i]) walker_.push(part_, i, low(node)[i], box_);
        box_.high[i] = std::max<Int>(part_[i], low(node)[i]);
    }
    std::copy(part_.begin(), part_.end(), best_.begin());
    return add_split(node, best_.data(), none);
}

// The thickest slices come first, so that the thin ones get a raised bottom.
BoxTrees::Index BoxTrees::add_split(Index node, const Height* point, Index corner) {
    std::copy_n(low(node), 2 * dimension_, child_.begin());
    Height *bottom = child_.data(), *top = bottom + dimension_;
    std::iota(coordinates_.begin(), coordinates_.end(), 0);
    std::sort(coordinates_.begin(), coordinates_.end(), [&](size_t i, size_t j) {
        return std::pair(bottom[i] - point[i], i) < std::pair(bottom[j] - point[j], j);
    });
    const Index first = nodes_.size();
    for (size_t i : coordinates_) {
        if (point[i] <= bottom[i]) continue;
        const Height old_top = std::exchange(top[i], point[i] - 1);
        add_node(child_.data());
        top[i] = old_top;
        bottom[i] = point[i];
    }
    splits_.push_back({first, Index(nodes_.size()), corner, none});
    Index* link = &nodes_[node].split;
    while (*link != none) link = &splits_[*link].next;
    return *link = splits_.size() - 1;
}

BoxTrees::Index BoxTrees::add_node(const Height* box) {
    const size_t node = nodes_.size();
    boxes_.resize(2 * (node + 1) * dimension_);
    reaches_.resize((node + 1) * width_);
    std::copy_n(box, 2 * dimension_, &boxes_[2 * node * dimension_]);
    catalogue_.walls.reach(box, box + dimension_, &reaches_[node * width_]);
    nodes_.emplace_back();
    return node;
}

}  // namespace atomic_fibers
