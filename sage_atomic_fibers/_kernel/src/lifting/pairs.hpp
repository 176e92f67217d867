// The two sides of the pairs of atoms that a lifting step adds.
//
// Whether two atoms are compatible depends on their projections alone. So atoms with one
// projection, a *family*, stand next to each other, and the first answers for all. In an exact
// geometry each pair is judged at the upper level too, and every atom is a family of its own.
#pragma once

#include "lifting/summand_index.hpp"
#include "lifting/symmetry.hpp"

namespace atomic_fibers {

// One thread's view of both levels.
struct Probes {
    Probes(const Geometry& below_, const Geometry& geometry)
        : below(below_.probe()), above(geometry.probe()) {}

    std::unique_ptr<Probe> below, above;
};

// What a pair needs to know of one atom.
struct Description {
    Profile profile, below;
    Bits demands, demands_below;
};

// Keys of atoms, by increasing grade and in families.
class Families {
public:
    Families(const Geometry& below, const Geometry& geometry)
        : keys(geometry.cosets.dimension()), below_(below), geometry_(geometry) {}

    size_t size() const { return keys.size(); }

    // Sort the keys, and put them at the end.
    void append(Vector<Point> more, Int grade);

    bool starts_family(size_t row) const { return starts_family_[row]; }
    size_t family_end(size_t row) const {
        while (++row < size() && !starts_family_[row]) continue;
        return row;
    }

    // The keys of the family that starts in this row; with symmetries, of all its orbits.
    Vector<Point> members(size_t row, const Symmetries* symmetries) const;

    Table keys;
    Vector<Int> grades;
    Vector<Int> heights;  // the last entries of the keys; they rise in a family of positive grade

protected:
    // Fill in the profiles. Below, only the first of a family gets a true one.
    void describe(size_t row, Probes& probes, Description& description) const;

    const Geometry &below_, &geometry_;

private:
    Flags starts_family_;
};

// The atoms that seek partners, with what they demand of them.
class Seekers : public Families {
public:
    Seekers(const Geometry& below, const Geometry& geometry)
        : Families(below, geometry), signatures(geometry.exact ? 0 : geometry.signature_length),
          signatures_below(geometry.exact ? 0 : below.signature_length) {}

    size_t described() const { return signatures.size(); }
    void describe(size_t row, Probes& probes, Description& description) const;
    void store(const Description& description);

    const Word* demands(size_t row) const {
        return geometry_.exact ? demands_.data() + row * words_for(geometry_.feature_count())
                               : nullptr;
    }
    const Word* demands_below(size_t row) const {
        return demands_below_.data() + row * words_for(below_.feature_count());
    }

    Table signatures, signatures_below;  // without columns in an exact geometry

private:
    Bits demands_, demands_below_;
};

// The atoms among which partners and summands are sought.
class Partners : public Families {
public:
    Partners(const Geometry& below, const Geometry& geometry)
        : Families(below, geometry), index(geometry), index_below(below) {}

    size_t described() const { return index.size(); }
    using Families::describe;
    void store(const Description& description) {
        index.append(description.profile);
        index_below.append(description.below);
    }

    // About what one atom takes, if its entries are small.
    size_t bytes_each() const;

    SummandIndex index, index_below;
};

}  // namespace atomic_fibers
