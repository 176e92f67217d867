"""What fibers and their Minkowski sums have in common."""

from __future__ import annotations

from typing import Any

from sage.rings.integer import Integer
from sage.structure.element import Element

from .. import _arguments
from .._linear.points import Point, minimal_among


class PointSet(Element):
    """A set of solutions of `Az = b` that holds, with a point, all solutions above it."""

    def __init__(self, parent: Any, rhs: Point) -> None:
        Element.__init__(self, parent)
        self._rhs = rhs

    def _fibers(self) -> Any:
        """Return the parent of the fibers."""
        raise NotImplementedError

    def rhs(self) -> Any:
        """Return the right-hand side, as an immutable vector.

        EXAMPLES::

            sage: from sage_atomic_fibers import Fibers
            sage: F = Fibers([[2, 3]])
            sage: F(7).rhs(), (F(2) + F(6)).rhs()
            ((7), (8))
        """
        return _arguments.frozen_vector(self._rhs)

    def is_finite(self) -> bool:
        """Whether the set is finite.

        EXAMPLES::

            sage: from sage_atomic_fibers import Fibers
            sage: Fibers([[2, 3]])(7).is_finite(), Fibers([[2, -3]])(7).is_finite()
            (True, False)
        """
        return self.is_empty() or self._fibers()._queries.space().is_bounded()

    def __hash__(self) -> int:
        return 0 if self.is_empty() else hash(self._rhs)

    def __bool__(self) -> bool:
        """Whether this is not the neutral element, as Sage expects of a monoid."""
        return any(self._rhs) or self != self.parent()(0)

    def _solution(self, point: Any) -> Point | None:
        """Return the point in plain integers if it lies in the fiber of the right-hand side."""
        queries = self._fibers()._queries
        try:
            z = _arguments.integer_tuple(point, "the point", queries.problem.width)
        except (TypeError, ValueError):
            return None
        has_signs = all(entry >= 0 for entry in z[: queries.problem.order])
        return z if has_signs and queries.rhs(z) == self._rhs else None

    def _level(self, level: Any) -> int:
        width = self._fibers()._problem.width
        return width if level is None else _arguments.integer_between(level, "level", 0, width)

    def _representatives(self, points: list[Point], level: int) -> tuple[Any, ...]:
        """Return the least of the minimal points over each minimal projection, as vectors."""
        points = sorted(points)
        if points and level < len(points[0]):
            least = {point[:level]: point for point in reversed(points)}
            points = [least[head] for head in minimal_among(least)]
        return tuple(map(_arguments.frozen_vector, points))

    def __radd__(self, other: Any) -> Any:
        """Let ``sum`` start from 0."""
        if isinstance(other, int) and other == 0:
            return self._fibers().minkowski_sums()(self)
        return Element.__radd__(self, other)

    def _acted_upon_(self, times: Any, self_on_left: bool) -> Any:
        """Return the Minkowski sum of that many copies."""
        if not isinstance(times, (int, Integer)):
            return None
        sums = self._fibers().minkowski_sums()
        count = _arguments.integer_between(times, "the number of copies of a set", 0)
        return sums._sum((rhs, count * m) for rhs, m in sums(self)._terms)
