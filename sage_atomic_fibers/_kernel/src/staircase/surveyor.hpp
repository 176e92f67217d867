// One thread's tool for finding the atoms in a cell: a range of layers of a sector.
#pragma once

#include "staircase/examiner.hpp"
#include "staircase/sectors.hpp"

namespace atomic_fibers {

struct Survey {
    Vector<Point> atoms;  // their lightest points
    Vector<Sector> open;  // the parts of the sector that may have atoms in later layers
    Int examined = 0;
};

class Surveyor {
public:
    Surveyor(const Sectors& sectors, const Catalogue& catalogue, const Cosets& cosets,
             const DominatedPoints& dominated);

    // The catalogue must hold all atoms up to half the last layer, and none from the first on.
    Survey survey(const Sector& sector, Layers layers);

private:
    void visit(const Sector& sector, Layers layers, Survey& result);

    const Sectors& sectors_;
    const Catalogue& catalogue_;
    Examiner examiner_;
    Sectors::Tour tour_;
    Heights lowest_, greatest_, greatest_later_;
};

}  // namespace atomic_fibers
