#include "terms/divisor_tree.hpp"

namespace atomic_fibers {

DivisorTree::Node& DivisorTree::node_of(const Monomial& monomial) {
    size_t node = 0;
    for (const Power& power : monomial) {
        Vector<Child>& children = nodes_[node].children;
        auto at = std::lower_bound(children.begin(), children.end(), Child(power.variable, 0));
        if (at != children.end() && at->first == power.variable) {
            node = at->second;
        } else {
            node = nodes_.size();
            children.insert(at, Child(power.variable, node));
            nodes_.emplace_back();
        }
    }
    return nodes_[node];
}

void DivisorTree::insert(const Monomial& monomial, Index number) {
    node_of(monomial).entries.emplace_back(monomial, number);
}

void DivisorTree::erase(const Monomial& monomial) {
    auto& entries = node_of(monomial).entries;
    const auto is_it = [&](const auto& entry) { return entry.first == monomial; };
    entries.erase(std::find_if(entries.begin(), entries.end(), is_it));
}

DivisorTree::Found DivisorTree::find(const Node& node, const Monomial& multiple,
                                     size_t position) const {
    for (const auto& [divisor, number] : node.entries) {
        if (const Int times = multiplicity(divisor, multiple)) return {number, times};
    }
    auto at = node.children.begin();
    for (; position < multiple.size() && at != node.children.end(); ++position) {
        const size_t variable = multiple[position].variable;
        at = std::lower_bound(at, node.children.end(), Child(variable, 0));
        if (at == node.children.end() || at->first != variable) continue;
        const Found found = find(nodes_[at->second], multiple, position + 1);
        if (found.times) return found;
    }
    return {0, 0};
}

}  // namespace atomic_fibers
