"""What all backends share: the degenerate cases and the choice of representatives."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

from .._algorithms.problem import Point
from .conformal import minimal_among
from .projection import projection


class Backend(ABC):
    """A way to list the minimal elements of the fiber ``{z : Az = b, z[:order] >= 0}``."""

    def minimal_elements(self, matrix: Any, rhs: Point, order: int, level: int) -> list[Point]:
        """Return a point of the fiber for each minimal projection to ``level`` coordinates.

        Of the fiber's minimal points with that projection, it is the lexicographically least.

        INPUT:

        - ``matrix`` -- a matrix over ``ZZ``
        - ``rhs`` -- a tuple of integers, one for each row
        - ``order``, ``level`` -- integers with ``0 <= order <= level <= matrix.ncols()``

        OUTPUT: a sorted list of tuples, each with one entry for each column

        EXAMPLES::

            sage: from sage_atomic_fibers._backends import get_backend
            sage: A = matrix(ZZ, [[1, 2, 3]])
            sage: get_backend("ppl").minimal_elements(A, (3,), 1, 3)
            [(0, -3, 3), (0, 0, 1), (0, 3, -1), (1, 1, 0), (3, 0, 0)]
        """
        _check(matrix, rhs, order, level)
        points = self.minimal_projections(matrix, rhs, order, matrix.ncols())
        if level == matrix.ncols():
            return points
        least = {point[:level]: point for point in reversed(points)}
        return [least[head] for head in minimal_among(least)]

    def minimal_projections(self, matrix: Any, rhs: Point, order: int, level: int) -> list[Point]:
        """Return the minimal elements of the fiber's projection to ``level`` coordinates, sorted.

        They are the projections of :meth:`minimal_elements`, and cheaper to find.

        EXAMPLES::

            sage: from sage_atomic_fibers._backends import get_backend
            sage: get_backend("ppl").minimal_projections(matrix(ZZ, [[1, 2, 3]]), (4,), 1, 2)
            [(0, -1), (0, 2), (1, 0)]
        """
        _check(matrix, rhs, order, level)
        solutions = projection(matrix, level)
        point = solutions.point(tuple(map(int, rhs)))
        if point is None:
            return []
        if not any(point):
            return [point]
        if not solutions.kernel:
            return [point] if all(entry >= 0 for entry in point[:order]) else []
        return sorted(self._minimal_in_coset(point, solutions.kernel, int(order)))

    @abstractmethod
    def _minimal_in_coset(self, point: Point, basis: list[Point], order: int) -> list[Point]:
        """Return the minimal ``z`` in ``point + span(basis)`` with ``z[:order] >= 0``.

        The basis is not empty, and ``point`` is not in its span.
        """


def _check(matrix: Any, rhs: Point, order: int, level: int) -> None:
    if len(rhs) != matrix.nrows():
        raise ValueError(f"the right-hand side must have length {matrix.nrows()}, not {len(rhs)}")
    if not 0 <= order <= level <= matrix.ncols():
        raise ValueError(
            f"order and level must satisfy 0 <= order <= level <= {matrix.ncols()}, "
            f"but order is {order} and level is {level}"
        )
