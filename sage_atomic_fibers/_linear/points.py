"""Points in plain integers, and the conformal order on them."""

from __future__ import annotations

from collections.abc import Iterable

Point = tuple[int, ...]
"""A point of a fiber, or a right-hand side."""


def is_below(lower: Point, upper: Point) -> bool:
    """Whether each entry of ``lower`` lies between 0 and that of ``upper``."""
    for a, b in zip(lower, upper):  # noqa: SIM110 (the innermost loop; all() is slower)
        if not (0 <= a <= b or b <= a <= 0):
            return False
    return True


def norm(point: Point) -> int:
    """Return the 1-norm."""
    return sum(map(abs, point))


def add(point: Point, other: Point, times: int = 1) -> Point:
    """Return ``point + times * other``."""
    return tuple([a + times * b for a, b in zip(point, other)])


def negative(point: Point) -> Point:
    """Return ``-point``."""
    return tuple([-a for a in point])


def unit(position: int, dimension: int) -> Point:
    """Return a unit vector."""
    return (0,) * position + (1,) + (0,) * (dimension - position - 1)


def minimal_among(points: Iterable[Point]) -> list[Point]:
    """Return the distinct points that lie above no other, sorted."""
    minimal: list[Point] = []
    for point in sorted(set(points), key=norm):
        if not any(is_below(other, point) for other in minimal):
            minimal.append(point)
    return sorted(minimal)
