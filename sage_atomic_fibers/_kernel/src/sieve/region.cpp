#include "sieve/region.hpp"

#include <numeric>

namespace atomic_fibers {

Region::Region(const Fan& fan) : fan_(fan), width_(fan.columns.columns()) {
    for (size_t i = 0; i < fan.columns.size(); ++i) {
        if (fan.rank == 1) {
            width_[0] = std::max(width_[0], fan.columns[i][0]);
        } else {
            fan.columns.add_to(width_, i);
        }
    }
    depth_ = norm(width_);
    for (size_t i = 0; i < fan.rays.size(); ++i) {
        rays_.push_back({fan.rays[i], norm(fan.rays[i])});
        open_window(rays_.back(), 1);
    }
    find_bounds();
}

void Region::save(Writer& writer) const {
    for (const Ray& ray : rays_) writer.number(ray.is_closed ? ray.start : 0);
}

void Region::load(Reader& reader, Int degree) {
    for (Ray& ray : rays_) {
        const Int start = reader.number(0, degree);
        open_window(ray, start ? start : degree + 1);
        ray.is_closed = start > 0;
    }
    find_bounds();
}

void Region::open_window(Ray& ray, Int start) {
    ray.start = start;
    ray.is_blank = true;
    ray.corner = ray.heights;
    for (Int& height : ray.corner) {
        height = checked((Wide(height) * start + ray.degree - 1) / ray.degree);
    }
}

// A point of a cone is a combination of `rank` of its rays, and of no interest once the component
// along a closed ray reaches that ray's corner.
void Region::find_bounds() {
    Vector<Point> bounds;
    for (const Vector<size_t>& cone : fan_.cones) {
        const bool is_closed =
            std::all_of(cone.begin(), cone.end(), [&](size_t i) { return rays_[i].is_closed; });
        Point bound(width_.size());
        for (size_t facet = 0; facet < bound.size(); ++facet) {
            Vector<Int> parts;
            for (size_t i : cone) {
                const Ray& ray = rays_[i];
                parts.push_back(ray.is_closed || !ray.heights[facet] ? ray.corner[facet]
                                                                     : infinity);
            }
            std::sort(parts.rbegin(), parts.rend());
            parts.resize(fan_.rank);
            const Wide sum = std::accumulate(parts.begin(), parts.end(), Wide(0));
            bound[facet] = Int(std::clamp<Wide>(sum, is_closed ? 0 : width_[facet], infinity));
        }
        bounds.push_back(std::move(bound));
    }
    std::sort(bounds.rbegin(), bounds.rend());
    bounds_.clear();
    for (const Point& bound : bounds) {
        if (!contains(bound)) bounds_.push_back(bound);
    }
}

bool Region::contains(const Point& heights) const {
    return std::any_of(bounds_.begin(), bounds_.end(), [&](const Point& bound) {
        return std::equal(heights.begin(), heights.end(), bound.begin(), std::less_equal<Int>());
    });
}

void Region::observe(const Int* heights, Int degree, const Witnesses& witnesses) {
    for (Ray& ray : rays_) {
        bool is_inside = !ray.is_closed && degree >= ray.start;
        for (size_t facet = 0; is_inside && facet < width_.size(); ++facet) {
            is_inside = Word(heights[facet] - ray.corner[facet]) < Word(width_[facet]);
        }
        if (!is_inside) continue;
        const Word* summands = witnesses.summands();
        if (std::exchange(ray.is_blank, false)) {
            ray.shared.assign(summands, summands + witnesses.words());
        }
        ray.shared.resize(witnesses.words());
        Word left = 0;
        for (size_t i = 0; i < ray.shared.size(); ++i) left |= ray.shared[i] &= summands[i];
        if (!left) open_window(ray, degree + 1);
    }
}

void Region::reach(Int degree) {
    bool changed = false;
    for (Ray& ray : rays_) {
        if (ray.is_closed || ray.is_blank || degree < ray.start + depth_) continue;
        changed = ray.is_closed = true;
    }
    if (changed) find_bounds();
}

}  // namespace atomic_fibers
