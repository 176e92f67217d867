// Sets of points of one dimension, at a byte or so for each small entry.
#pragma once

#include <array>
#include <mutex>

#include "support/archive.hpp"

namespace atomic_fibers {

class PointSet {
public:
    // Return whether the point is new.
    bool insert(const Point& point) { return insert(point, hash(point)); }
    bool contains(const Point& point) const;
    void clear() { *this = PointSet(); }

private:
    friend class SharedPointSet;

    static Word hash(const Point& point);
    bool insert(const Point& point, Word hash);
    size_t slot_of(const Point& point, Word hash) const;
    void grow();

    struct Slot {
        Word hash;
        size_t start;  // one more than the point's position in `bytes_`; 0 in an empty slot
    };
    Vector<Slot> slots_;
    Bytes bytes_;
    size_t size_ = 0;
};

// A set into which several threads may insert at once.
class SharedPointSet {
public:
    bool insert(const Point& point) {
        const Word hash = PointSet::hash(point);
        Shard& shard = shards_[hash >> 58];
        std::lock_guard lock(shard.mutex);
        return shard.points.insert(point, hash);
    }

    void clear() {
        for (Shard& shard : shards_) {
            if (shard.points.size_) shard.points.clear();
        }
    }

private:
    struct alignas(64) Shard {
        std::mutex mutex;
        PointSet points;
    };
    std::array<Shard, 64> shards_;
};

}  // namespace atomic_fibers
