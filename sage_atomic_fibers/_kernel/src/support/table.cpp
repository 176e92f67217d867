#include "support/table.hpp"

#include <limits>

namespace atomic_fibers {

template <size_t index>
void Table::widen_for(Int size) {
    auto* narrow = std::get_if<index>(&data_);
    using Entry = typename std::remove_pointer_t<decltype(narrow)>::value_type;
    if (narrow && size > std::numeric_limits<Entry>::max()) {
        data_ =
            std::variant_alternative_t<index + 1, decltype(data_)>(narrow->begin(), narrow->end());
    }
}

void Table::append(const Point& row) {
    if (row.size() != columns_) throw std::invalid_argument("a row has the wrong length");
    Int size = 0;
    for (Int entry : row) size |= std::abs(entry);
    widen_for<0>(size);
    widen_for<1>(size);
    widen_for<2>(size);
    std::visit([&](auto& data) { data.insert(data.end(), row.begin(), row.end()); }, data_);
    ++size_;
}

}  // namespace atomic_fibers
