"""The script that a Sage user would write without this package.

It walks the right-hand sides by weight, has Normaliz list each fiber, and tests containment with
NumPy. It has no stopping rule, so it is told the weight of the last atom.
"""

from __future__ import annotations

from typing import Any

import numpy
from PyNormaliz import NmzCompute, NmzCone, NmzResult, NmzSetNumberOfNormalizThreads


def minimal_points(matrix: Any, rhs: Any) -> Any:
    """List a fiber in Normaliz's dual mode."""
    equations = [[*map(int, row), -int(entry)] for row, entry in zip(matrix, rhs)]
    cone = NmzCone(inhom_equations=equations)
    NmzCompute(cone, ["DualMode", "ModuleGenerators"])
    return numpy.array(NmzResult(cone, "ModuleGenerators"), dtype=numpy.int16, order="F")[:, :-1]


def _covers(lower: Any, points: Any) -> bool:
    """Return whether each point lies above a lower one. A sample refutes most candidates."""
    for some in (points[:: 1 + len(points) // 8], points):
        is_below = numpy.ones((len(some), len(lower)), dtype=bool)
        for low, high in zip(lower.T, some.T):
            is_below &= low <= high[:, None]
        if not is_below.any(axis=1).all():
            return False
    return True


def atoms(rows: list[list[int]], last_weight: int) -> list[tuple[int, ...]]:
    """Return the atoms up to a weight."""
    NmzSetNumberOfNormalizThreads(1)  # on fibers this small, more threads slow it down
    matrix = numpy.array(rows)
    layer = {(0,) * len(rows)}
    seen = set(layer)
    found: dict[tuple[int, ...], Any] = {}
    for _ in range(last_weight):
        layer = {tuple(map(int, column + rhs)) for rhs in layer for column in matrix.T} - seen
        seen |= layer
        for rhs in sorted(layer):
            points = minimal_points(matrix, rhs)
            if not any(
                tuple(x - y for x, y in zip(rhs, other)) in seen and _covers(lower, points)
                for other, lower in found.items()
            ):
                found[rhs] = points
    return list(found)
