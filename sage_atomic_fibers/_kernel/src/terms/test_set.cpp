#include "terms/test_set.hpp"

#include "support/control.hpp"

namespace atomic_fibers {

TestSet::TestSet(const Point& grades, const Table& moves, Point cost) : cost_(std::move(cost)) {
    for (Int grade : grades) rules_.add_variable(grade);
    Vector<std::pair<Int, size_t>> by_grade;
    for (size_t i = 0; i < moves.size(); ++i) {
        by_grade.emplace_back(value(positive_part(moves[i]), grades), i);
    }
    std::sort(by_grade.begin(), by_grade.end());

    Monomial first, second;
    const auto join_overlaps_below = [&](Int grade) {
        while (rules_.next_grade() < grade) {
            rules_.take_overlap(first, second);
            join(first, second);
        }
    };
    for (const auto& [grade, move] : by_grade) {
        tick();
        join_overlaps_below(grade);
        first = positive_part(moves[move]);
        second = positive_part(moves[move], -1);
        join(first, second);
    }
    join_overlaps_below(infinity);
}

// See to it that two monomials of one fiber have one normal form.
void TestSet::join(Monomial& first, Monomial& second) {
    rules_.reduce(first);
    rules_.reduce(second);
    if (first == second) return;
    Monomial from, to;  // without their common factor
    combine(first, second, -1, from);
    combine(second, first, -1, to);
    const Int gain = value(from, cost_) - value(to, cost_);
    if (gain < 0 || (gain == 0 && wins_tie(from, to))) std::swap(from, to);
    rules_.add(from, to);
}

Point TestSet::dense(const Monomial& monomial) const {
    Point result(cost_.size());
    for (const Power& power : monomial) result[power.variable] = power.exponent;
    return result;
}

Table TestSet::moves() const {
    Table result(cost_.size());
    for (const Rules::Rule& rule : rules_.all()) {
        tick();
        if (!rule.is_live) continue;
        Point move = dense(rule.to);
        add(move, dense(rule.from).data(), -1);
        result.append(move);
    }
    return result;
}

Point TestSet::cheapest(const Point& point) {
    Monomial monomial = positive_part(point);
    rules_.reduce(monomial);
    return dense(monomial);
}

// Rules of equal cost lead such a point to a multiple of the left side of a rule that saves cost.
// So start from those left sides, and go back along the rules of equal cost.
Table TestSet::obstacles() const {
    std::map<Int, Vector<Monomial>> waiting;  // by grade
    const auto wait = [&](const Monomial& monomial) {
        waiting[value(monomial, rules_.grades())].push_back(monomial);
    };
    Vector<const Rules::Rule*> ties;
    for (const Rules::Rule& rule : rules_.all()) {
        if (!rule.is_live) continue;
        if (value(rule.from, cost_) == value(rule.to, cost_)) {
            ties.push_back(&rule);
        } else {
            wait(rule.from);
        }
    }

    Table result(cost_.size());
    DivisorTree known;
    Monomial rest, earlier;
    while (!waiting.empty()) {
        const Vector<Monomial> lowest = std::move(waiting.begin()->second);
        waiting.erase(waiting.begin());
        for (const Monomial& obstacle : lowest) {
            tick();
            if (known.find(obstacle).times) continue;
            known.insert(obstacle, 0);
            result.append(dense(obstacle));
            for (const Rules::Rule* rule : ties) {
                tick();
                combine(obstacle, rule->to, -1, rest);
                combine(rest, rule->from, 1, earlier);
                if (!known.find(earlier).times) wait(earlier);
            }
        }
    }
    return result;
}

}  // namespace atomic_fibers
