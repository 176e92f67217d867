#include "lifting/completion.hpp"

namespace atomic_fibers {

Completion::Completion(const Geometry& geometry, const Vector<Point>& generators)
    : geometry_(geometry), walker_(*geometry.cosets.moves), keys_(geometry.cosets.dimension()),
      index_(geometry), unweighed_(keys_.columns()) {
    for (Point generator : generators) {
        unweighed_.append(generator);
        negate(generator);
        unweighed_.append(generator);
    }
}

Completion::Completion(const Geometry& geometry, Reader& reader) : Completion(geometry, {}) {
    keys_ = reader.table(keys_.columns());
    unweighed_ = reader.table(keys_.columns());
}

void Completion::save(Writer& writer) const {
    Table waiting = unweighed_;
    for (const Candidate& candidate : waiting_) waiting.append(candidate.second);
    writer.table(keys_);
    writer.table(waiting);
}

void Completion::offer(Point point) {
    const Cosets& cosets = geometry_.cosets;
    Point key = cosets.kernel.key(point);
    if (is_zero(key) || seen_.contains(key)) return;
    Reader::require(cosets.make_lightest(point, walker_));
    seen_.insert(key);
    waiting_.emplace(norm(point), std::move(key));
}

void Completion::run() {
    const std::unique_ptr<Probe> probe = geometry_.probe();
    Condition scratch;
    for (size_t row = 0; row < unweighed_.size(); ++row) offer(unweighed_[row]);
    unweighed_ = Table(keys_.columns());
    while (index_.size() < keys_.size()) {
        probe->look_at(keys_[index_.size()]);
        index_.append(probe->profile);
    }
    while (!waiting_.empty()) {
        // It stays in the queue until all that follows from it is there too.
        const auto candidate = waiting_.begin();
        const Point& key = candidate->second;
        const auto offer_with = [&](size_t row, Int sign) {
            tick();
            Point point = key;
            keys_.add_to(point, row, sign);
            offer(std::move(point));
        };
        probe->look_at(key);
        if (const auto summand = index_.first_summand(*probe, index_.size(), scratch)) {
            offer_with(*summand, -1);
        } else {
            for (size_t row = 0; row < keys_.size(); ++row) offer_with(row, 1);
            Point twice = key;
            add(twice, key.data());
            offer(std::move(twice));
            keys_.append(key);
            index_.append(probe->profile);
        }
        waiting_.erase(candidate);
        ++examined_;
        pause_point();
    }
}

}  // namespace atomic_fibers
