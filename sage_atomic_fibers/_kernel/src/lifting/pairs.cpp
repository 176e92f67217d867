#include "lifting/pairs.hpp"

namespace atomic_fibers {

void Families::append(Vector<Point> more, Int grade) {
    std::sort(more.begin(), more.end());
    if (grade == 0) {
        // These are never added as a family. As summands, the small ones are quickest to confirm.
        std::stable_sort(more.begin(), more.end(), [](const Point& a, const Point& b) {
            return std::abs(a.back()) < std::abs(b.back());
        });
    }
    for (size_t i = 0; i < more.size(); ++i) {
        const Point& key = more[i];
        // The key of a projection is the beginning of the key.
        starts_family_.push_back(geometry_.exact || i == 0 ||
                                 !std::equal(key.begin(), key.end() - 1, more[i - 1].begin()));
        keys.append(key);
        grades.push_back(grade);
        heights.push_back(key.back());
    }
}

Vector<Point> Families::members(size_t row, const Symmetries* symmetries) const {
    Vector<Point> result;
    for (const size_t end = family_end(row); row < end; ++row) {
        Vector<Point> orbit = symmetries ? symmetries->orbit(keys[row]) : Vector<Point>{keys[row]};
        std::move(orbit.begin(), orbit.end(), std::back_inserter(result));
    }
    return result;
}

void Families::describe(size_t row, Probes& probes, Description& description) const {
    Point key = keys[row];
    probes.above->look_at(key);
    description.profile = probes.above->profile;
    if (starts_family(row)) {
        key.pop_back();
        probes.below->look_at(key);
        description.below = probes.below->profile;
    } else {
        description.below.signature.assign(below_.signature_length, 0);
        description.below.features.assign(words_for(below_.feature_count()), 0);
    }
}

void Seekers::describe(size_t row, Probes& probes, Description& description) const {
    Families::describe(row, probes, description);
    description.demands_below =
        starts_family(row) ? probes.below->demands() : description.below.features;
    if (geometry_.exact) {
        description.demands = probes.above->demands();
        description.profile.signature.clear();
        description.below.signature.clear();
    }
}

void Seekers::store(const Description& description) {
    signatures.append(description.profile.signature);
    signatures_below.append(description.below.signature);
    demands_.insert(demands_.end(), description.demands.begin(), description.demands.end());
    demands_below_.insert(demands_below_.end(), description.demands_below.begin(),
                          description.demands_below.end());
}

size_t Partners::bytes_each() const {
    return keys.columns() + 2 * sizeof(Int) + SummandIndex::bytes_each(geometry_) +
           SummandIndex::bytes_each(below_);
}

}  // namespace atomic_fibers
