#include "support/point_set.hpp"

namespace atomic_fibers {

Word PointSet::hash(const Point& point) {
    Word result = 0;
    for (Int entry : point) result = (result + Word(entry)) * 0xd1342543de82ef95 + 1;
    return scramble(result);
}

size_t PointSet::slot_of(const Point& point, Word hash) const {
    const size_t mask = slots_.size() - 1;
    for (size_t i = hash & mask;; i = (i + 1) & mask) {
        if (!slots_[i].start) return i;
        if (slots_[i].hash != hash) continue;
        // No code is the beginning of another, so this stops within the stored point.
        const unsigned char* stored = bytes_.data() + slots_[i].start - 1;
        bool equal = true;
        for (Int entry : point) {
            encode(entry, [&](unsigned char byte) { equal = equal && byte == *stored++; });
        }
        if (equal) return i;
    }
}

bool PointSet::contains(const Point& point) const {
    return size_ && slots_[slot_of(point, hash(point))].start;
}

bool PointSet::insert(const Point& point, Word hash) {
    if (4 * size_ >= 3 * slots_.size()) grow();
    Slot& slot = slots_[slot_of(point, hash)];
    if (slot.start) return false;
    const size_t start = bytes_.size() + 1;
    for (Int entry : point) encode(entry, [&](unsigned char byte) { bytes_.push_back(byte); });
    slot = {hash, start};
    ++size_;
    return true;
}

void PointSet::grow() {
    Vector<Slot> larger(std::max<size_t>(16, 2 * slots_.size()));
    const size_t mask = larger.size() - 1;
    for (const Slot& slot : slots_) {
        if (!slot.start) continue;
        size_t i = slot.hash & mask;
        while (larger[i].start) i = (i + 1) & mask;
        larger[i] = slot;
    }
    slots_.swap(larger);
}

}  // namespace atomic_fibers
