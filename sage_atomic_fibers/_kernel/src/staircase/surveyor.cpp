#include "staircase/surveyor.hpp"

namespace atomic_fibers {
namespace {

// Trying to close a sector costs about as much as examining a few fibers.
constexpr Int small_volume = 32;

// The boxes that a try may look at. They grow without bound, so that every try succeeds at last
// if it can.
Int budget_at(Int layer) { return 512 + layer; }

}  // namespace

Surveyor::Surveyor(const Sectors& sectors, const Catalogue& catalogue, const Cosets& cosets,
                   const DominatedPoints& dominated)
    : sectors_(sectors), catalogue_(catalogue), examiner_(catalogue, cosets, dominated),
      tour_(sectors), lowest_(catalogue.walls.width()), greatest_(lowest_),
      greatest_later_(lowest_) {}

Survey Surveyor::survey(const Sector& whole, Layers layers) {
    Survey result;
    for (Vector<Sector> waiting = {whole}; !waiting.empty();) {
        tick();
        Sector sector = std::move(waiting.back());
        waiting.pop_back();
        if (!sectors_.find_heights(sector, layers.first, lowest_, greatest_)) continue;
        if (examiner_.is_covered(lowest_, greatest_, budget_at(layers.first))) continue;
        if (sectors_.volume(sector, layers) > small_volume) {
            if (auto upper = sectors_.halve(sector, layers.end)) {
                waiting.push_back(std::move(*upper));
                waiting.push_back(std::move(sector));
                continue;
            }
        }
        visit(sector, layers, result);
        result.open.push_back(std::move(sector));
    }
    return result;
}

void Surveyor::visit(const Sector& sector, Layers layers, Survey& result) {
    if (!sectors_.find_heights(sector, layers.end, lowest_, greatest_later_)) {
        std::fill(greatest_later_.begin(), greatest_later_.end(), highest);
    }
    for (size_t wall = 0; wall < greatest_.size(); ++wall) {
        greatest_[wall] = std::max(greatest_[wall], greatest_later_[wall]);
    }
    examiner_.focus(greatest_);
    Suspect& suspect = examiner_.suspect;
    // A fiber that is no atom has one of at most half its degree as a summand.
    const size_t end = count_up_to(catalogue_.degrees, sectors_.degree_of(layers.end - 1) / 2);
    for (Int layer = layers.first; layer < layers.end; ++layer) {
        tick();
        tour_.visit_layer(sector, layer, suspect.heights, suspect.point, [&] {
            ++result.examined;
            if (examiner_.is_atom(end)) result.atoms.push_back(suspect.point);
        });
    }
}

}  // namespace atomic_fibers
