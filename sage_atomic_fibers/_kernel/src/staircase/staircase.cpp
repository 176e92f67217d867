// A round raises the degree by an eighth. Its cells need only the atoms of earlier rounds, so they
// are independent, and what is found in one does not depend on who surveys it.
#include "staircase/staircase.hpp"

#include "lattices/shared_run.hpp"
#include "lifting/project_and_lift.hpp"
#include "staircase/surveyor.hpp"

namespace atomic_fibers {
namespace {

constexpr Int cell_volume = 512;  // a sector with more fibers in a round is cut into cells

class Staircase : public SharedRun {
public:
    Staircase(Arrangement arrangement, Int max_weight)
        : arrangement_(std::move(arrangement)), max_weight_(max_weight), walls_(arrangement_),
          sectors_(arrangement_, walls_, max_weight),
          graver_basis_(ProjectAndLift::graver_basis_of(arrangement_.kernel)),
          open_{{arrangement_.slopes[0], arrangement_.slopes[1]}}, atoms_(walls_.dimension()) {
        plan_round();
    }

    Atoms atoms() const override {
        Atoms light(walls_.dimension());
        for (size_t i = 0; i < atoms_.size(); ++i) {
            if (atoms_.weights[i] <= max_weight_) light.append(atoms_.points[i], atoms_.weights[i]);
        }
        return light;
    }

    Status status() const override {
        Int examined = examined_;
        for (const Cell& cell : cells_) examined += cell.survey ? cell.survey->examined : 0;
        return {Int(walls_.dimension()), layer_, Int(atoms_.size()), examined};
    }

    bool open_round(Int least_work) override {
        for (; !cells_.empty(); gather()) {
            Wide work = 0;
            for (const Cell& cell : cells_) {
                work += sectors_.volume(open_[cell.sector], cell.layers);
            }
            if (work >= least_work) return prepare(), true;
            survey(cells_);
        }
        return false;
    }

    Bytes do_share(size_t share, size_t count) override {
        const size_t first = cells_.size() * share / count;
        Vector<Cell> mine(cells_.begin() + first,
                          cells_.begin() + cells_.size() * (share + 1) / count);
        survey(mine);
        Writer writer;
        for (const Cell& cell : mine) write(writer, *cell.survey);
        return writer.take();
    }

    void close_round(Vector<Reader> outcomes) override {
        auto cell = cells_.begin();
        for (Reader& reader : outcomes) {
            for (; reader.remaining() > 0; ++cell) {
                Reader::require(cell != cells_.end());
                cell->survey = read_survey(reader, cell->layers);
            }
        }
        Reader::require(cell == cells_.end());
        gather();
    }

protected:
    void run() override {
        while (!cells_.empty()) {
            survey(cells_);
            gather();
            pause_point();
        }
        surveyors_.clear();
    }

    void save(Writer& writer) const override {
        writer.table(arrangement_.steps);
        writer.number(layer_);
        writer.atoms(atoms_);
        write(writer, open_);
        for (const Cell& cell : cells_) {
            writer.number(bool(cell.survey));
            if (cell.survey) write(writer, *cell.survey);
        }
    }

    void load(Reader& reader) override {
        const Table steps = reader.table(walls_.dimension());
        Reader::require(steps.size() == arrangement_.steps.size());
        for (size_t j = 0; j < steps.size(); ++j) {
            Reader::require(steps[j] == arrangement_.steps[j]);
        }
        layer_ = reader.number(1, highest);
        atoms_ = reader.atoms(walls_.dimension());
        Int least = 1;
        for (size_t i = 0; i < atoms_.size(); ++i) {
            least = checked_degree(atoms_.points[i], least, sectors_.degree_of(layer_));
        }
        open_ = read_sectors(reader);
        plan_round();
        for (Cell& cell : cells_) {
            if (reader.number(0, 1)) cell.survey = read_survey(reader, cell.layers);
        }
    }

private:
    struct Cell {
        size_t sector;
        Layers layers;
        std::optional<Survey> survey;
    };

    Int end_of_round() const {
        return std::min(layer_ + std::max<Int>(layer_ / 8, 1), sectors_.last_layer() + 1);
    }

    void plan_round() {
        cells_.clear();
        if (layer_ > sectors_.last_layer()) open_.clear();
        const Int end = end_of_round(), depth = end - layer_;
        for (size_t sector = 0; sector < open_.size(); ++sector) {
            const Int volume = sectors_.volume(open_[sector], {layer_, end});
            const Int count = std::clamp<Int>(volume / cell_volume, 1, std::min<Int>(depth, 4096));
            const auto bound = [&](Int i) { return layer_ + depth * i / count; };
            for (Int i = 0; i < count; ++i) {
                cells_.push_back({sector, {bound(i), bound(i + 1)}, std::nullopt});
            }
        }
    }

    void prepare() {
        if (Wide(sectors_.degree_of(1)) * end_of_round() > walls_.last_degree()) too_high();
        if (!cosets_) {
            const Table& moves = graver_basis_->climb_to(walls_.dimension()).points;
            cosets_.emplace(arrangement_.kernel, Flags(walls_.dimension()),
                            std::make_shared<Moves>(moves));
            graver_basis_.reset();
        }
        if (!catalogue_) catalogue_.emplace(walls_, arrangement_.bases, atoms_);
        if (!dominated_) dominated_.emplace(*cosets_->moves, walls_, catalogue_->corners);
        catalogue_->index();
        surveyors_.resize(Session::current().threads());
    }

    // Neighbouring cells need the same trees, so each thread keeps to a stretch of its own.
    void survey(Vector<Cell>& cells) {
        prepare();
        Vector<Cell*> waiting;
        for (Cell& cell : cells) {
            if (!cell.survey) waiting.push_back(&cell);
        }
        Vector<std::atomic<bool>> is_taken(waiting.size());
        Vector<size_t> positions(surveyors_.size());
        for (size_t worker = 0; worker < positions.size(); ++worker) {
            positions[worker] = waiting.size() * worker / positions.size();
        }
        size_t done = 0;
        for_each(done, waiting.size(), [&](size_t worker, size_t) {
            size_t& position = positions[worker];
            while (is_taken[position].exchange(true)) position = (position + 1) % waiting.size();
            std::unique_ptr<Surveyor>& surveyor = surveyors_[worker];
            if (!surveyor) {
                surveyor = std::make_unique<Surveyor>(sectors_, *catalogue_, *cosets_, *dominated_);
            }
            Cell& cell = *waiting[position];
            cell.survey = surveyor->survey(open_[cell.sector], cell.layers);
        });
    }

    void gather() {
        Vector<std::pair<Int, Point>> found;
        Vector<Sector> open;
        const Int end = end_of_round();
        for (Cell& cell : cells_) {
            examined_ += cell.survey->examined;
            for (Point& atom : cell.survey->atoms) {
                found.emplace_back(dot(walls_.degrees, atom), std::move(atom));
            }
            if (cell.layers.end < end) continue;
            for (Sector& sector : cell.survey->open) open.push_back(std::move(sector));
        }
        std::sort(found.begin(), found.end());
        for (const auto& [degree, atom] : found) atoms_.append(atom, norm(atom));
        open_ = std::move(open);
        layer_ = end;
        plan_round();
    }

    static void write(Writer& writer, const Vector<Sector>& sectors) {
        writer.number(sectors.size());
        for (const Sector& sector : sectors) {
            writer.numbers(sector.low);
            writer.numbers(sector.high);
        }
    }

    static void write(Writer& writer, const Survey& survey) {
        writer.number(survey.examined);
        writer.number(survey.atoms.size());
        for (const Point& atom : survey.atoms) writer.numbers(atom);
        write(writer, survey.open);
    }

    Vector<Sector> read_sectors(Reader& reader) const {
        const size_t length = sectors_.slope_count();
        Vector<Sector> sectors(length ? reader.count(2 * length) : reader.number(0, 1));
        for (Sector& sector : sectors) {
            sector.low = reader.numbers(length);
            sector.high = reader.numbers(length);
            Reader::require(std::equal(sector.low.begin(), sector.low.end(), sector.high.begin(),
                                       std::less<>()));
        }
        return sectors;
    }

    Survey read_survey(Reader& reader, Layers layers) const {
        Survey survey;
        survey.examined = reader.number(0, Int(1) << 40);
        survey.atoms.resize(reader.count(walls_.dimension()));
        for (Point& atom : survey.atoms) {
            atom = reader.numbers(walls_.dimension());
            checked_degree(atom, sectors_.degree_of(layers.first), sectors_.degree_of(layers.end));
        }
        survey.open = read_sectors(reader);
        return survey;
    }

    Int checked_degree(const Point& atom, Int least, Int end) const {
        Reader::require(*std::min_element(atom.begin(), atom.end()) >= 0);
        const Int degree = dot(walls_.degrees, atom);
        Reader::require(least <= degree && degree < end && degree <= walls_.last_degree());
        return degree;
    }

    const Arrangement arrangement_;
    const Int max_weight_;
    const Walls walls_;
    const Sectors sectors_;
    std::unique_ptr<ProjectAndLift> graver_basis_;

    Int layer_ = 1;        // the first of the present round
    Vector<Sector> open_;  // they hold all atoms from that layer on
    Atoms atoms_;          // below that layer, in order of degree
    Vector<Cell> cells_;
    Int examined_ = 0;

    // What is derived from them.
    std::optional<Cosets> cosets_;
    std::optional<Catalogue> catalogue_;
    std::optional<DominatedPoints> dominated_;
    Vector<std::unique_ptr<Surveyor>> surveyors_;
};

}  // namespace

std::unique_ptr<Run> start_staircase(Arrangement arrangement, Int max_weight) {
    return std::make_unique<Staircase>(std::move(arrangement), max_weight);
}

}  // namespace atomic_fibers
