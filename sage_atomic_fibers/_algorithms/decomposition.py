"""Split one fiber into atoms (Algorithm 2.1 of the paper), with no list of all atoms."""

from __future__ import annotations

from .._points import Point, add, norm
from .queries import Queries


def lightest_summand(
    queries: Queries, point: Point, min_weight: int = 1
) -> tuple[Point | None, list[Point]]:
    """Return the first proper summand by weight and right-hand side, or ``None``, and evidence.

    A summand of least weight is an atom. If there is none, the points of the fiber that are
    returned have no proper summand in common.
    """
    rhs, evidence = queries.rhs(point), [point]
    while True:
        parts, obstacles = queries.space().lightest_summands(
            point, queries.allowed_points, min_weight
        )
        evidence += obstacles
        if not parts:
            return None, sorted(set(evidence))
        for side, part in sorted((queries.rhs(part), part) for part in parts):
            if queries.is_allowed(side) and queries.is_allowed(add(rhs, side, -1)):
                return part, []
        min_weight = norm(parts[0]) + 1


def decomposition(queries: Queries, point: Point) -> list[tuple[Point, int]]:
    """Return atoms, by their lightest points, and multiplicities for a fiber's lightest point.

    A summand of what is left was a summand before. So taking the first summand each time is the
    same as going once through the sorted list of all atoms.
    """
    result, weight = [], 1
    while any(point):
        part = lightest_summand(queries, point, weight)[0] or point
        weight = norm(part)
        times = queries.space().multiplicity(part, point, _most_allowed(queries, part, point))
        result.append((part, times))
        point = add(point, part, -times)
    return result


def _most_allowed(queries: Queries, part: Point, point: Point) -> int:
    """Return how often the part can be taken away, as far as weights and the monoid tell."""
    low, high = 1, norm(point) // norm(part)
    while queries.problem.monoid is not None and low < high:
        middle = (low + high + 1) // 2
        if queries.is_allowed(queries.rhs(add(point, part, -middle))):
            low = middle
        else:
            high = middle - 1
    return high
