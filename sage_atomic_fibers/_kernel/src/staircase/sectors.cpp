#include "staircase/sectors.hpp"

namespace atomic_fibers {
namespace {

constexpr int precision = Sector::precision;

Int greatest_entry(const Point& form) {
    return std::max<Int>(*std::max_element(form.begin(), form.end()), 0);
}

}  // namespace

Sectors::Sectors(const Arrangement& arrangement, const Walls& walls, Int max_weight)
    : walls_(walls) {
    for (size_t j = 0; j < arrangement.steps.size(); ++j) {
        steps_.push_back(arrangement.steps[j]);
        step_heights_.emplace_back();
        for (size_t wall = 0; wall < walls.size(); ++wall) {
            step_heights_[j].push_back(dot(walls[wall], steps_[j]));
            if (std::abs(step_heights_[j].back()) >= highest) too_high();
        }
        lengths_.push_back(norm(step_heights_[j]));
    }
    const auto ceiling = [&](const Point& form) {
        return Int(std::min<Wide>(Wide(greatest_entry(form)) * max_weight, largest));
    };
    for (size_t wall = 0; wall < walls.size(); ++wall) ceilings_.push_back(ceiling(walls[wall]));
    unit_ = dot(walls.degrees, steps_[0]);
    last_layer_ = ceiling(walls.degrees) / unit_;
}

Int Sectors::volume(const Sector& sector, Layers layers) const {
    Wide result = Wide(layers.end - layers.first) << 10;
    for (size_t j = 0; j < slope_count(); ++j) {
        const Wide side = Wide(sector.high[j] - sector.low[j]) * layers.end >> (precision - 10);
        result = std::min<Wide>(result * std::min<Wide>(side, largest) >> 10, largest);
    }
    return Int(result >> 10);
}

std::optional<Sector> Sectors::halve(Sector& sector, Int layer) const {
    Wide longest = 0;
    size_t chosen = 0;
    for (size_t j = 0; j < slope_count(); ++j) {
        const Wide side = sector.high[j] - sector.low[j];
        if (side * layer <= Wide(1) << precision || side * lengths_[j + 1] <= longest) continue;
        longest = side * lengths_[j + 1];
        chosen = j;
    }
    if (longest == 0) return std::nullopt;
    Sector upper = sector;
    upper.low[chosen] = sector.high[chosen] = (sector.low[chosen] + sector.high[chosen]) / 2;
    return upper;
}

bool Sectors::find_heights(const Sector& sector, Int layer, Heights& lowest,
                           Heights& greatest) const {
    if (layer > last_layer_) return false;
    for (size_t wall = 0; wall < walls_.size(); ++wall) {
        Wide low = step_heights_[0][wall] * (Wide(1) << precision), high = low;
        for (size_t j = 0; j < slope_count(); ++j) {
            const Wide height = step_heights_[j + 1][wall];
            low += height * (height > 0 ? sector.low[j] : sector.high[j]);
            high += height * (height > 0 ? sector.high[j] : sector.low[j]);
        }
        if (low * layer > Wide(ceilings_[wall]) << precision) return false;
        lowest[wall] = clamped(low * layer >> precision);
        greatest[wall] = clamped(high * layer >> precision);
    }
    return true;
}

bool Sectors::Tour::find_ranges(const Sector& sector, Int layer) {
    const auto rounded_up = [&](Int slope) { return Int(-(-Wide(slope) * layer >> precision)); };
    first_[0] = last_[0] = layer;
    for (size_t j = 1; j < first_.size(); ++j) {
        first_[j] = rounded_up(sector.low[j - 1]);
        last_[j] = rounded_up(sector.high[j - 1]) - 1;
        if (last_[j] < first_[j]) return false;
    }
    std::copy(first_.begin(), first_.end(), coefficients_.begin());
    return true;
}

// Write the first fiber of interest on the line, and return how many there are. The ceilings of
// the facets' outer sides are 0, so all of them lie in the cone.
Int Sectors::Tour::start_line(Heights& heights) {
    const size_t inner = sectors_.slope_count();
    const Point& along = sectors_.step_heights_[inner];
    Int first = first_[inner], last = last_[inner];
    for (size_t wall = 0; wall < line_heights_.size(); ++wall) {
        Wide sum = 0;
        for (size_t j = 0; j < inner; ++j) {
            sum += Wide(coefficients_[j]) * sectors_.step_heights_[j][wall];
        }
        line_heights_[wall] = checked(sum);
        const Int room = sectors_.ceilings_[wall] - line_heights_[wall], step = along[wall];
        if (Wide(step) * (step > 0 ? last : first) <= room) continue;
        if (step > 0) last = floor_quotient(room, step);
        if (step < 0) first = -floor_quotient(room, -step);
        if (step == 0 || first > last) return 0;
    }
    for (size_t wall = 0; wall < line_heights_.size(); ++wall) {
        heights[wall] = Height(line_heights_[wall] + Wide(first) * along[wall]);
    }
    coefficients_[inner] = first;
    std::fill(start_.begin(), start_.end(), 0);
    for (size_t j = 0; j <= inner; ++j) add(start_, sectors_.steps_[j].data(), coefficients_[j]);
    return last - first + 1;
}

bool Sectors::Tour::next_line() {
    for (size_t j = sectors_.slope_count(); j-- > 1;) {
        if (coefficients_[j]++ < last_[j]) return true;
        coefficients_[j] = first_[j];
    }
    return false;
}

}  // namespace atomic_fibers
