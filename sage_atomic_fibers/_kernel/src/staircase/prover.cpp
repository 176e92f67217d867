#include "staircase/prover.hpp"

namespace atomic_fibers {
namespace {

// A sector is halved if it has more fibers to list. That spares the checker some of these, but
// costs it another tree of boxes, and the trees are longer at later layers.
Int small_volume(Int layer) { return std::clamp<Int>(layer / 2, 8, 32); }

constexpr Int thinness = 4;        // a sector is cut no finer than this part of a step
constexpr Int most_layers = 1024;  // of a region whose fibers are listed

Table rows_of(const Vector<Trade>& trades, size_t dimension) {
    Table result(dimension + 2);
    for (const Trade& trade : trades) {
        Point row(trade.given.begin(), trade.given.end());
        row.insert(row.end(), {Int(trade.target), Int(trade.units)});
        result.append(row);
    }
    return result;
}

}  // namespace

Prover::Prover(Arrangement arrangement, const Table& atoms)
    : setting_(std::move(arrangement)), sectors_(setting_, largest), atoms_(setting_.label_size()),
      groundwork_(setting_, atoms_), tour_(sectors_), lowest_(setting_.width()),
      greatest_(lowest_) {
    groundwork_.prepare();
    Walker walker(*groundwork_.fibers->moves);
    for (size_t i = 0; i < atoms.size(); ++i) {
        Point label = atoms[i], point(label.begin(), label.begin() + setting_.dimension());
        groundwork_.fibers->make_lightest(point, walker);
        std::copy(point.begin(), point.end(), label.begin());
        atoms_.append(label, norm(point));
        numbers_.emplace_back(point, i);
    }
    std::sort(numbers_.begin(), numbers_.end());
    groundwork_.prepare();
    examiner_.emplace(groundwork_);
    for (Sector& sector : sectors_.whole_charts()) waiting_.push_back({std::move(sector), 1});
    std::reverse(waiting_.begin(), waiting_.end());
}

Table Prover::trades(bool of_monoid) const {
    if (!of_monoid) {
        const Moves& moves = *groundwork_.fibers->moves;
        return rows_of(minimal_trades(setting_, moves), setting_.matrix.dimension());
    }
    if (!groundwork_.factorizations) return Table();
    Arrangement generators;
    generators.kernel = setting_.relations;
    generators.sign_free = Flags(setting_.generator_count());
    generators.walls = setting_.monoid_walls;
    const Moves& moves = *groundwork_.factorizations->moves;
    return rows_of(minimal_trades(Setting(generators), moves), setting_.generator_count());
}

std::string Prover::next_lines() {
    while (!waiting_.empty() && proof_.text.size() < 1 << 16) {
        tick();
        Region region = std::move(waiting_.back());
        waiting_.pop_back();
        write(std::move(region));
    }
    return std::exchange(proof_.text, {});
}

void Prover::write(Region region) {
    auto& [sector, layer] = region;
    sectors_.find_heights(sector, layer, lowest_, greatest_);
    if (write_if_empty()) return;
    const size_t atom = examiner_->find_common_summand(lowest_, greatest_, layer);
    if (atom != Examiner::none) {
        ++regions;
        proof_.write("closed", {Int(atom)});
        return examiner_->write_trees(atom, proof_);
    }
    const Layers layers = {layer, layer + std::clamp<Int>(layer / 16, 1, most_layers)};
    if (layers.end >= highest) too_high();
    if (sectors_.volume(sector, layers) > small_volume(layer)) {
        if (auto upper = sectors_.halve(sector, thinness * layers.end)) {
            const auto [low, _] =
                std::mismatch(upper->low.begin(), upper->low.end(), sector.low.begin());
            proof_.write("cut", {low - upper->low.begin() + 1, *low});
            waiting_.push_back({std::move(*upper), layer});
            return waiting_.push_back(std::move(region));
        }
    }
    proof_.write("cut", {0, layers.end});
    write_fibers(sector, layers);
    waiting_.push_back({std::move(sector), layers.end});
}

// A wall that is positive on the sector, and on no column or on no generator.
bool Prover::write_if_empty() {
    const std::optional<size_t> wall = sectors_.wall_beyond(lowest_);
    if (!wall) return false;
    const size_t width = setting_.matrix.width();
    ++regions;
    proof_.write("empty", {*wall >= width, Int(*wall >= width ? *wall - width : *wall)});
    return true;
}

void Prover::write_fibers(const Sector& sector, Layers layers) {
    sectors_.widen_heights(sector, layers.end, lowest_, greatest_);
    examiner_->focus(lowest_, greatest_);
    Suspect& suspect = examiner_->suspect;
    Point summands;
    tour_.visit_all(sector, layers, suspect.heights, [&] {
        ++fibers;
        suspect.forget_residues();
        suspect.set_label(tour_.label());
        const size_t atom = examiner_->find_summand(atoms_.size());
        if (atom == Examiner::empty) return;
        if (atom != Examiner::none) return summands.push_back(atom);
        const auto own =
            std::lower_bound(numbers_.begin(), numbers_.end(), std::pair(suspect.point, Int(0)));
        if (own == numbers_.end() || own->first != suspect.point) {
            throw std::logic_error("the list of atoms is incomplete");
        }
        summands.push_back(own->second);
    });
    ++regions;
    proof_.write("listed", summands);
}

}  // namespace atomic_fibers
