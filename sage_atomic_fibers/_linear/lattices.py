"""Integer linear algebra on lists of points. A lattice is given by its basis in Hermite form.

All of it works in any thread. Sage's own ``hermite_form()``, ``pivots()``, ``smith_form()`` and
kernels over ``ZZ`` do not, since they call PARI.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from .._kernel import binding
from .._system.threads import SAGE_LOCK
from .points import Point, add, negative, unit


def plain_rows(rows: Any) -> list[Point]:
    """Return the rows of a Sage matrix in plain integers."""
    entries, width = list(map(int, rows.list())), rows.ncols()
    return [tuple(entries[i * width : (i + 1) * width]) for i in range(rows.nrows())]


def sage_matrix(rows: Sequence[Point], width: int) -> Any:
    """Return the matrix over ``ZZ`` with the given rows."""
    entries = [entry for row in rows for entry in row]
    with SAGE_LOCK:
        return matrix(ZZ, len(rows), width, entries)


def transposed(rows: Sequence[Point], width: int) -> list[Point]:
    """Return the columns."""
    return list(zip(*rows)) if rows else [()] * width


def images(points: Sequence[Point], columns: Sequence[Point], height: int) -> list[Point]:
    """Return ``Az`` for each point ``z``, where ``A`` has the given columns."""
    try:
        return binding.combinations(points, columns, height)
    except OverflowError:
        with SAGE_LOCK:
            return plain_rows(sage_matrix(points, len(columns)) * sage_matrix(columns, height))


def pivot(row: Point) -> int:
    """Return the position of the first non-zero entry."""
    return next(i for i, entry in enumerate(row) if entry)


def echelon_basis(generators: Iterable[Point]) -> list[Point]:
    """Return the basis of the lattice that ``generators`` span."""
    rows = [row for row in generators if any(row)]
    if not rows:
        return []
    with SAGE_LOCK:
        form = sage_matrix(rows, len(rows[0])).hermite_form(algorithm="flint")
    return [row for row in plain_rows(form) if any(row)]


def short_basis(basis: Sequence[Point]) -> list[Point]:
    """Return an LLL-reduced basis of a lattice."""
    if not basis:
        return []
    with SAGE_LOCK:
        return plain_rows(sage_matrix(basis, len(basis[0])).LLL())


def independent_rows(rows: Sequence[Point]) -> list[int]:
    """Return the positions of the rows that are no rational combination of earlier ones.

    EXAMPLES::

        sage: from sage_atomic_fibers._linear.lattices import independent_rows
        sage: independent_rows([(0, 0), (2, 4), (3, 6), (0, 1), (1, 1)])
        [1, 3]
    """
    return [pivot(row) for row in echelon_basis(zip(*rows))]


def projected(basis: Iterable[Point], dimension: int) -> list[Point]:
    """Return the image of a lattice in its first coordinates."""
    return [row[:dimension] for row in basis if any(row[:dimension])]


def is_everything(basis: Sequence[Point], dimension: int) -> bool:
    """Whether a lattice holds all integer points."""
    return len(basis) == dimension and all(row[i] == 1 for i, row in enumerate(basis))


def residue(point: Point, basis: Iterable[Point]) -> Point:
    """Return the canonical representative of ``point`` modulo a lattice."""
    for row in basis:
        i = pivot(row)
        point = add(point, row, -(point[i] // row[i]))
    return point


class Solutions:
    """The integer solutions ``z`` of ``Az = b``, or of ``Az - b`` in a lattice, for all ``b``.

    EXAMPLES::

        sage: from sage_atomic_fibers._linear.lattices import Solutions
        sage: solutions = Solutions([(4,), (6,)], 1)
        sage: solutions.kernel, solutions.point((2,)), solutions.point((7,))
        ([(3, -2)], (2, -1), None)
        sage: Solutions([(4,), (6,)], 1, modulo=[(8,)]).kernel
        [(1, 2), (0, 4)]
    """

    def __init__(self, columns: Sequence[Point], height: int, modulo: Iterable[Point] = ()) -> None:
        self._height, self._origin = height, (0,) * len(columns)
        graph = [column + unit(i, len(columns)) for i, column in enumerate(columns)]
        self._graph = echelon_basis(graph + [row + self._origin for row in modulo])
        self.kernel = [row[height:] for row in self._graph if not any(row[:height])]

    def point(self, rhs: Point) -> Point | None:
        """Return a solution, or ``None`` if there is none."""
        rest = residue(negative(rhs) + self._origin, self._graph)
        return None if any(rest[: self._height]) else rest[self._height :]


def orthogonal(basis: Sequence[Point], dimension: int) -> list[Point]:
    """Return the lattice of all integer vectors that are orthogonal to the given ones."""
    return Solutions(transposed(basis, dimension), len(basis)).kernel
