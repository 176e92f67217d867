"""Orthogonal projections, which describe a subspace without a choice of basis."""

from __future__ import annotations

from collections.abc import Sequence

from .._system.threads import SAGE_LOCK
from .lattices import plain_rows, sage_matrix
from .points import Point


def projector(basis: Sequence[Point], width: int) -> tuple[list[Point], int]:
    """Return the matrix of the projection to the span of a basis, as rows over a denominator.

    EXAMPLES::

        sage: from sage_atomic_fibers._linear.projectors import projector
        sage: projector([(1, 2)], 2)
        ([(1, 2), (2, 4)], 5)
    """
    with SAGE_LOCK:
        rows = sage_matrix(basis, width)
        result = rows.transpose() * (rows * rows.transpose()).inverse() * rows
        return plain_rows(result * result.denominator()), int(result.denominator())
