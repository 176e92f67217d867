#include "lifting/lifting.hpp"

namespace atomic_fibers {

struct Lifting::Tools {
    Tools(const Geometry& below, const Geometry& geometry)
        : probe_below(below.probe()), probe(geometry.probe()), key(geometry.cosets.dimension()),
          first_key(key) {}

    std::unique_ptr<Probe> probe_below, probe;
    Point key, first_key;
    Condition compatible, settled, scratch;
    size_t examined = 0;
};

Lifting::Lifting(const Geometry& below, const Atoms& atoms_below, const Geometry& geometry,
                 Lattice allowed, Int max_grade, Reader* reader)
    : below_(below), geometry_(geometry), atoms_below_(atoms_below), allowed_(std::move(allowed)),
      max_grade_(max_grade), symmetries_(geometry.cosets, allowed_), keys_(allowed_.dimension()),
      index_(geometry), index_below_(below), found_(allowed_.dimension()) {
    if (reader) {
        load(*reader);
    } else {
        Point step(allowed_.dimension());
        step.back() = allowed_.last_step();
        completion_ = std::make_unique<Completion>(geometry, Vector<Point>{step});
    }
}

void Lifting::save(Writer& writer) const {
    writer.number(grade_);
    if (grade_ == 0) return completion_->save(writer);
    const auto write_orbits = [&](const Vector<Leader>& leaders) {
        writer.number(leaders.size());
        for (const Leader& leader : leaders) writer.number(leader.orbit_end - leader.row);
    };
    writer.table(keys_);
    writer.numbers(grades_);
    write_orbits(leaders_);
    writer.table(found_);
    write_orbits(found_leaders_);
    writer.number(cursor_);
}

void Lifting::load(Reader& reader) {
    grade_ = reader.number(0, infinity);
    Reader::require(grade_ <= largest || grade_ == infinity);
    if (grade_ == 0) {
        completion_ = std::make_unique<Completion>(geometry_, reader);
        return;
    }
    const auto read_orbits = [&](size_t row, size_t end) {
        Vector<Leader> leaders(reader.count());
        for (Leader& leader : leaders) {
            leader = {row, row + reader.number(1, end - row)};
            row = leader.orbit_end;
        }
        Reader::require(row == end);
        return leaders;
    };
    keys_ = reader.table(keys_.columns());
    grades_ = reader.sorted_numbers(keys_.size());
    Reader::require(grades_.empty() || grades_.back() < grade_);
    leaders_ = read_orbits(count_up_to(grades_, 0), keys_.size());
    found_ = reader.table(keys_.columns());
    found_leaders_ = read_orbits(0, found_.size());
    for (size_t row = 0; row < found_.size(); ++row) found_set_.insert(found_[row]);
    cursor_ = reader.number(0);
}

void Lifting::run() {
    if (grade_ == 0) complete_grade_zero();
    PerWorker<Tools> tools([&] { return std::make_unique<Tools>(below_, geometry_); });
    while (grade_ != infinity) {
        index_atoms(tools);
        try {
            complete_grade(tools);
        } catch (const Cancelled&) {
            seen_.clear();  // some of them were not examined to the end
            throw;
        }
        close_grade();
        pause_point();
    }
}

void Lifting::complete_grade_zero() {
    if (!selection_) {
        completion_->run();
        selection_ = std::make_unique<Selection>(geometry_, completion_->keys(), largest, false);
    }
    selection_->run();
    const Table& points = selection_->atoms().points;
    for (size_t row = 0; row < points.size(); ++row) {
        found_.append(geometry_.cosets.kernel.key(points[row]));
    }
    examined_ = completion_->examined();
    completion_.reset();
    selection_.reset();
    close_grade();
}

void Lifting::close_grade() {
    const size_t start = keys_.size();
    for (size_t row = 0; row < found_.size(); ++row) keys_.append(found_[row]);
    grades_.resize(keys_.size(), grade_);
    for (auto [row, end] : found_leaders_) leaders_.push_back({start + row, start + end});
    found_ = Table(keys_.columns());
    found_leaders_.clear();
    found_set_.clear();
    seen_.clear();
    cursor_ = 0;
    grade_ = next_grade();
}

// The least higher grade of a lifted atom or of a sum of two atoms.
Int Lifting::next_grade() const {
    const Vector<Int>& weights = atoms_below_.weights;
    const size_t lifted = count_up_to(weights, grade_);
    Int next = lifted < weights.size() ? weights[lifted] : infinity;
    for (size_t row = count_up_to(grades_, 0); row < grades_.size() && next > grade_ + 1;
         row = count_up_to(grades_, grades_[row])) {
        const size_t partner = count_up_to(grades_, grade_ - grades_[row]);
        if (partner < grades_.size() && grades_[partner] > 0) {
            next = std::min(next, checked(grades_[row] + grades_[partner]));
        }
    }
    return next <= max_grade_ ? next : infinity;
}

void Lifting::index_atoms(PerWorker<Tools>& tools) {
    struct Entry {
        Profile profile, below;
        Bits demands, demands_below;  // empty unless the atom is a leader
    };
    const auto leads = [&](size_t row) {
        const auto is_before = [&](const Leader& leader) { return leader.row < row; };
        const auto next = std::partition_point(leaders_.begin(), leaders_.end(), is_before);
        return next != leaders_.end() && next->row == row;
    };
    const auto make = [&](size_t worker, size_t row, Entry& entry) {
        Probe &probe = *tools[worker].probe, &below = *tools[worker].probe_below;
        Point key = keys_[row];
        probe.look_at(key);
        key.pop_back();
        below.look_at(key);
        entry.profile = probe.profile;
        entry.below = below.profile;
        const bool is_leader = leads(row);
        entry.demands = is_leader && geometry_.exact ? probe.demands() : Bits();
        entry.demands_below = is_leader ? below.demands() : Bits();
    };
    make_and_store<Entry>(index_.size(), keys_.size(), make, [&](const Entry& entry) {
        index_.append(entry.profile);
        index_below_.append(entry.below);
        demands_.insert(demands_.end(), entry.demands.begin(), entry.demands.end());
        demands_below_.insert(demands_below_.end(), entry.demands_below.begin(),
                              entry.demands_below.end());
    });
}

void Lifting::complete_grade(PerWorker<Tools>& tools) {
    const size_t first_lifted = count_up_to(atoms_below_.weights, grade_ - 1);
    const size_t lifted = count_up_to(atoms_below_.weights, grade_) - first_lifted;
    // The heavier atom of a pair is the leader.
    const auto is_light = [&](const Leader& leader) { return 2 * grades_[leader.row] < grade_; };
    const size_t first_leader =
        std::partition_point(leaders_.begin(), leaders_.end(), is_light) - leaders_.begin();
    const size_t fixed = lifted + leaders_.size() - first_leader;
    while (cursor_ < fixed + found_leaders_.size()) {
        for_each(cursor_, fixed + found_leaders_.size(), [&](size_t worker, size_t item) {
            Tools& mine = tools[worker];
            if (item < lifted) {
                mine.key = allowed_.lift(atoms_below_.points[first_lifted + item]);
                geometry_.cosets.kernel.reduce(mine.key);
                if (seen_.insert(mine.key)) examine(mine, false);
            } else if (item < fixed) {
                pair_leader(first_leader + item - lifted, mine);
            } else {
                std::unique_lock lock(found_mutex_);
                found_.read(found_leaders_[item - fixed].row, mine.first_key);
                lock.unlock();
                pair_with_grade_zero(mine.first_key, mine);
            }
            if (mine.examined) examined_ += std::exchange(mine.examined, 0);
        });
        pause_point();
    }
}

// Call `action(row)` for the atoms in [first, end) that pass `tools.compatible`, except those
// whose sum with the fiber that has these demands is known to be a fiber.
template <class Action>
void Lifting::for_each_partner(size_t first, size_t end, const Word* demands, Tools& tools,
                               Action action) {
    constexpr size_t words = FeatureIndex::block_words;
    bool prepared = false;
    index_below_.features.any_block(first, end, tools.compatible, [&](size_t block, Word* items) {
        if (geometry_.exact) {
            if (!std::exchange(prepared, true)) {
                tools.settled.require_one_of_each(demands, geometry_.group_of,
                                                  geometry_.first_new_feature);
            }
            Word settled[words];
            std::copy_n(items, words, settled);
            if (index_.features.filter(block, tools.settled, settled)) {
                for (size_t i = 0; i < words; ++i) items[i] &= ~settled[i];
            }
        }
        for_each_bit(items, words,
                     [&](size_t item) { action(block * FeatureIndex::block_size + item); });
        return false;
    });
}

void Lifting::pair_leader(size_t leader, Tools& tools) {
    const size_t row = leaders_[leader].row;
    const Int partner_grade = grade_ - grades_[row];
    const size_t first = count_up_to(grades_, partner_grade - 1);
    const size_t end = std::min(count_up_to(grades_, partner_grade), leaders_[leader].orbit_end);
    if (first >= end) return;
    tools.compatible.require_one_of_each(
        demands_below_.data() + leader * words_for(below_.feature_count()), below_.group_of);
    const Word* demands =
        geometry_.exact ? demands_.data() + leader * words_for(geometry_.feature_count()) : nullptr;
    keys_.read(row, tools.first_key);
    for_each_partner(first, end, demands, tools, [&](size_t partner) {
        tick();
        if (!tools.probe_below->may_be_compatible(index_below_.signatures, row, partner)) return;
        tools.key = tools.first_key;
        keys_.add_to(tools.key, partner);
        geometry_.cosets.kernel.reduce(tools.key);
        if (!seen_.insert(tools.key)) return;
        if (!geometry_.exact) {
            index_.signatures.read(row, tools.probe->profile.signature);
            index_.signatures.add_to(tools.probe->profile.signature, partner);
        }
        examine(tools, !geometry_.exact);
    });
}

void Lifting::pair_with_grade_zero(const Point& key, Tools& tools) {
    const size_t end = count_up_to(grades_, 0);
    if (end == 0) return;
    tools.probe->look_at(key);
    const Point signature = tools.probe->profile.signature;
    const Bits demands = geometry_.exact ? tools.probe->demands() : Bits();
    tools.compatible.require_all({});
    for_each_partner(0, end, demands.data(), tools, [&](size_t partner) {
        tick();
        tools.key = key;
        keys_.add_to(tools.key, partner);
        geometry_.cosets.kernel.reduce(tools.key);
        if (!seen_.insert(tools.key)) return;
        tools.probe->profile.signature = signature;
        index_.signatures.add_to(tools.probe->profile.signature, partner);
        examine(tools, true);
    });
}

// Make sure that the fiber of `tools.key`, which has the present grade, is a sum of atoms.
void Lifting::examine(Tools& tools, bool hinted) {
    Probe& probe = *tools.probe;
    const size_t end = count_up_to(grades_, grade_ / 2);
    for (;; hinted = true) {
        ++tools.examined;
        probe.look_at(tools.key, hinted);
        const auto summand = index_.first_summand(probe, end, tools.scratch);
        if (!summand) return accept(tools.key);
        if (grades_[*summand] > 0) return;  // both parts have lower grades, which are complete
        keys_.add_to(tools.key, *summand, -1);
        geometry_.cosets.kernel.reduce(tools.key);
        if (!seen_.insert(tools.key)) return;
        index_.signatures.add_to(probe.profile.signature, *summand, -1);
    }
}

void Lifting::accept(const Point& key) {
    const Vector<Point> orbit = symmetries_.orbit(key);
    for (size_t i = 1; i < orbit.size(); ++i) seen_.insert(orbit[i]);
    std::lock_guard lock(found_mutex_);
    if (found_set_.contains(key)) return;
    const size_t row = found_.size();
    for (const Point& member : orbit) {
        if (found_set_.insert(member)) found_.append(member);
    }
    found_leaders_.push_back({row, found_.size()});
}

}  // namespace atomic_fibers
