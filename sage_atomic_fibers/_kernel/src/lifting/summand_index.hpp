// A list of fibers in which to look for a summand.
#pragma once

#include <optional>

#include "lifting/feature_index.hpp"
#include "lifting/geometry.hpp"

namespace atomic_fibers {

// Whether half of the memory limit would still be free after so many more bytes.
inline bool is_memory_plenty(Wide bytes) {
    return 2 * (bytes + memory_in_use()) <= Wide(memory_limit());
}

class SummandIndex {
public:
    explicit SummandIndex(const Geometry& geometry)
        : signatures(geometry.signature_length), features(geometry.feature_count()) {}

    size_t size() const { return signatures.size(); }

    void append(const Profile& profile) {
        signatures.append(profile.signature);
        features.append(profile.features);
    }

    // The first of the fibers in [first, end) whose profile lies below the given one and that
    // `accept` takes.
    template <class Accept>
    std::optional<size_t> first_below(const Profile& profile, size_t end, Condition& scratch,
                                      Accept accept, size_t first = 0) const {
        if (end == first) return std::nullopt;
        scratch.require_all(profile.features);
        size_t row = 0;
        const bool found =
            features.any_block(first, end, scratch, [&](size_t block, const Word* items) {
                return any_bit(items, FeatureIndex::block_words, [&](size_t item) {
                    row = block * FeatureIndex::block_size + item;
                    return signatures.is_at_most(row, profile.signature) && accept(row);
                });
            });
        return found ? std::optional(row) : std::nullopt;
    }

    // The first of the fibers in [first, end) that is a summand of the one the probe looks at.
    std::optional<size_t> first_summand(Probe& probe, size_t end, Condition& scratch,
                                        size_t first = 0) const {
        const auto confirms = [&](size_t row) { return probe.confirms(signatures, row); };
        return first_below(probe.profile, end, scratch, confirms, first);
    }

    // Whether a fiber in [first, end) is a summand of a member of the orbit other than the first.
    // Then an image of that fiber is a summand of the first.
    bool has_summand_of_an_image(const Vector<Point>& orbit, Probe& probe, size_t first, size_t end,
                                 Condition& scratch) const {
        return first < end && std::any_of(orbit.begin() + 1, orbit.end(), [&](const Point& key) {
                   probe.look_at(key);
                   return first_summand(probe, end, scratch, first).has_value();
               });
    }

    // About what one fiber takes, if its entries are small.
    static size_t bytes_each(const Geometry& geometry) {
        return geometry.signature_length + geometry.feature_count() / 8;
    }

    Table signatures;
    FeatureIndex features;
};

}  // namespace atomic_fibers
