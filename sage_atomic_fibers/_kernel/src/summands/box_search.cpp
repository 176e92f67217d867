#include "summands/box_search.hpp"

#include "support/control.hpp"

namespace atomic_fibers {
namespace {

Wide rounded_down(Wide value, Int positive) {
    return positive == 1 ? value : value / positive - (value % positive < 0);
}

}  // namespace

BoxSearch::BoxSearch(Lattice lattice, const Table& forms, Point corner, bool minimal_only)
    : lattice_(std::move(lattice)), corner_(std::move(corner)), minimal_only_(minimal_only),
      terms_(lattice_.rank()) {
    const size_t rank = lattice_.rank(), dimension = lattice_.dimension();
    norm(corner_);  // As it is at most 2^60, no form exceeds 2^120 on the box.
    for (size_t j = 0; j < dimension; ++j) {
        const Point form = forms[j];
        Wide least = 0, most = Wide(form[rank]) * corner_[j];
        for (size_t row = rank; row-- > 0;) {
            if (form[row] == 0) continue;
            terms_[row].push_back({j, form[row], least, most});
            (form[row] > 0 ? least : most) -= Wide(form[row]) * corner_[lattice_.pivots()[row]];
        }
    }
    path_.assign(rank + 1, {Point(dimension), 0, Vector<Wide>(dimension), {}});
    if (rank > 0) open(0);
}

// Find the values that the pivot of this row can take, and go to the first.
void BoxSearch::open(size_t row) {
    Node& node = path_[row];
    const size_t pivot = lattice_.pivots()[row];
    Wide first = 0, last = corner_[pivot];
    for (const Term& term : terms_[row]) {
        Wide low = term.least - node.forms[term.coordinate];
        Wide high = term.most - node.forms[term.coordinate];
        if (term.coefficient < 0) low = -std::exchange(high, -low);
        first = std::max(first, -rounded_down(-low, std::abs(term.coefficient)));
        last = std::min(last, rounded_down(high, std::abs(term.coefficient)));
        if (first > last) return;
    }
    const Point& step = lattice_.basis()[row];
    add(node.point, step.data(), -floor_quotient(node.point[pivot] - Int(first), step[pivot]));
    node.last = Int(last);
    path_size_ = row + 1;
}

// Pass on the minimal points that are still below; return false if one is below whatever follows.
bool BoxSearch::inherit_minimal_points(size_t row) {
    Node& child = path_[row + 1];
    const size_t begin = lattice_.pivots()[row];
    const size_t end = row + 1 < lattice_.rank() ? lattice_.pivots()[row + 1] : corner_.size();
    child.below.clear();
    for (size_t other : path_[row].below) {
        const Int* entries = minimal_[other].data();
        if (std::equal(entries + begin, entries + end, &child.point[begin], std::less_equal<>())) {
            if (ends_[other] <= end) return false;
            child.below.push_back(other);
        }
    }
    return true;
}

void BoxSearch::visit(size_t row, Table& found) {
    Node &node = path_[row], &child = path_[row + 1];
    const Int value = node.point[lattice_.pivots()[row]];
    if (value > node.last) {
        path_size_ = row;
        return;
    }
    child.point = node.point;
    add(node.point, lattice_.basis()[row].data());
    if (!inherit_minimal_points(row)) return;
    if (row + 1 < lattice_.rank()) {
        child.forms = node.forms;
        for (const Term& term : terms_[row]) {
            child.forms[term.coordinate] += Wide(term.coefficient) * value;
        }
        return open(row + 1);
    }
    if (is_zero(child.point)) return;
    found.append(child.point);
    if (!minimal_only_) return;
    size_t end = corner_.size();
    while (child.point[end - 1] == 0) --end;
    for (size_t i = 0; i <= row; ++i) path_[i].below.push_back(minimal_.size());
    minimal_.push_back(child.point);
    ends_.push_back(end);
}

Table BoxSearch::advance(size_t nodes) {
    Table found(corner_.size());
    for (; nodes > 0 && !is_finished(); --nodes) {
        tick();
        visit(path_size_ - 1, found);
    }
    return found;
}

}  // namespace atomic_fibers
