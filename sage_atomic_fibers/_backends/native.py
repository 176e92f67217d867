"""Minimal points from the compiled kernel."""

from __future__ import annotations

from functools import lru_cache

from .._kernel import binding
from .._linear.points import Point
from .._system.machine import available_threads


def minimal_in_coset(point: Point, basis: tuple[Point, ...], order: int) -> list[Point]:
    """Return the minimal ``z`` in ``point + lattice`` with ``z[:order] >= 0``."""
    space = _space(basis, order)
    return [] if space.lightest(point) is None else space.minimal_elements(point)


@lru_cache(maxsize=4)
def _space(basis: tuple[Point, ...], order: int) -> binding.FiberSpace:
    return binding.FiberSpace(
        basis, [i >= order for i in range(len(basis[0]))], available_threads()
    )
