// Algorithms 3.1 to 3.3 of the paper: complete with all signs free, then impose the signs.
#include "lifting/project_and_lift.hpp"

namespace atomic_fibers {
namespace {

class CompletionRun : public Run {
public:
    explicit CompletionRun(Problem problem)
        : problem_(std::move(problem)), dimension_(problem_.kernel.dimension()),
          circuits_(ProjectAndLift::graver_basis_of(problem_.kernel)) {}

    Atoms atoms() const override { return selection_ ? selection_->atoms() : Atoms(dimension_); }

    Status status() const override {
        if (!completion_) return {};
        return {Int(dimension_), 0, Int(completion_->keys().size()), Int(completion_->examined())};
    }

protected:
    void run() override {
        if (!completion_) {
            prepare();
            completion_ = std::make_unique<Completion>(*extended_, problem_.allowed.basis());
        }
        completion_->run();
        if (!selection_) {
            const bool is_cut = problem_.weighed_coordinates >= dimension_;
            selection_ = std::make_unique<Selection>(*geometry_, completion_->keys(),
                                                     is_cut ? problem_.max_weight : largest, false);
        }
        selection_->run();
    }

    void save(Writer& writer) const override {
        writer.number(bool(completion_));
        if (completion_) completion_->save(writer);
    }

    void load(Reader& reader) override {
        if (!reader.number(0, 1)) return;
        prepare();
        completion_ = std::make_unique<Completion>(*extended_, reader);
    }

private:
    void prepare() {
        const auto moves = std::make_shared<const Moves>(circuits_->climb_to(dimension_).points);
        extended_ = term_order_geometry(Cosets(problem_.kernel, Flags(dimension_, 1), moves));
        geometry_ = term_order_geometry(Cosets(problem_.kernel, problem_.sign_free, moves));
    }

    const Problem problem_;
    const size_t dimension_;
    std::unique_ptr<ProjectAndLift> circuits_;
    std::unique_ptr<Geometry> extended_, geometry_;
    std::unique_ptr<Completion> completion_;
    std::unique_ptr<Selection> selection_;
};

}  // namespace

std::unique_ptr<Run> start_completion(Problem problem) {
    return std::make_unique<CompletionRun>(std::move(problem));
}

}  // namespace atomic_fibers
