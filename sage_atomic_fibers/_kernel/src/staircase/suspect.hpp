// The fiber that is being examined.
#pragma once

#include "staircase/catalogue.hpp"

namespace atomic_fibers {

class Suspect {
public:
    explicit Suspect(const Catalogue& catalogue)
        : heights(catalogue.walls.width()), point(catalogue.walls.dimension()),
          catalogue_(catalogue), residues_(catalogue.corners.size()) {}

    // Call after changing the heights.
    void forget_residues() { std::fill(residues_.begin(), residues_.end(), unknown); }

    size_t residue(size_t corner) {
        std::uint32_t& known = residues_[corner];
        if (known == unknown) known = catalogue_.corners[corner].residue(heights.data());
        return known;
    }

    // Whether each stub of this fiber's residue, fitting or not, is above one that fits the atom.
    // The corner must be complete.
    bool is_matched(size_t corner, size_t atom) {
        return catalogue_.has(atom, catalogue_.corners[corner].residue_feature(residue(corner)));
    }

    Heights heights;
    Point point;  // any one of its coset

private:
    static constexpr std::uint32_t unknown = Corner::none - 1;
    const Catalogue& catalogue_;
    Vector<std::uint32_t> residues_;
};

}  // namespace atomic_fibers
