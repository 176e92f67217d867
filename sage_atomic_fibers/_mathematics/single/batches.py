"""The points of a fiber by norm and then lexicographically, without a Graver basis."""

from __future__ import annotations

from ..._linear.points import Point, norm
from .program import Box, Program

_FIRST_BATCH, _LARGEST_BATCH = 32, 16_384


class Batches:
    """Halve the fiber, in the order of its points, until the first piece is small enough to sort.

    An exception leaves it as it was.
    """

    def __init__(self, point: Point) -> None:
        self._point, self._keys = point, [len(point), *range(len(point))]
        self._most = _FIRST_BATCH
        self._pieces: list[Box] | None = None  # the last comes first

    def next(self, program: Program) -> list[Point]:
        """Return the next points; none at the end."""
        if self._pieces is None:
            self._pieces = self._whole(program)
        pieces, width = self._pieces, len(self._point)
        while pieces:
            low, high = pieces[-1]
            is_endless = high[width] is None
            points = None if is_endless else program.points(self._point, pieces[-1], self._most)
            if points is None:
                pieces[-1:] = self._halves(program, pieces[-1])
                continue
            ranked = sorted((norm(point), point) for point in points)
            points = [point for weight, point in ranked if weight >= (low[width] or 0)]
            pieces.pop()
            if points:
                self._most = min(self._most + len(points), _LARGEST_BATCH)
                return points
        return []

    def _whole(self, program: Program) -> list[Box]:
        width, (low, high) = len(self._point), program.whole()
        ranges = program.ranges(self._point, range(width))
        if ranges is None or program.least(self._point, []) is None:
            return []
        ends = [end for pair in ranges for end in pair]
        if None not in ends:
            high[width] = sum(abs(end or 0) for end in ends)
        return [(low, high)]

    def _halves(self, program: Program, box: Box) -> list[Box]:
        """Cut a box in the first key that varies in it, and return the upper half first."""
        low, high = map(list, box)
        for key in self._keys:
            if low[key] is not None and low[key] == high[key]:
                continue
            ranges = program.ranges(self._point, [key], (low, high))
            if ranges is None:
                return []
            least, most = low[key], high[key] = ranges[0]
            assert least is not None  # a bound on the norm bounds the other keys
            if least != most:
                lower, upper = (low, high.copy()), (low.copy(), high)
                middle = lower[1][key] = 2 * least if most is None else (least + most) // 2
                upper[0][key] = middle + 1
                return [upper, lower]
        return [(low, high)]
