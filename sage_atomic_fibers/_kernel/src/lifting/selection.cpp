#include "lifting/selection.hpp"

namespace atomic_fibers {

Selection::Selection(const Geometry& geometry, const Table& candidates, Int max_weight,
                     bool only_atoms)
    : geometry_(geometry), symmetries_(geometry.cosets.kernel, {}), max_weight_(max_weight),
      only_atoms_(only_atoms), weights_(candidates.size()), atoms_(candidates.columns()),
      summands_(candidates.columns()), index_(geometry) {
    for (size_t row = 0; row < candidates.size(); ++row) {
        tick();
        points_.push_back(candidates[row]);
    }
}

Selection::Selection(const Geometry& geometry, const Orbits& candidates, Symmetries symmetries,
                     Int max_weight, bool only_atoms)
    : Selection(geometry, candidates.leaders, max_weight, only_atoms) {
    symmetries_ = std::move(symmetries);
    sizes_ = candidates.sizes;
}

void Selection::weigh() {
    PerWorker<Walker> walkers([&] { return std::make_unique<Walker>(*geometry_.cosets.moves); });
    for_each(weighed_, points_.size(), [&](size_t worker, size_t i) {
        Point point = points_[i];
        const bool exists = geometry_.cosets.make_lightest(point, walkers[worker]);
        weights_[i] = exists ? norm(point) : infinity;
        std::copy(point.begin(), point.end(), points_[i].begin());
    });
    Vector<size_t> order;
    for (size_t i = 0; i < points_.size(); ++i) {
        if (weights_[i] <= max_weight_) order.push_back(i);
    }
    std::sort(order.begin(), order.end(), [&](size_t i, size_t j) {
        tick();
        return std::tie(weights_[i], points_[i]) < std::tie(weights_[j], points_[j]);
    });
    order_ = std::move(order);
}

void Selection::add_summands(Int max_weight) {
    for (; indexed_ < count_up_to(atoms_.weights, max_weight); ++indexed_) {
        const size_t rows = summands_.size();
        if (rows < first_folded_ && !symmetries_.is_trivial() &&
            !is_memory_plenty(Wide(rows - index_.size()) * SummandIndex::bytes_each(geometry_))) {
            first_folded_ = rows;
        }
        const Point point = atoms_.points[indexed_];
        for (const Point& key :
             rows < first_folded_ ? symmetries_.orbit(point) : Vector<Point>{point}) {
            summands_.append(key, atoms_.weights[indexed_]);
        }
    }
}

// A fiber that is not an atom has an atom of at most half its weight as a summand. So all fibers
// below twice the least weight that is still open can be tested at once.
void Selection::test_batch() {
    struct Tools {
        std::unique_ptr<Probe> probe;
        Condition scratch;
    };
    PerWorker<Tools> tools([&] { return std::make_unique<Tools>(Tools{geometry_.probe(), {}}); });
    if (batch_end_ == accepted_) {
        const Int least = weights_[order_[accepted_]];
        do ++batch_end_;
        while (batch_end_ < order_.size() && weights_[order_[batch_end_]] < 2 * least);
    }
    Int heaviest = 0;
    for (size_t position = tested_; position < batch_end_; ++position) {
        const Int weight = weights_[order_[position]];
        if (weight != infinity) heaviest = std::max(heaviest, weight);
    }
    add_summands(heaviest / 2);
    make_and_store<Profile>(
        index_.size(), summands_.size(),
        [&](size_t worker, size_t row, Profile& profile) {
            Probe& probe = *tools[worker].probe;
            probe.look_at(summands_.points[row]);
            profile = probe.profile;
        },
        [&](const Profile& profile) { index_.append(profile); });
    for_each(tested_, batch_end_, [&](size_t worker, size_t position) {
        const size_t i = order_[position];
        if (weights_[i] == infinity) return;
        auto& [probe, scratch] = tools[worker];
        probe->look_at(points_[i]);
        const size_t end = count_up_to(summands_.weights, weights_[i] / 2);
        if (index_.first_summand(*probe, end, scratch) ||
            (first_folded_ < end && index_.has_summand_of_an_image(symmetries_.orbit(points_[i]),
                                                                   *probe, first_folded_, end,
                                                                   scratch))) {
            weights_[i] = infinity;
        }
    });
}

void Selection::run() {
    if (order_.empty()) weigh();
    while (accepted_ < order_.size()) {
        if (only_atoms_) {
            batch_end_ = order_.size();
        } else {
            test_batch();
        }
        for (; accepted_ < batch_end_; ++accepted_) {
            const size_t i = order_[accepted_];
            if (weights_[i] == infinity) continue;
            atoms_.append(points_[i], weights_[i]);
            atom_count_ += sizes_.empty() ? 1 : sizes_[i];
        }
    }
}

}  // namespace atomic_fibers
