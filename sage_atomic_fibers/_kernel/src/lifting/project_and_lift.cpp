#include "lifting/project_and_lift.hpp"

namespace atomic_fibers {
namespace {

// In a saved state: what stands before the level unless all atoms are listed, and what follows it.
constexpr Int leaders_mark = -1;
enum Stage : Int { unfolded, in_a_step, folded };

// All atoms in the orbits of the given ones; or else enough for the orbits of the permutations.
Atoms spread(const Atoms& atoms, const Geometry& geometry, const Symmetries& symmetries, bool all) {
    if (symmetries.is_trivial() || !(all || symmetries.has_negation())) return atoms;
    const Table keys =
        all ? symmetries.members(atoms.points) : symmetries.split_by_sign(atoms.points).leaders;
    Selection weighing(geometry, keys, largest, true);
    weighing.run();
    return weighing.atoms();
}

}  // namespace

ProjectAndLift::ProjectAndLift(Problem problem, const Lattice* orthogonal)
    : problem_(std::move(problem)) {
    if (problem_.kernel.rank() > 0) circuits_ = graver_basis_of(problem_.kernel);
    if (orthogonal) cocircuits_ = graver_basis_of(*orthogonal);
}

std::unique_ptr<ProjectAndLift> ProjectAndLift::graver_basis_of(const Lattice& lattice) {
    const size_t dimension = lattice.dimension();
    return std::make_unique<ProjectAndLift>(
        Problem{Lattice(dimension), lattice, Flags(dimension, 1)});
}

std::shared_ptr<const Moves> ProjectAndLift::moves_at(size_t level) {
    if (!moves_ || moves_->dimension() != level) {
        moves_ =
            std::make_shared<Moves>(circuits_ ? circuits_->climb_to(level).points : Table(level));
    }
    return moves_;
}

std::unique_ptr<Geometry> ProjectAndLift::geometry_at(size_t level, bool last_is_free) {
    Flags sign_free(problem_.sign_free.begin(), problem_.sign_free.begin() + level);
    if (last_is_free) sign_free.back() = true;
    Cosets cosets(problem_.kernel.projected(level), sign_free, moves_at(level));
    if (!cocircuits_) return term_order_geometry(std::move(cosets));
    const Atoms& cocircuits = cocircuits_->climb_to(problem_.kernel.dimension());
    return unimodular_geometry(std::move(cosets), cocircuits.points);
}

Int ProjectAndLift::max_weight_at(size_t level) const {
    return level <= problem_.weighed_coordinates ? problem_.max_weight : largest;
}

void ProjectAndLift::prepare_step(Reader* reader, Layout layout) {
    const size_t next = level_ + 1;
    if (!geometry_) geometry_ = geometry_at(level_, false);
    if (!free_geometry_) free_geometry_ = geometry_at(next, true);
    if (!next_geometry_ && !problem_.sign_free[level_]) next_geometry_ = geometry_at(next, false);
    lifting_ = std::make_unique<Lifting>(*geometry_, atoms_, *free_geometry_,
                                         problem_.allowed.projected(next), max_weight_at(next),
                                         reader, layout);
}

// Impose the sign of the new coordinate on what has been lifted.
std::unique_ptr<Selection> ProjectAndLift::new_selection(Int max_weight) const {
    const Symmetries& symmetries = lifting_->symmetries();
    const Orbits& orbits = lifting_->orbits();
    const bool stays_free = problem_.sign_free[level_];
    const Geometry& geometry = stays_free ? *free_geometry_ : *next_geometry_;
    if (stays_free || !symmetries.has_negation()) {
        return std::make_unique<Selection>(geometry, orbits, symmetries, max_weight, stays_free);
    }
    return std::make_unique<Selection>(geometry, symmetries.split_by_sign(orbits.leaders),
                                       symmetries.without_negation(), max_weight, false);
}

void ProjectAndLift::begin_step() {
    unfold();
    if (!lifting_) prepare_step(nullptr, Layout::leaders);
}

bool ProjectAndLift::open_round(Int least_work) {
    for (; level_ < problem_.kernel.dimension(); step()) {
        begin_step();
        if (lifting_->run(least_work)) return true;
    }
    return false;
}

void ProjectAndLift::step() {
    begin_step();
    lifting_->run();
    if (!selection_) selection_ = new_selection(max_weight_at(level_ + 1));
    selection_->run();
    examined_ += lifting_->examined();
    lifting_.reset();
    atoms_ = selection_->atoms();
    atom_count_ = selection_->atom_count();
    if (!selection_->symmetries().is_trivial()) symmetries_ = selection_->symmetries();
    selection_.reset();
    geometry_ = std::move(problem_.sign_free[level_] ? free_geometry_ : next_geometry_);
    free_geometry_.reset();
    ++level_;
    pause_point();
}

void ProjectAndLift::unfold() {
    if (!symmetries_) return;
    if (!unfolding_) {
        unfolding_ = std::make_unique<Selection>(*geometry_, symmetries_->members(atoms_.points),
                                                 largest, true);
    }
    unfolding_->run();
    atoms_ = unfolding_->atoms();
    unfolding_.reset();
    symmetries_.reset();
}

const Atoms& ProjectAndLift::climb_to(size_t level) {
    while (level_ < level) step();
    unfold();
    return atoms_;
}

Atoms ProjectAndLift::atoms() const { return certain_atoms(true); }
Atoms ProjectAndLift::representatives() const { return certain_atoms(false); }

Atoms ProjectAndLift::certain_atoms(bool all) const {
    const size_t dimension = problem_.kernel.dimension();
    if (level_ == dimension) {
        return symmetries_ ? spread(atoms_, *geometry_, *symmetries_, all) : atoms_;
    }
    if (level_ + 1 < dimension || !lifting_) return Atoms(dimension);
    // No fiber weighs less than its projection, so the finished grades hold all light atoms.
    const auto light = new_selection(std::min(lifting_->grade() - 1, max_weight_at(dimension)));
    light->run();
    return spread(light->atoms(), problem_.sign_free[level_] ? *free_geometry_ : *next_geometry_,
                  light->symmetries(), all);
}

Status ProjectAndLift::status() const {
    if (!lifting_) return {Int(level_), -1, atom_count_, Int(examined_)};
    const Int grade = lifting_->grade() == infinity ? -1 : lifting_->grade();
    return {Int(level_ + 1), grade, lifting_->atom_count(), Int(examined_ + lifting_->examined())};
}

void ProjectAndLift::save(Writer& writer) const {
    writer.number(leaders_mark);
    writer.number(level_);
    writer.atoms(atoms_);
    writer.number(lifting_ ? in_a_step : symmetries_ ? folded : unfolded);
    if (lifting_) {
        lifting_->save(writer);
    } else if (symmetries_) {
        symmetries_->save(writer);
        writer.number(atom_count_);
    }
}

void ProjectAndLift::load(Reader& reader) {
    const size_t dimension = problem_.kernel.dimension();
    const Int first = reader.number(leaders_mark, dimension);
    const Layout layout = first == leaders_mark ? Layout::leaders : Layout::all_atoms;
    level_ = layout == Layout::leaders ? reader.number(0, dimension) : first;
    atoms_ = reader.atoms(level_);
    atom_count_ = atoms_.size();
    Reader::require(std::is_sorted(atoms_.weights.begin(), atoms_.weights.end()));
    const Int stage = reader.number(unfolded, layout == Layout::leaders ? folded : in_a_step);
    if (stage == in_a_step) {
        Reader::require(level_ < dimension);
        prepare_step(&reader, layout);
    } else if (stage == folded) {
        Reader::require(level_ > 0);
        geometry_ = geometry_at(level_, false);
        symmetries_.emplace(geometry_->cosets, problem_.allowed.projected(level_), &reader);
        atom_count_ = reader.number(0);
    }
}

bool is_unimodular(const Lattice& lattice) {
    const auto is_small = [](const Point& point) {
        return std::all_of(point.begin(), point.end(), [](Int x) { return std::abs(x) <= 1; });
    };
    // The projections of a unimodular lattice are unimodular.
    const auto graver_basis = ProjectAndLift::graver_basis_of(lattice);
    for (size_t level = 1; level <= lattice.dimension(); ++level) {
        const Table& moves = graver_basis->climb_to(level).points;
        for (size_t row = 0; row < moves.size(); ++row) {
            if (!is_small(moves[row])) return false;
        }
    }
    return true;
}

std::unique_ptr<Run> start_project_and_lift(Problem problem) {
    return std::make_unique<ProjectAndLift>(std::move(problem));
}

std::unique_ptr<Run> start_unimodular(Problem problem, Lattice orthogonal) {
    return std::make_unique<ProjectAndLift>(std::move(problem), &orthogonal);
}

}  // namespace atomic_fibers
