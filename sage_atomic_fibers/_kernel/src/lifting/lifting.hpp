// One step of project-and-lift: from the atoms of a level to those with one more, sign-free,
// coordinate (Algorithm 5.1 of the paper).
//
// The *grade* of a fiber is the weight of its projection. Grade 0 is completed first. Then, grade
// by grade, the lifted atoms and the sums of two atoms are examined. They need only the atoms of
// lower grades, so those of one grade are independent.
//
// Of each orbit only the leader is kept. An orbit of at most half the present grade is also a
// partner or summand; it is then *unfolded* into all its members, as long as memory is plenty.
// Against the orbits that stay folded, the other side is unfolded for a moment instead.
#pragma once

#include "lifting/completion.hpp"
#include "lifting/pairs.hpp"
#include "lifting/selection.hpp"

namespace atomic_fibers {

// How a state was saved: with every atom, as in checkpoints of version 1, or with the leaders.
enum class Layout { all_atoms, leaders };

class Lifting {
public:
    // `allowed` is the lattice of all points at the new level. Grades above `max_grade` are left
    // out. With a reader, go on from a saved state.
    Lifting(const Geometry& below, const Atoms& atoms_below, const Geometry& geometry,
            Lattice allowed, Int max_grade, Reader* reader, Layout layout);
    ~Lifting();
    void save(Writer& writer) const;

    // Go on to the end, and return false; or return true before a grade with that much work.
    bool run(Int least_work = infinity);

    // That grade as a round of a `SharedRun`.
    Bytes do_share(size_t share, size_t count);
    void close_round(Vector<Reader> outcomes);

    // The atoms of all grades below `grade()`; in the end, all atoms.
    const Orbits& orbits() const { return orbits_; }
    const Symmetries& symmetries() const { return symmetries_; }
    Int grade() const { return grade_; }
    Int atom_count() const { return orbits_.fiber_count + found_.fiber_count; }
    size_t examined() const { return examined_ + (completion_ ? completion_->examined() : 0); }

private:
    struct Tools;
    struct Sides;

    void load_leaders(Reader& reader);
    void load_all_atoms(Reader& reader);
    void complete_grade_zero();
    void add_seekers();
    void add_partners();
    Wide work_of_grade() const;
    bool is_shared_by_items() const;
    bool is_in_share(const Point& key) const;
    void complete_grade(PerWorker<Tools>& tools);
    void file_found(Int grade);
    void close_grade();
    Int next_grade() const;

    void pair_family(size_t family, Tools& tools);
    void seek(const Seekers& seekers, size_t row, size_t first, size_t end, Tools& tools);
    void add_families(const Seekers& seekers, size_t row, size_t partner, Tools& tools);
    void pair_with_grade_zero(const Point& key, Tools& tools);
    template <class Action>
    void for_each_partner(size_t first, size_t end, const Word* demands, Tools& tools,
                          Action action);
    void examine(Tools& tools, bool hinted);
    Vector<Point> seen_orbit(const Point& key);
    void accept(const Vector<Point>& orbit);

    const Geometry &below_, &geometry_;
    const Atoms& atoms_below_;
    const Lattice allowed_;
    const Int max_grade_;
    const Symmetries symmetries_;

    std::unique_ptr<Completion> completion_;  // while at grade 0
    std::unique_ptr<Selection> selection_;

    // The atoms of the finished grades, by grade and then by leader.
    Orbits orbits_;
    Vector<Int> grades_;
    std::unique_ptr<Sides> sides_;  // what is derived from them, until the last grade is done

    // The present grade; `infinity` when all are done.
    Int grade_ = 0;
    size_t cursor_ = 0;  // among the lifted atoms, then the families of leaders, then those found
    size_t share_ = 0, share_count_ = 1;
    SharedPointSet seen_;
    std::mutex found_mutex_;
    Orbits found_;
    PointSet found_set_;
    std::atomic<size_t> examined_{0};
};

}  // namespace atomic_fibers
