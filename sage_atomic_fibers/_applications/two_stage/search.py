"""Branch and bound on the first stage alone; it needs no first-stage blocks.

The linear relaxation is convex in the first stage, and only the first stages where it is no worse
than the best known cost are tried. They are finitely many unless the first stage can grow for free.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

import ppl

from ..._linear.points import Point, negative, unit
from .recourse import Cut, Recourse
from .turns import Task

_BATCH = 2**18  # the most pairs of a first stage and a scenario that are solved at once
_SEGMENT = 2**12  # this many such pairs cost about as much as one bound
_LONGEST_FIRST_SEGMENT = 32


class _Node(NamedTuple):
    """The first stages that begin with ``corner[:-1]``, then have ``corner[-1]`` to ``high``.

    None of them is better than ``(bound, corner)``. An open end is infinite.
    """

    bound: Any
    corner: tuple[Any, ...]
    high: Any
    cuts: tuple[Cut, ...]
    radius: int  # of the next segment to be tried, if only the last coordinate is free


class Search:
    """``best`` is the least pair of a cost and a first stage that has been found."""

    def __init__(self, recourse: Recourse) -> None:
        self._recourse, self._dimension = recourse, len(recourse.program.x_steps)
        self._outer_cuts = [recourse.cut((0,) * self._dimension)[0]]
        self.best: tuple[int, Point] | None = None

    def is_unbounded(self) -> Task[bool]:
        """Find out whether the relaxation falls in some direction, and keep the cuts that tell."""
        total = self._recourse.program.x_steps.astype(object).sum(axis=1).tolist()
        while self._dimension:
            yield "directions of the linear relaxation"
            rows = [(slope, 0) for slope in self._recourse.walls]
            rows += [(total, -1), (negative(total), 1)]
            lowest = _lowest(rows, [cut._replace(constant=0) for cut in self._outer_cuts])
            if lowest is None or lowest[0] > 0:
                break
            least, direction, divisor = lowest
            cut, is_feasible = self._recourse.cut(direction, is_direction=True)
            self._outer_cuts.append(cut)
            if is_feasible and cut.at(direction, 0) < 0:
                return True
            if is_feasible and cut.at(direction, 0) == least == 0:
                break
        return False

    def optimum(self) -> Task[Point | None]:
        """Find the lexicographically least optimal first stage, after :meth:`is_unbounded`."""
        scenarios = len(self._recourse.program.h)
        radius = min(_LONGEST_FIRST_SEGMENT, _SEGMENT // scenarios) // 2
        root = _Node(-math.inf, (-math.inf,), math.inf, (), radius)
        nodes, waiting = ([root], []) if self._dimension else ([], [()])
        batch, most, tried = 1, max(1, min(_BATCH // scenarios, _SEGMENT)), 0
        while nodes or waiting:
            yield f"{tried:,} first stages tried"
            if nodes and len(waiting) < batch:
                node = heapq.heappop(nodes)
                for child in (yield from self._branches(node, waiting, most)):
                    heapq.heappush(nodes, child)
            else:
                stages, waiting = waiting[:most], waiting[most:]
                found = self._recourse.cheapest(stages, None if self.best is None else self.best[0])
                self.best = min(filter(None, [found, self.best]), default=None)
                batch, tried = min(2 * batch, most), tried + len(stages)
        return None if self.best is None else self.best[1]

    def _is_beaten(self, bound: Any, corner: tuple[Any, ...]) -> bool:
        return self.best is not None and (bound, corner) >= self.best

    def _branches(self, node: _Node, waiting: list[Any], most: int) -> Task[list[_Node]]:
        """Split a node around its lowest point; single first stages go to ``waiting``."""
        bounded = yield from self._bounded(node)
        if bounded is None:
            return []
        node, z = bounded
        prefix, low, middle = node.corner[:-1], node.corner[-1], z[len(node.corner) - 1]
        if len(node.corner) < self._dimension:
            start = end = middle
            children = [node._replace(corner=(*prefix, middle, -math.inf), high=math.inf)]
        else:
            start, end = max(low, middle - node.radius), min(node.high, middle + node.radius)
            waiting.extend((*prefix, last) for last in range(start, end + 1))
            node, children = node._replace(radius=min(2 * node.radius + 1, most)), []
        if low < start:
            children.append(node._replace(high=start - 1))
        if end < node.high:
            children.append(node._replace(corner=(*prefix, end + 1)))
        return children

    def _bounded(self, node: _Node) -> Task[tuple[_Node, Point] | None]:
        """Return the node with a better bound and a low point of it, unless it holds no optimum."""
        ends = [(entry, entry) for entry in node.corner[:-1]] + [(node.corner[-1], node.high)]
        box = []
        for i, (low, high) in enumerate(ends):
            axis = unit(i, self._dimension)
            box += [(axis, -low)] if low != -math.inf else []
            box += [(negative(axis), high)] if high != math.inf else []
        bound, cuts, seen = node.bound, node.cuts, set()
        while not self._is_beaten(bound, node.corner):
            lowest = _lowest([*box, *self._recourse.walls.items()], [*self._outer_cuts, *cuts])
            if lowest is None:
                break
            least, point, divisor = lowest
            bound = max(bound, math.ceil(least))
            if self._is_beaten(bound, node.corner):
                break
            z = tuple((2 * entry + divisor) // (2 * divisor) for entry in point)
            if z not in seen:
                seen.add(z)
                cut, is_feasible = self._recourse.cut(z)
                cuts = (*cuts, cut)
                is_promising = self.best is not None and cut.at(z) < self.best[0]
                if not is_feasible or (cut.at(point, divisor) > bound and not is_promising):
                    yield ""
                    continue
            return node._replace(bound=bound, cuts=cuts[-4 * self._dimension :]), z
        return None


def _lowest(
    rows: Iterable[tuple[Any, int]], cuts: list[Cut]
) -> tuple[Fraction, Point, int] | None:
    """Minimise the largest cut where each ``constant + slope * z`` of the rows is non-negative.

    Return the value, and the numerators and the denominator of ``z``; or ``None`` if there is no ``z``.
    """
    dimension = len(cuts[0].slope)
    problem = ppl.MIP_Problem(dimension + 1)
    for slope, constant in rows:
        problem.add_constraint(ppl.Linear_Expression(list(slope), constant) >= 0)
    for cut in cuts:
        problem.add_constraint(ppl.Linear_Expression([*cut.slope, -cut.scale], cut.constant) <= 0)
    problem.set_objective_function(ppl.Linear_Expression(list(unit(dimension, dimension + 1)), 0))
    problem.set_optimization_mode("minimization")
    if not problem.is_satisfiable():
        return None
    vertex = problem.optimizing_point()
    *z, height = map(int, vertex.coefficients())
    return Fraction(height, int(vertex.divisor())), tuple(z), int(vertex.divisor())
