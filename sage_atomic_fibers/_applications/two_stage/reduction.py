"""The integer optima of many scenarios at once, by the Graver moves of the second stage.

A set of moves is a row of bits, so the moves that fit a point are found by one look-up for each
variable.
"""

from __future__ import annotations

import numpy

from ..._linear.points import Point, norm
from . import arrays
from .arrays import Array


class Reduction:
    """The moves, the short ones first, and the rows ``q`` of costs, of which none is unbounded."""

    def __init__(self, moves: list[Point], q: Array) -> None:
        origin = (0,) * q.shape[1]
        # The last move is zero. It stands for "none", so it is in every set.
        moves = [*sorted(moves, key=norm), origin]
        self._moves = arrays.table(moves, q.shape[1])
        self._needs, self._fitting = [], []
        for column in self._moves.T:
            needs = numpy.unique(numpy.maximum(-column, 0))
            self._needs.append(needs)
            # A negative entry comes before all needs, and may fall further.
            stocks = numpy.concatenate([needs[-1:], needs])
            self._fitting.append(_sets(stocks[:, None] >= -column))
        self._raising = _sets(self._moves.T > 0)
        is_earlier = numpy.array([move < origin for move in moves], dtype="int64")
        prices = (
            arrays.product(q[rows], self._moves.T) for rows in arrays.portions(len(q), len(moves))
        )
        self._improving = numpy.concatenate([_sets(part < is_earlier) for part in prices])

    def optima(self, points: Array, kinds: Array) -> tuple[Array, Array]:
        """Return each scenario's lexicographically least optimum, and whether it is feasible."""
        portions = arrays.portions(len(points), self._improving.shape[1] + points.shape[1])
        points = numpy.concatenate([self._reduced(points[rows], kinds[rows]) for rows in portions])
        return points, (points >= 0).all(axis=1)

    def _reduced(self, points: Array, kinds: Array) -> Array:
        """Raise the first negative entry, or else lower the cost, while a move does so."""
        active, current = numpy.arange(len(points)), points
        while len(active) and points.shape[1]:
            is_negative = current < 0
            target, is_short = is_negative.argmax(axis=1), is_negative.any(axis=1)
            sets = self._improving[kinds[active]]
            sets[is_short] = self._raising[target[is_short]]
            for column, needs, fitting in zip(current.T, self._needs, self._fitting):
                sets &= fitting[numpy.searchsorted(needs, column, side="right")]
            choice = _first_members(sets)
            goes_on = choice < len(self._moves) - 1
            points = arrays.assigned(points, active[~goes_on], current[~goes_on])
            active, current, moves = active[goes_on], current[goes_on], self._moves[choice[goes_on]]
            lengths = _lengths(current, moves, target[goes_on], is_short[goes_on])
            current = arrays.plus(current, arrays.times(moves, lengths[:, None]))
        return points


def _lengths(points: Array, moves: Array, target: Array, is_short: Array) -> Array:
    """Return how often each move fits, but no more than it takes to mend a negative target."""
    often = arrays.vector([arrays.size(points)])
    room = points // numpy.maximum(-moves, 1)
    lengths = numpy.where((moves < 0) & (points >= 0), room, often).min(axis=1)
    at = numpy.flatnonzero(is_short), target[is_short]
    lengths[is_short] = numpy.minimum(lengths[is_short], -(points[at] // moves[at]))
    return lengths


def _sets(rows: Array) -> Array:
    """Pack rows of booleans into words of 64 bits, with the last move in each set."""
    count = rows.shape[1]
    bits = numpy.zeros((len(rows), -(-count // 64) * 64), dtype=bool)
    bits[:, :count] = rows
    bits[:, count - 1] = True
    return numpy.packbits(bits, axis=1, bitorder="little").view("<u8")


_LOWEST_BIT = numpy.array([(byte & -byte).bit_length() - 1 for byte in range(256)])


def _first_members(sets: Array) -> Array:
    parts = sets.view("uint8")
    first = (parts != 0).argmax(axis=1)
    return 8 * first + _LOWEST_BIT[parts[numpy.arange(len(sets)), first]]
