// Fibers of a unimodular lattice, seen through linear programs.
//
// A cocircuit c defines the cost sum(max(c_i z_i, 0)). Its optimal value on the fiber of z is
// the largest y.z over the vertices y of the dual polyhedron. The signature lists these values;
// a feature (c, y) says that y attains the value of c.
#include <map>

#include "lifting/geometry.hpp"
#include "support/point_set.hpp"

namespace atomic_fibers {
namespace {

// Evaluates many linear forms at once, sharing the work on their common beginnings.
class LinearForms {
public:
    // Return the position of the form's value.
    std::uint32_t insert(const Point& form) {
        std::uint32_t position = 0;
        for (size_t i = 0; i < form.size(); ++i) {
            const std::uint32_t term = 2 * i + (form[i] < 0);
            for (Int count = std::abs(form[i]); count > 0; --count) {
                const auto [entry, is_new] = positions_.emplace(Step{position, term}, size());
                if (is_new) steps_.push_back(entry->first);
                position = entry->second;
            }
        }
        largest_norm_ = std::max(largest_norm_, norm(form));
        return position;
    }

    size_t size() const { return steps_.size() + 1; }

    void evaluate(const Point& point, Point& terms, Point& values) const {
        for (size_t i = 0; i < point.size(); ++i) {
            checked(Wide(point[i]) * largest_norm_);
            terms[2 * i] = point[i];
            terms[2 * i + 1] = -point[i];
        }
        const Int *known = values.data(), *term_values = terms.data();
        Int* next = values.data();
        for (auto [position, term] : steps_) *++next = known[position] + term_values[term];
    }

private:
    using Step = std::pair<std::uint32_t, std::uint32_t>;  // an earlier value, plus a term
    Vector<Step> steps_;
    std::map<Step, std::uint32_t, std::less<>, Counted<std::pair<const Step, std::uint32_t>>>
        positions_;
    Int largest_norm_ = 1;
};

// The cocircuits that vanish beyond the first coordinates: those of the projected lattice.
Table restricted(const Table& cocircuits, size_t dimension) {
    Table result(dimension);
    for (size_t row = 0; row < cocircuits.size(); ++row) {
        tick();
        Point cocircuit = cocircuits[row];
        const Int size = norm(cocircuit);
        cocircuit.resize(dimension);
        if (norm(cocircuit) == size) result.append(cocircuit);
    }
    return result;
}

class UnimodularGeometry : public Geometry {
public:
    UnimodularGeometry(Cosets cosets_, const Table& all_cocircuits) : Geometry(std::move(cosets_)) {
        exact = true;
        const Moves cocircuits(restricted(all_cocircuits, cosets.dimension()));
        PointSet costs;
        for (bool is_new : {false, true}) {
            first_new_feature = feature_count();
            for (size_t row = 0; row < cocircuits.size(); ++row) {
                const Point cost = charged_part(cocircuits[row]);
                if ((cost.back() != 0) != is_new || is_zero(cost) || !costs.insert(cost)) continue;
                for (const Point& vertex : dual_vertices(cost, cocircuits)) {
                    positions.push_back(forms.insert(vertex));
                    group_of.push_back(signature_length);
                }
                group_ends.push_back(feature_count());
                ++signature_length;
            }
        }
    }

    std::unique_ptr<Probe> probe() const override;

    LinearForms forms;
    Vector<std::uint32_t> positions;  // for each feature, where the value of its vertex is
    Vector<std::uint32_t> group_ends;

private:
    // The entries of a cocircuit that can contribute to its cost.
    Point charged_part(const Int* cocircuit) const {
        Point result(cocircuit, cocircuit + cosets.dimension());
        for (size_t i = 0; i < result.size(); ++i) {
            if (result[i] < 0 && !cosets.sign_free[i]) result[i] = 0;
        }
        return result;
    }

    // Each vertex is a conformal sum of cocircuits with a charged part, and so is found by adding
    // one at a time. A point is a vertex when no cocircuit vanishes on all its tight bounds.
    Vector<Point> dual_vertices(const Point& cost, const Moves& cocircuits) const {
        const size_t dimension = cosets.dimension();
        const Point zero(dimension);
        Walker walker(cocircuits);
        Box onward(dimension), sideways(dimension);
        Vector<Point> vertices, waiting{zero};
        PointSet seen;
        while (!waiting.empty()) {
            const Point y = std::move(waiting.back());
            waiting.pop_back();
            for (size_t i = 0; i < dimension; ++i) {
                const bool is_free = cosets.sign_free[i], is_tight = is_free || y[i] == cost[i];
                const Int low = is_free ? std::min<Int>(cost[i], 0) : -infinity;
                onward.low[i] = y[i] > 0 ? y[i] : low;
                onward.high[i] = y[i] < 0 ? y[i] : std::max<Int>(cost[i], 0);
                sideways.low[i] = is_tight ? 0 : -1;
                sideways.high[i] = is_tight ? 0 : 1;
            }
            if (!walker.any_move(zero, sideways, [](size_t) { return true; })) {
                vertices.push_back(y);
            }
            walker.any_move(y, onward, [&](size_t row) {
                if (is_zero(charged_part(cocircuits[row]))) return false;
                Point next = y;
                add(next, cocircuits[row]);
                if (seen.insert(next)) waiting.push_back(std::move(next));
                return false;
            });
        }
        return vertices;
    }
};

class UnimodularProbe : public Probe {
public:
    explicit UnimodularProbe(const UnimodularGeometry& geometry)
        : geometry_(geometry), terms_(2 * geometry.cosets.dimension()),
          values_(geometry.forms.size()) {
        profile.signature.resize(geometry.signature_length);
        profile.features.resize(words_for(geometry.feature_count()));
    }

    void look_at(const Point& key, bool) override {
        tick();
        geometry_.forms.evaluate(key, terms_, values_);
        const std::uint32_t *position = geometry_.positions.data(),
                            *group = geometry_.group_of.data();
        const size_t count = geometry_.feature_count();
        const Int* values = values_.data();
        Int* best = profile.signature.data();
        size_t first = 0;
        for (size_t end : geometry_.group_ends) {
            Int most = 0;
            for (; first < end; ++first) most = std::max(most, values[position[first]]);
            *best++ = most;
        }
        best = profile.signature.data();
        for (size_t word = 0; 64 * word < count; ++word) {
            Word tight = 0;
            for (size_t f = std::min(64 * word + 64, count); f-- > 64 * word;) {
                tight = 2 * tight + (values[position[f]] == best[group[f]]);
            }
            profile.features[word] = tight;
        }
    }

    bool confirms(const Table&, size_t) override { return true; }
    Bits demands() override { return profile.features; }
    bool may_be_compatible(const Point&, const Table&, size_t) override { return true; }

private:
    const UnimodularGeometry& geometry_;
    Point terms_, values_;
};

std::unique_ptr<Probe> UnimodularGeometry::probe() const {
    return std::make_unique<UnimodularProbe>(*this);
}

}  // namespace

std::unique_ptr<Geometry> unimodular_geometry(Cosets cosets, const Table& cocircuits) {
    return std::make_unique<UnimodularGeometry>(std::move(cosets), cocircuits);
}

}  // namespace atomic_fibers
