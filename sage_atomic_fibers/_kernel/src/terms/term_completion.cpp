#include "terms/term_completion.hpp"

#include "support/control.hpp"

namespace atomic_fibers {

TermCompletion::TermCompletion(const Table& generators, size_t dimension, const Table& moves)
    : dimension_(dimension), generators_(generators), moves_(moves) {
    for (size_t i = 0; i < generators.size(); ++i) {
        Point exponents = generators[i];
        exponents.resize(dimension);
        generator_grades_.push_back(norm(exponents));
    }
    for (size_t i = 0; i < moves.size(); ++i) {
        waiting_moves_.emplace_back(value(positive_part(moves[i]), generator_grades_), i);
    }
    std::sort(waiting_moves_.rbegin(), waiting_moves_.rend());
}

Int TermCompletion::next_grade() const {
    Int grade = rules_.next_grade();
    if (!waiting_moves_.empty()) grade = std::min(grade, waiting_moves_.back().first);
    if (variable_of_.size() < generators_.size()) {
        grade = std::min(grade, generator_grades_[variable_of_.size()]);
    }
    return grade;
}

Table TermCompletion::advance() {
    Table relations(dimension_);
    const Int grade = next_grade();
    if (grade == infinity) return relations;
    for (size_t i = variable_of_.size(); i < generators_.size(); ++i) {
        if (generator_grades_[i] > grade) break;
        variable_of_.push_back(terms_.size());
        add_variable(generators_[i], grade);
    }

    Rivals rivals;
    Monomial first, second;
    while (!waiting_moves_.empty() && waiting_moves_.back().first == grade) {
        tick();
        const Point move = moves_[waiting_moves_.back().second];
        waiting_moves_.pop_back();
        first = in_variables(positive_part(move));
        second = in_variables(positive_part(move, -1));
        compare(first, second, rivals);
    }
    while (rules_.next_grade() == grade) {
        rules_.take_overlap(first, second);
        compare(first, second, rivals);
    }
    for (auto& [exponents, products] : rivals) {
        settle(products, grade);
        relations.append(exponents);
    }
    return relations;
}

void TermCompletion::add_variable(const Point& term, Int grade) {
    terms_.push_back(term);
    rules_.add_variable(grade);
}

Point TermCompletion::term_of(const Monomial& product) const {
    Point term(generators_.columns());
    for (const Power& power : product) add(term, terms_[power.variable].data(), power.exponent);
    return term;
}

Monomial TermCompletion::in_variables(Monomial product) const {
    for (Power& power : product) power.variable = variable_of_[power.variable];
    return product;
}

void TermCompletion::compare(Monomial& first, Monomial& second, Rivals& rivals) {
    rules_.reduce(first);
    rules_.reduce(second);
    if (first == second) return;
    Point exponents = term_of(first);
    exponents.resize(dimension_);
    Vector<Monomial>& known = rivals[exponents];
    for (const Monomial* product : {&first, &second}) {
        if (!std::count(known.begin(), known.end(), *product)) known.push_back(*product);
    }
}

// Lead all rivals to one whose coefficient is their gcd; if there is none, to a new variable.
void TermCompletion::settle(Vector<Monomial>& products, Int grade) {
    std::sort(products.begin(), products.end(), wins_tie);
    Point gcd = term_of(products[0]);
    for (const Monomial& product : products) {
        const Point term = term_of(product);
        for (size_t i = dimension_; i < gcd.size(); ++i) gcd[i] = std::min(gcd[i], term[i]);
    }
    const auto has_gcd = [&](const Monomial& product) { return term_of(product) == gcd; };
    const auto found = std::find_if(products.begin(), products.end(), has_gcd);
    const Monomial best = found == products.end() ? Monomial{{terms_.size(), 1}} : *found;
    if (found == products.end()) add_variable(gcd, grade);
    for (const Monomial& product : products) {
        if (product != best) rules_.add(product, best);
    }
}

}  // namespace atomic_fibers
