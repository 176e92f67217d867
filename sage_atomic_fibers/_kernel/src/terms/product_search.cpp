#include "terms/product_search.hpp"

#include "support/control.hpp"

namespace atomic_fibers {

namespace {

bool is_at_most(const Point& lower, const Point& upper) {
    return std::equal(lower.begin(), lower.end(), upper.begin(), std::less_equal<Int>());
}

bool is_empty(const Bits& bits) {
    return std::all_of(bits.begin(), bits.end(), [](Word word) { return word == 0; });
}

void intersect(Bits& bits, const Word* other) {
    for (size_t i = 0; i < bits.size(); ++i) bits[i] &= other[i];
}

bool has_bit(const Bits& bits, size_t bit) { return bits[bit / 64] >> bit % 64 & 1; }

bool meet(const Bits& one, const Bits& other) {
    for (size_t i = 0; i < std::min(one.size(), other.size()); ++i) {
        if (one[i] & other[i]) return true;
    }
    return false;
}

// The first member from `start` on, or a number beyond all.
size_t first_from(const Bits& bits, size_t start) {
    for (size_t i = start / 64; i < bits.size(); ++i) {
        const Word rest = i == start / 64 ? bits[i] >> start % 64 << start % 64 : bits[i];
        if (rest) return 64 * i + __builtin_ctzll(rest);
    }
    return SIZE_MAX;
}

}  // namespace

ProductSearch::ProductSearch(const Table& generators, size_t dimension, Programs& programs,
                             Int limit)
    : dimension_(dimension), width_(generators.size()), limit_(limit), programs_(programs),
      fillers_(width_) {
    const size_t count = generators.columns() - dimension;
    for (size_t i = 0; i < width_; ++i) {
        generators_.push_back({generators[i], Point(count * width_)});
        for (size_t cost = 0; cost < count; ++cost) generators_[i].points[cost * width_ + i] = 1;
    }
    for (size_t cost = 0; cost < count; ++cost) {
        Point prices;
        for (const Product& each : generators_) prices.push_back(each.term[dimension + cost]);
        TestSet& test_set = programs.test_set(prices);
        costs_.push_back(
            {test_set, std::make_unique<Moves>(test_set.obstacles()), Vector<Bits>(width_)});
    }
    for (size_t cost = 1; cost < count; ++cost) {
        const Moves& obstacles = *costs_[cost].obstacles;
        for (size_t i = 0; i < obstacles.size(); ++i) {
            fill_up(Point(count * width_), cost, obstacles[i]);
        }
    }
}

Point ProductSearch::term_of(const Point& point) const {
    Point term(generators_[0].term.size());
    for (size_t i = 0; i < width_; ++i) {
        if (point[i]) add(term, generators_[i].term.data(), point[i]);
    }
    return term;
}

Table ProductSearch::advance() {
    Table basis(dimension_ + costs_.size());
    if (suspects_.empty()) return basis;
    const Table points = std::move(suspects_.begin()->second);
    suspects_.erase(suspects_.begin());
    for (size_t i = 0; i < points.size(); ++i) {
        tick();
        if (optimal_.contains(exponents(term_of(points[i])))) continue;
        const Product whole = optimum(points[i]);
        if (has_factor(whole)) continue;
        basis.append(whole.term);
        elements_.push_back(whole);
        search_multiples_of_last();
    }
    return basis;
}

// The term that generates the algebra at the exponents of a point, and its optimal points.
ProductSearch::Product ProductSearch::optimum(const Point& point) {
    Product result{term_of(point), {}};
    for (size_t j = 0; j < costs_.size(); ++j) {
        const Point best = costs_[j].test_set.cheapest(point);
        result.term[dimension_ + j] = term_of(best)[dimension_ + j];
        result.points.insert(result.points.end(), best.begin(), best.end());
    }
    return result;
}

bool ProductSearch::splits(const Product& whole, const Product& part) {
    if (!is_at_most(part.term, whole.term)) return false;
    Point rest(whole.points.begin(), whole.points.begin() + width_);
    add(rest, part.points.data(), -1);
    if (!programs_.make_non_negative(rest)) return false;
    for (size_t j = 0; j < costs_.size(); ++j) {
        const Int least = term_of(costs_[j].test_set.cheapest(rest))[dimension_ + j];
        if (least + part.term[dimension_ + j] != whole.term[dimension_ + j]) return false;
    }
    return true;
}

bool ProductSearch::has_factor(const Product& whole) {
    const auto any = [&](auto test) {
        return std::any_of(generators_.begin(), generators_.end(), test) ||
               std::any_of(elements_.begin(), elements_.end(), test);
    };
    return any([&](const Product& part) { return is_at_most(part.points, whole.points); }) ||
           any([&](const Product& part) { return tick(), splits(whole, part); });
}

// Visit the products of new elements that have the newest one, in lexicographic order.
void ProductSearch::search_multiples_of_last() {
    const size_t last = elements_.size() - 1, words = words_for(last + 1);
    const auto record = [&](Bits& set, bool is_member) {
        set.resize(words);
        if (is_member) set_bit(set.data(), last);
    };
    for (size_t i = 0; i < costs_.size() * width_; ++i) {
        record(costs_[i / width_].users[i % width_], elements_[last].points[i]);
    }
    Product product;
    for (size_t i = 0; i < width_; ++i) {
        product.points = elements_[last].points;
        add(product.points, generators_[i].points.data());
        record(fillers_[i], is_optimal(product.points, 0));
    }
    partners_.emplace_back(words);

    path_ = {{elements_[last], last, Bits(words, ~Word(0)), 0}};
    visit();
    while (!path_.empty()) {
        tick();
        Step& top = path_.back();
        const size_t factor = first_from(top.partners, top.next);
        if (factor > top.factor) {
            path_.pop_back();
            continue;
        }
        top.next = factor + 1;
        product = top.product;
        add(product.points, elements_[factor].points.data());
        if (!is_optimal(product.points, 0) || has_generator(product.points)) continue;
        add(product.term, elements_[factor].term.data());
        const Point key = exponents(product.term);
        if (optimal_.contains(key)) continue;
        if (norm(key) > limit_) {
            suspects_.try_emplace(limit_ + 1, width_);
            continue;
        }

        Bits partners;  // a product that is not optimal has none
        if (is_optimal(product.points)) {
            optimal_.insert(key);
            if (path_.size() == 1) set_bit(partners_[last].data(), factor);
            partners = partners_[factor];
            intersect(partners, (path_.size() == 1 ? partners_[last] : top.partners).data());
        }
        path_.push_back({product, factor, std::move(partners), 0});
        // The exact test for a generator is slow, and pays only where the search would run on.
        const auto splits_off = [&](const Product& part) { return splits(product, part); };
        if (!visit() || is_empty(path_.back().partners) ||
            (path_.size() > 2 && std::any_of(generators_.begin(), generators_.end(), splits_off))) {
            path_.pop_back();
        }
    }
}

bool ProductSearch::is_optimal(const Point& points, size_t cost) {
    const Moves& obstacles = *costs_[cost].obstacles;
    scratch_.assign(obstacles.all(), obstacles.all() + obstacles.words());
    for (size_t i = 0; i < width_; ++i) {
        intersect(scratch_, obstacles.within(i, true, points[cost * width_ + i]));
    }
    return is_empty(scratch_);
}

bool ProductSearch::is_optimal(const Point& points) {
    for (size_t cost = 0; cost < costs_.size(); ++cost) {
        if (!is_optimal(points, cost)) return false;
    }
    return true;
}

bool ProductSearch::has_generator(const Point& points) const {
    return std::any_of(generators_.begin(), generators_.end(),
                       [&](const Product& each) { return is_at_most(each.points, points); });
}

// Call `action(element)` for the distinct factors on the path, until it returns true.
template <class Action>
bool ProductSearch::any_factor(Action action) const {
    for (auto step = path_.begin(); step != path_.end();) {
        const size_t factor = step->factor;
        if (action(factor)) return true;
        step = std::partition_point(step, path_.end(), [&](auto& s) { return s.factor == factor; });
    }
    return false;
}

// Fill the path's product up to the obstacles in its reach. Return whether there are any.
bool ProductSearch::visit() {
    bool has_any = false;
    for (size_t cost = 1; cost < costs_.size(); ++cost) {
        find_obstacles_in_reach(cost);
        for_each_bit(in_reach_.data(), in_reach_.size(), [&](size_t obstacle) {
            has_any = true;
            fill_up(path_.back().product.points, cost, (*costs_[cost].obstacles)[obstacle]);
        });
    }
    return has_any;
}

// The obstacles that more factors might bring the product above, and that need each present one.
void ProductSearch::find_obstacles_in_reach(size_t cost) {
    const Moves& obstacles = *costs_[cost].obstacles;
    const Int* sum = path_.back().product.points.data() + cost * width_;
    in_reach_.assign(obstacles.all(), obstacles.all() + obstacles.words());
    for (size_t i = 0; i < width_; ++i) {
        const auto clashes = [&](size_t factor) { return !has_bit(fillers_[i], factor); };
        if (meet(path_.back().partners, costs_[cost].users[i]) || !any_factor(clashes)) continue;
        intersect(in_reach_, obstacles.within(i, true, sum[i]));
    }
    any_factor([&](size_t factor) {
        const Int* own = elements_[factor].points.data() + cost * width_;
        scratch_.assign(obstacles.words(), 0);
        for (size_t i = 0; i < width_; ++i) {
            if (!own[i]) continue;
            const Word* reached = obstacles.within(i, true, sum[i] - own[i]);
            for (size_t word = 0; word < scratch_.size(); ++word) scratch_[word] |= ~reached[word];
        }
        intersect(in_reach_, scratch_.data());
        return is_empty(in_reach_);
    });
}

// Multiply the path's product by generators until it is above an obstacle. Its exponents are then
// suspect, if it is optimal in cost 0, and optimal in all without any one factor.
void ProductSearch::fill_up(Point points, size_t cost, const Int* obstacle) {
    tick();
    Point lacking(width_);
    for (size_t i = 0; i < width_; ++i) {
        lacking[i] = std::max<Int>(0, obstacle[i] - points[cost * width_ + i]);
        if (lacking[i]) add(points, generators_[i].points.data(), lacking[i]);
    }
    if (!is_optimal(points, 0)) return;
    const auto is_spare = [&](const Product& factor) {
        add(points, factor.points.data(), -1);
        const bool result = !is_optimal(points);
        add(points, factor.points.data());
        return result;
    };
    for (size_t i = 0; i < width_; ++i) {
        if (lacking[i] && is_spare(generators_[i])) return;
    }
    if (any_factor([&](size_t factor) { return is_spare(elements_[factor]); })) return;

    points.resize(width_);
    const Point key = exponents(term_of(points));
    if (!suspected_.insert(key)) return;
    suspects_.try_emplace(norm(key), width_).first->second.append(points);
}

}  // namespace atomic_fibers
