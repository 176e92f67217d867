// A lifting step in a checkpoint. Both layouts are described in doc/formats.rst.
#include "lifting/lifting.hpp"

namespace atomic_fibers {

void Lifting::save(Writer& writer) const {
    symmetries_.save(writer);
    writer.number(grade_);
    if (grade_ == 0) return completion_->save(writer);
    for (const Orbits* orbits : {&orbits_, &found_}) {
        writer.table(orbits->leaders);
        writer.numbers(orbits->sizes);
    }
    writer.numbers(grades_);
    writer.number(cursor_);
}

void Lifting::load_leaders(Reader& reader) {
    for (Orbits* orbits : {&orbits_, &found_}) {
        const Table leaders = reader.table(allowed_.dimension());
        for (size_t row = 0; row < leaders.size(); ++row) {
            orbits->append(leaders[row], reader.number(1));
        }
    }
    for (size_t row = 0; row < found_.size(); ++row) found_set_.insert(found_.leaders[row]);
    grades_ = reader.sorted_numbers(orbits_.size());
    cursor_ = reader.number(0);
}

// The atoms are sorted into orbits anew. That renumbers the items, so the grade starts again.
void Lifting::load_all_atoms(Reader& reader) {
    const auto skip_orbits = [&](size_t rows) {
        for (size_t left = reader.count(); left > 0; --left) rows -= reader.number(1, rows);
        Reader::require(rows == 0);
    };
    const auto take = [&](const Point& key) {
        tick();
        if (seen_.insert(key)) accept(seen_orbit(key));
    };
    const Table keys = reader.table(allowed_.dimension());
    const Vector<Int> grades = reader.sorted_numbers(keys.size());
    skip_orbits(keys.size() - count_up_to(grades, 0));
    for (size_t row = 0; row < keys.size(); ++row) {
        take(keys[row]);
        if (row + 1 == keys.size() || grades[row + 1] > grades[row]) file_found(grades[row]);
    }
    const Table found = reader.table(allowed_.dimension());
    skip_orbits(found.size());
    for (size_t row = 0; row < found.size(); ++row) take(found[row]);
    reader.number(0);
}

}  // namespace atomic_fibers
