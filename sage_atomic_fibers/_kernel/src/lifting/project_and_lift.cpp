#include "lifting/project_and_lift.hpp"

namespace atomic_fibers {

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

void ProjectAndLift::prepare_step(Reader* reader) {
    const size_t next = level_ + 1;
    if (!geometry_) geometry_ = geometry_at(level_, false);
    if (!free_geometry_) free_geometry_ = geometry_at(next, true);
    if (!next_geometry_ && !problem_.sign_free[level_]) next_geometry_ = geometry_at(next, false);
    lifting_ =
        std::make_unique<Lifting>(*geometry_, atoms_, *free_geometry_,
                                  problem_.allowed.projected(next), max_weight_at(next), reader);
}

const Atoms& ProjectAndLift::climb_to(size_t level) {
    while (level_ < level) {
        if (!lifting_) prepare_step(nullptr);
        lifting_->run();
        const bool stays_free = problem_.sign_free[level_];
        std::unique_ptr<Geometry>& next = stays_free ? free_geometry_ : next_geometry_;
        if (!selection_) {
            selection_ = std::make_unique<Selection>(*next, lifting_->keys(),
                                                     max_weight_at(level_ + 1), stays_free);
        }
        selection_->run();
        examined_ += lifting_->examined();
        lifting_.reset();
        atoms_ = selection_->atoms();
        selection_.reset();
        geometry_ = std::move(next);
        free_geometry_.reset();
        ++level_;
        pause_point();
    }
    return atoms_;
}

Atoms ProjectAndLift::atoms() const {
    const size_t dimension = problem_.kernel.dimension();
    if (level_ == dimension) return atoms_;
    if (level_ + 1 < dimension || !lifting_) return Atoms(dimension);
    // No fiber weighs less than its projection, so the finished grades hold all light atoms.
    const bool stays_free = problem_.sign_free[level_];
    Selection light(stays_free ? *free_geometry_ : *next_geometry_, lifting_->keys(),
                    std::min(lifting_->grade() - 1, max_weight_at(dimension)), stays_free);
    light.run();
    return light.atoms();
}

Status ProjectAndLift::status() const {
    if (!lifting_) return {Int(level_), -1, Int(atoms_.size()), Int(examined_)};
    const Int grade = lifting_->grade() == infinity ? -1 : lifting_->grade();
    return {Int(level_ + 1), grade, Int(lifting_->atom_count()),
            Int(examined_ + lifting_->examined())};
}

void ProjectAndLift::save(Writer& writer) const {
    writer.number(level_);
    writer.atoms(atoms_);
    writer.number(bool(lifting_));
    if (lifting_) lifting_->save(writer);
}

void ProjectAndLift::load(Reader& reader) {
    const size_t dimension = problem_.kernel.dimension();
    level_ = reader.number(0, dimension);
    atoms_ = reader.atoms(level_);
    Reader::require(std::is_sorted(atoms_.weights.begin(), atoms_.weights.end()));
    if (reader.number(0, level_ < dimension)) prepare_step(&reader);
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
