"""Ways to list the minimal points of a coset: the kernel, and the tools that Sage brings."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .._linear.lattices import residue
from .._linear.points import Point
from . import four_ti_two, native, normaliz, polyhedra

_BACKENDS = {"native": native, "ppl": polyhedra, "normaliz": normaliz, "4ti2": four_ti_two}


def require(backend: Any) -> None:
    """Raise unless ``backend`` names a backend that is installed."""
    if not isinstance(backend, str) or backend not in _BACKENDS:
        raise ValueError(
            f"backend must be one of {', '.join(map(repr, _BACKENDS))}, not {backend!r}"
        )
    if backend == "normaliz":
        normaliz.library()
    elif backend == "4ti2":
        four_ti_two.executable()


def minimal_in_coset(backend: str, point: Point, basis: Sequence[Point], order: int) -> list[Point]:
    """Return the sorted minimal ``z`` in ``point + lattice`` with ``z[:order] >= 0``.

    EXAMPLES::

        sage: from sage_atomic_fibers._backends import minimal_in_coset
        sage: minimal_in_coset("ppl", (4, -1), [(3, -2)], 0)
        [(-2, 3), (1, 1), (4, -1)]
    """
    point = residue(point, basis)
    if not any(point):
        return [point]
    if not basis:
        return [point] if all(entry >= 0 for entry in point[:order]) else []
    return sorted(_BACKENDS[backend].minimal_in_coset(point, tuple(basis), order))
