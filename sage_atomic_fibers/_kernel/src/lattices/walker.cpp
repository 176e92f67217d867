#include "lattices/walker.hpp"

namespace atomic_fibers {
namespace {

// Repeat `step(shift)` until it fails at shift 0. A walk that is not over after a few steps goes
// on with moves multiplied by 2^shift, for falling shifts, so that its length is logarithmic in
// the size of the point.
template <class Step, class Size>
void walk(Step step, Size size) {
    constexpr int patience = 12;
    for (int count = 0; count < patience; ++count) {
        if (!step(0)) return;
    }
    for (int shift = std::min(bit_length(size()), 60); shift >= 0; --shift) {
        while (step(shift)) continue;
    }
}

VECTORIZED size_t first_common_lane(const Word* const* bitmaps, size_t count, size_t word,
                                    size_t end, Word* found) {
    for (; word < end; word += lane_words) {
        Lane common = lane_at(bitmaps[0] + word);
        for (size_t i = 1; i < count; ++i) common &= lane_at(bitmaps[i] + word);
        if (any(common)) {
            lane_at(found) = common;
            return word;
        }
    }
    return SIZE_MAX;
}

// How often, up to `most`, a move that fits once can be applied.
Int repetitions(const Point& point, const Int* move, const Box& box, Int most) {
    for (size_t i = 0; i < point.size() && most > 1; ++i) {
        const Int room = move[i] > 0 ? box.high[i] - point[i] : point[i] - box.low[i];
        const Int size = std::abs(move[i]);
        if (Wide(size) * most > room && size > 0) most = room < 2 * size ? 1 : room / size;
    }
    return most;
}

const auto first_one = [](size_t) { return true; };

}  // namespace

void Walker::limit_to(const Point& point, const Box& box, int shift, const Word* wanted) {
    tick();
    const Word** limits = limits_.data();
    size_t count = 0;
    limits[count++] = wanted;
    if (shift == 0 && moves_.is_tabulated()) {
        // Nearly all searches come here, so this loop has no branches.
        const Int *entries = point.data(), *low = box.low.data(), *high = box.high.data();
        for (const Moves::Shortcut& axis : moves_.shortcuts()) {
            const Int down = std::min(std::max<Int>(*entries - *low++, 0), axis.reach);
            const Int up = std::min(std::max<Int>(*high++ - *entries++, 0), axis.reach);
            limits[count] = axis.within[2 * down];
            count += down < axis.reach;
            limits[count] = axis.within[2 * up + 1];
            count += up < axis.reach;
        }
    } else {
        for (size_t i = 0; i < point.size(); ++i) {
            for (bool up : {false, true}) {
                const Int room = up ? box.high[i] - point[i] : point[i] - box.low[i];
                limits[count++] = moves_.within(i, up, std::clamp<Int>(room, 0, largest) >> shift);
            }
        }
    }
    limit_count_ = count;
}

size_t Walker::next_lane(size_t start, Word* found) const {
    return first_common_lane(limits_.data(), limit_count_, start, moves_.words(), found);
}

bool Walker::push(Point& point, size_t i, Int target, const Box& box) {
    const bool up = point[i] < target;
    const auto distance = [&] { return up ? target - point[i] : point[i] - target; };
    const auto step = [&](int shift) {
        if (distance() <= 0) return false;
        limit_to(point, box, shift, moves_.going(i, up));
        if (shift > 0) limits_[limit_count_++] = moves_.within(i, up, distance() >> shift);
        const size_t move = first_accepted(first_one);
        if (move == none) return false;
        const Int size = std::abs(moves_[move][i]);
        const Int needed = distance() < 2 * size ? 1 : distance() / size;
        add(point, moves_[move], repetitions(point, moves_[move], box, needed));
        return true;
    };
    walk(step, distance);
    return distance() <= 0;
}

bool Walker::enter(Point& point, const Box& box) {
    for (size_t i = 0; i < point.size(); ++i) {
        const Int nearest = std::clamp(point[i], box.low[i], box.high[i]);
        if (point[i] != nearest && !push(point, i, nearest, box)) return false;
    }
    return true;
}

void Walker::shrink(Point& point, const Box& box) {
    const auto step = [&](int shift) {
        for (size_t i = 0; i < point.size(); ++i) {
            inner_.low[i] = std::max(box.low[i], std::min<Int>(point[i], 0));
            inner_.high[i] = std::min(box.high[i], std::max<Int>(point[i], 0));
        }
        limit_to(point, inner_, shift, moves_.all());
        const size_t move = first_accepted(first_one);
        if (move == none) return false;
        add(point, moves_[move], repetitions(point, moves_[move], inner_, largest));
        return true;
    };
    walk(step, [&] { return norm(point); });
}

size_t Walker::improving_move(const Point& point, const Box& box, const Objective& objective,
                              int shift) {
    limit_to(point, box, shift, objective.promising(point));
    return first_accepted(
        [&](size_t move) { return objective.improves(point, move, Int(1) << shift); });
}

void Walker::descend(Point& point, const Box& box, const Objective& objective) {
    const auto step = [&](int shift) {
        const size_t move = improving_move(point, box, objective, shift);
        if (move != none) add(point, moves_[move], Int(1) << shift);
        return move != none;
    };
    walk(step, [&] { return norm(point); });
}

}  // namespace atomic_fibers
