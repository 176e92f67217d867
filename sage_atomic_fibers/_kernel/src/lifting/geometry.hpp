// How a completion sees fibers: through numbers that add up when fibers do.
#pragma once

#include "lattices/cosets.hpp"

namespace atomic_fibers {

// What is known of one non-empty fiber. If g is a summand of b, then g's signature is at most
// b's, and g has every feature that b has.
struct Profile {
    Point signature;
    Bits features;
};

// One thread's view of one fiber at a time.
class Probe {
public:
    virtual ~Probe() = default;

    // Look at the fiber with this key. If `hinted`, the signature already holds a sum or
    // difference of signatures of fibers that add up to it.
    virtual void look_at(const Point& key, bool hinted = false) = 0;

    // Whether a fiber whose profile lies below the present one is a summand.
    virtual bool confirms(const Table& signatures, size_t row) = 0;

    // Two fibers are *compatible* when both occur in a decomposition of a third. A fiber that is
    // compatible with the present one has one of these features in each group that they meet.
    virtual Bits demands() = 0;

    // False only if two fibers are not compatible; true only if their weights add up.
    virtual bool may_be_compatible(const Point& signature, const Table& signatures, size_t row) = 0;

    Profile profile;
};

class Geometry {
public:
    virtual ~Geometry() = default;
    virtual std::unique_ptr<Probe> probe() const = 0;

    size_t feature_count() const { return group_of.size(); }

    const Cosets cosets;
    size_t signature_length = 0;
    Vector<std::uint32_t> group_of;  // for each feature

    // In an exact geometry, the sum of two fibers of which one meets the other's demands is a
    // fiber. If their projections are compatible, the demands from `first_new_feature` on decide.
    bool exact = false;
    size_t first_new_feature = 0;

protected:
    explicit Geometry(Cosets cosets_) : cosets(std::move(cosets_)) {}
};

// For any lattice: the signature lists the optimal points for several term orders.
std::unique_ptr<Geometry> term_order_geometry(Cosets cosets);

// For a unimodular lattice: the signature lists the optimal values for costs that the
// `cocircuits`, the Graver basis of the orthogonal lattice, define. They may have more
// coordinates than the cosets.
std::unique_ptr<Geometry> unimodular_geometry(Cosets cosets, const Table& cocircuits);

}  // namespace atomic_fibers
