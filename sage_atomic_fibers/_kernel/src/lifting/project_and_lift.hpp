// Project-and-lift (Section 5 of the paper): the atoms, one coordinate at a time.
#pragma once

#include "lattices/shared_run.hpp"
#include "lifting/lifting.hpp"

namespace atomic_fibers {

class ProjectAndLift : public SharedRun {
public:
    // With the orthogonal lattice of a unimodular kernel, it uses the unimodular geometry.
    explicit ProjectAndLift(Problem problem, const Lattice* orthogonal = nullptr);

    // The Graver basis of a lattice consists of its atoms for the kernel 0 and free signs.
    static std::unique_ptr<ProjectAndLift> graver_basis_of(const Lattice& lattice);

    // Go on to this level, and return its atoms.
    const Atoms& climb_to(size_t level);

    Atoms atoms() const override;
    Atoms representatives() const override;
    Status status() const override;

    bool open_round(Int least_work) override;
    Bytes do_share(size_t share, size_t count) override { return lifting_->do_share(share, count); }
    void close_round(Vector<Reader> outcomes) override { lifting_->close_round(outcomes); }

protected:
    void run() override {
        while (level_ < problem_.kernel.dimension()) step();
    }
    void save(Writer& writer) const override;
    void load(Reader& reader) override;

private:
    void begin_step();
    void step();
    void unfold();
    void prepare_step(Reader* reader, Layout layout);
    std::unique_ptr<Selection> new_selection(Int max_weight) const;
    Atoms certain_atoms(bool all) const;
    std::shared_ptr<const Moves> moves_at(size_t level);
    std::unique_ptr<Geometry> geometry_at(size_t level, bool last_is_free);
    Int max_weight_at(size_t level) const;

    const Problem problem_;
    std::unique_ptr<ProjectAndLift> circuits_, cocircuits_;
    std::shared_ptr<const Moves> moves_;

    size_t level_ = 0, examined_ = 0;
    Atoms atoms_;
    Int atom_count_ = 0;
    std::unique_ptr<Geometry> geometry_;

    // While there are symmetries, `atoms_` has only one atom of each orbit. The next step needs
    // them all; after the last, they stay folded.
    std::optional<Symmetries> symmetries_;
    std::unique_ptr<Selection> unfolding_;

    // The step to the next level.
    std::unique_ptr<Geometry> free_geometry_, next_geometry_;
    std::unique_ptr<Lifting> lifting_;
    std::unique_ptr<Selection> selection_;
};

// Whether all entries of the lattice's Graver basis are 0, 1 or -1.
bool is_unimodular(const Lattice& lattice);

}  // namespace atomic_fibers
