"""Draw a point of a finite fiber, exactly uniformly.

Three methods take turns, with budgets that grow: numbering the points line by line, drawing from a
larger set until the point is in the fiber, and the recursion. Each is uniform whenever it succeeds.
The budgets count steps and not seconds, so one seed always gives one point.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable
from fractions import Fraction
from math import comb, gcd, log, prod
from random import Random
from typing import NamedTuple, Optional

from sage.misc.lazy_attribute import lazy_attribute

from ..._linear.points import Point, add
from .polytope import Polytope
from .recursion import Recursion

# The first budgets; each is worth some milliseconds.
_SLICES, _TRIALS, _STEPS = 5000, 200, 20
_MOST_KEPT = 20_000  # points

Draw = Optional[Callable[[Random], Point]]


class Sampler:
    """Draws from one fiber, and remembers what it has counted."""

    def __init__(self, polytope: Polytope) -> None:
        self._polytope = polytope
        self._by_lines: dict[int, Draw] = {}
        self._by_columns: dict[int, Draw] = {}

    def draw(self, random: Random) -> Point:
        """Return a uniform point."""
        effort = 1
        while True:
            if effort not in self._by_lines:
                self._by_lines[effort] = self._number_the_lines(effort)
            if draw := self._by_lines[effort]:
                return draw(random)
            for _ in range(_TRIALS * effort):
                if (point := self._envelope.trial(random)) is not None:
                    return point
            if effort not in self._by_columns:
                self._by_columns[effort] = self._recur(effort)
            if draw := self._by_columns[effort]:
                return draw(random)
            effort *= 4

    def _number_the_lines(self, effort: int) -> Draw:
        census = self._polytope.census(_SLICES * effort)
        if census is None:
            return None
        count = census[0]

        def points(most: int | None, wanted: int | None) -> list[Point]:
            census = self._polytope.census(None, most, wanted)
            assert census is not None
            return census[1]

        if count > _MOST_KEPT:
            return lambda random: points(None, random.randrange(count))[0]
        kept = sorted(points(count, None))
        return lambda random: random.choice(kept)

    def _recur(self, effort: int) -> Draw:
        recursion = Recursion(self._polytope)
        steps = recursion.count()
        try:
            for _ in range(_STEPS * effort):
                next(steps)
        except StopIteration as stop:
            return None if stop.value is None else recursion.draw
        return None

    @lazy_attribute
    def _envelope(self) -> Envelope:
        """The smaller of two envelopes; each solves for the coordinates that seem to be widest."""
        polytope = self._polytope
        rows = _non_negative_rows(polytope)
        widths = {i: high - low for i, (low, high) in polytope.ranges.items()}
        loads = {i: sum(Fraction(row.get(i, 0), most) for row, most in rows) for i in widths}
        orders = sorted(widths, key=widths.__getitem__), sorted(widths, key=lambda i: -loads[i])
        return min((Envelope(polytope, order) for order in orders), key=Envelope.size)


def _non_negative_rows(polytope: Polytope) -> list[tuple[dict[int, int], int]]:
    """Return the equations that bound their varying coordinates, with their right-hand sides."""
    columns, result = polytope.problem.columns, []
    for k in range(polytope.problem.height):
        row = {i: abs(columns[i][k]) for i in polytope.varying if columns[i][k]}
        if len({columns[i][k] > 0 for i in row}) == 1:
            result.append((row, polytope.largest(row)))
    return result


class _Simplex(NamedTuple):
    """The non-negative ``u`` on the keys of ``weights`` whose weighted sum is at most ``most``."""

    weights: dict[int, int]
    most: int

    def _places(self) -> int:
        return self.most + sum(self.weights.values())

    def size(self) -> float:
        """Return the logarithm of the inverse chance with which each ``u`` is drawn."""
        return log(comb(self._places(), len(self.weights))) - log(prod(self.weights.values()))

    def draw(self, random: Random) -> dict[int, int]:
        """Return each ``u`` equally often, and sometimes one that is too large."""
        places = self._places()
        bars: set[int] = set()
        while len(bars) < len(self.weights):
            bars.add(random.randrange(places))
        ends = sorted(bars)
        gaps = (end - before - 1 for before, end in zip([-1, *ends], ends))
        return {i: gap // weight for (i, weight), gap in zip(self.weights.items(), gaps)}


class Envelope:
    """A product of simplices that holds the fiber, in the pivot coordinates of a Hermite form.

    Given the earlier ones, a pivot coordinate is fixed modulo its pivot. So a point is known by the
    numbers ``u`` of whole pivots by which these coordinates exceed their lower bounds.
    """

    def __init__(self, polytope: Polytope, order: list[int]) -> None:
        self._polytope, self._rows = polytope, polytope.echelon_basis(order)
        steps = {i: row[i] for i, row in self._rows}
        widths = {i: high - low for i, (low, high) in polytope.ranges.items()}
        boxes = {i: _Simplex({i: 1}, widths[i] // step) for i, step in steps.items()}
        scale = 16 * max(widths.values())
        shapes = [row for row, _ in _non_negative_rows(polytope)]
        shapes.append({i: scale // width for i, width in widths.items()})

        def simplex(shape: dict[int, int]) -> _Simplex:
            most = polytope.largest(shape) - sum(
                w * polytope.ranges[i][0] for i, w in shape.items()
            )
            unit = gcd(*(w * steps[i] for i, w in shape.items()))
            return _Simplex({i: w * steps[i] // unit for i, w in shape.items()}, most // unit)

        def gain(candidate: _Simplex) -> float:
            saved = sum(boxes[i].size() for i in candidate.weights) - candidate.size()
            return saved / len(candidate.weights)

        self._simplices = []
        while boxes:
            parts = ({i: w for i, w in shape.items() if i in boxes} for shape in shapes)
            best = max(itertools.chain(boxes.values(), map(simplex, filter(None, parts))), key=gain)
            self._simplices.append(best)
            for i in best.weights:
                del boxes[i]

    def size(self) -> float:
        """Return the logarithm of the inverse chance with which a trial gives each point."""
        return sum(simplex.size() for simplex in self._simplices)

    def trial(self, random: Random) -> Point | None:
        """Return each point of the fiber with the same chance, and otherwise ``None``."""
        drawn: dict[int, int] = {}
        for simplex in self._simplices:
            drawn.update(simplex.draw(random))
        point, ranges = self._polytope.point, self._polytope.ranges
        for i, row in self._rows:
            point = add(point, row, drawn[i] - (point[i] - ranges[i][0]) // row[i])
        return point if all(point[i] >= 0 for i in ranges) else None
