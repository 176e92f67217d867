// The atoms found so far, indexed by the stubs that lie above one of theirs.
#pragma once

#include "staircase/corners.hpp"
#include "support/bits.hpp"

namespace atomic_fibers {

// An atom has the feature of a stub if one of its points has at most these entries outside the
// basis, and the feature of a residue if it has those of all its stubs.
class Catalogue {
public:
    Catalogue(const Walls& walls, const Table& bases, const Atoms& atoms);

    size_t size() const { return degrees.size(); }
    const Height* heights(size_t atom) const { return &heights_[atom * walls.width()]; }

    // Take in the atoms that were appended since the last call.
    void index();

    bool has(size_t atom, size_t feature) const {
        return row(atom / lane_bits, feature)[atom % lane_bits / 64] >> atom % 64 & 1;
    }

    // Call `accept(atom)` for those below `end` that have the features, until it returns true.
    template <class Accept>
    bool any_with(const Vector<std::uint32_t>& features, size_t end, Accept accept) const {
        const size_t blocks = (end + lane_bits - 1) / lane_bits;
        Word found[lane_words];
        for (size_t block = 0; (block = next_block(block, blocks, features, found)) < blocks;
             ++block) {
            const auto test = [&](size_t bit) {
                return block * lane_bits + bit < end && accept(block * lane_bits + bit);
            };
            if (any_bit(found, lane_words, test)) return true;
        }
        return false;
    }

    const Walls& walls;
    Vector<Corner> corners;
    const Atoms& atoms;  // in order of degree, each by its lightest point
    Vector<Int> degrees;

private:
    // Return the first block from this one on in which some atoms have all these features, and
    // write them; or return `end`.
    size_t next_block(size_t block, size_t end, const Vector<std::uint32_t>& features,
                      Word* found) const;

    const Word* row(size_t block, size_t feature) const {
        return &blocks_[block][feature * lane_words];
    }

    size_t feature_count_ = 0, indexed_ = 0;
    Heights heights_;
    Vector<Bits> blocks_;  // of 256 atoms: for every feature, those that have it
};

}  // namespace atomic_fibers
