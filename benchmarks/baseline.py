"""The script that a Sage user would write without this package.

It walks the right-hand sides by weight, has Normaliz list each fiber, and tests containment with
NumPy. It has no stopping rule, so it is told the weight of the last atom.
"""

from __future__ import annotations

from typing import Any

import numpy
from PyNormaliz import Cone


def minimal_points(matrix: Any, rhs: Any) -> Any:
    """List a fiber in Normaliz's dual mode."""
    equations = [[*map(int, row), -int(entry)] for row, entry in zip(matrix, rhs)]
    cone = Cone(inhom_equations=equations)
    cone.Compute("DualMode", "ModuleGenerators")
    return numpy.array(cone.ModuleGenerators())[:, :-1]


def atoms(rows: list[list[int]], last_weight: int) -> list[tuple[int, ...]]:
    """Return the atoms up to a weight."""
    matrix = numpy.array(rows)
    layer = {(0,) * len(rows)}
    seen = set(layer)
    found: list[tuple[int, tuple[int, ...], Any]] = []
    for weight in range(1, last_weight + 1):
        layer = {tuple(map(int, column + rhs)) for rhs in layer for column in matrix.T} - seen
        seen |= layer
        for rhs in sorted(layer):
            points = minimal_points(matrix, rhs)
            if not any(
                (lower[None, :, :] <= points[:, None, :]).all(axis=2).any(axis=1).all()
                for other_weight, _, lower in found
                if 2 * other_weight <= weight
            ):
                found.append((weight, rhs, points))
    return [rhs for _, rhs, _ in found]
