// One step of project-and-lift: from the atoms of a level to those with one more, sign-free,
// coordinate (Algorithm 5.1 of the paper).
//
// The *grade* of a fiber is the weight of its projection. Grade 0 is completed first. Then, grade
// by grade, the lifted atoms and the sums of two atoms are examined. They need only the atoms of
// lower grades, so those of one grade are independent.
#pragma once

#include "lifting/completion.hpp"
#include "lifting/selection.hpp"
#include "lifting/symmetry.hpp"

namespace atomic_fibers {

class Lifting {
public:
    // `allowed` is the lattice of all points at the new level. Grades above `max_grade` are left
    // out. With a reader, go on from a saved state.
    Lifting(const Geometry& below, const Atoms& atoms_below, const Geometry& geometry,
            Lattice allowed, Int max_grade, Reader* reader);
    void save(Writer& writer) const;

    void run();

    // The atoms of all grades below `grade()`; in the end, all atoms.
    const Table& keys() const { return keys_; }
    Int grade() const { return grade_; }
    size_t atom_count() const { return keys_.size() + found_.size(); }
    size_t examined() const { return examined_ + (completion_ ? completion_->examined() : 0); }

private:
    struct Tools;

    // The first atom of an orbit. Only leaders seek partners.
    struct Leader {
        size_t row, orbit_end;
    };

    void load(Reader& reader);
    void complete_grade_zero();
    void index_atoms(PerWorker<Tools>& tools);
    void complete_grade(PerWorker<Tools>& tools);
    void close_grade();
    Int next_grade() const;

    void pair_leader(size_t leader, Tools& tools);
    void pair_with_grade_zero(const Point& key, Tools& tools);
    template <class Action>
    void for_each_partner(size_t first, size_t end, const Word* demands, Tools& tools,
                          Action action);
    void examine(Tools& tools, bool hinted);
    void accept(const Point& key);

    const Geometry &below_, &geometry_;
    const Atoms& atoms_below_;
    const Lattice allowed_;
    const Int max_grade_;
    const Symmetries symmetries_;

    std::unique_ptr<Completion> completion_;  // while at grade 0
    std::unique_ptr<Selection> selection_;

    // The atoms of the finished grades, by grade and orbit.
    Table keys_;
    Vector<Int> grades_;
    Vector<Leader> leaders_;  // of positive grade

    // What is derived from them.
    SummandIndex index_, index_below_;
    Bits demands_, demands_below_;  // of the leaders, one after another

    // The present grade; `infinity` when all are done.
    Int grade_ = 0;
    size_t cursor_ = 0;  // among the lifted atoms, then the leaders, then the orbits found
    SharedPointSet seen_;
    std::mutex found_mutex_;
    Table found_;
    Vector<Leader> found_leaders_;
    PointSet found_set_;
    std::atomic<size_t> examined_{0};
};

}  // namespace atomic_fibers
