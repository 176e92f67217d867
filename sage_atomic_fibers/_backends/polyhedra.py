"""Minimal points from Sage's polyhedra and Hilbert bases, with nothing optional.

The Hilbert bases of the lattice's orthants make up its Graver basis. The minimal points of a coset
are then reached from any one of them by a move followed by a descent.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.rational_field import QQ

from .._linear.lattices import images, short_basis
from .._linear.points import Point, add, is_below, minimal_among, negative
from .._system.threads import require_main_thread


def minimal_in_coset(point: Point, basis: tuple[Point, ...], order: int) -> list[Point]:
    """Return the minimal ``z`` in ``point + lattice`` with ``z[:order] >= 0``."""
    require_main_thread('the backend "ppl"', "choose another backend")
    moves = graver_basis(basis)
    start = _with_signs(point, moves, order)
    if start is None:
        return []
    found = [_descended(start, moves)]
    seen = set(found)
    for minimal in found:
        for move in moves:
            neighbour = add(minimal, move)
            if neighbour in seen or min(neighbour[:order], default=0) < 0:
                continue
            lower = _descended(neighbour, moves)
            if lower not in seen:
                found.append(lower)
            seen.update((neighbour, lower))
    return found


def _descended(point: Point, moves: list[Point]) -> Point:
    for move in moves:
        if is_below(move, point):
            point = add(point, move, -min(z // m for z, m in zip(point, move) if m))
    return point


def _with_signs(point: Point, moves: list[Point], order: int) -> Point | None:
    """Raise the first coordinates to zero, one by one, making none of them worse."""
    for i in range(order):
        while point[i] < 0:
            for move in (move for move in moves if move[i] > 0):
                limits = [max(z, 0) // -m for z, m in zip(point[:order], move) if m < 0]
                times = min([-(point[i] // move[i]), *limits])
                if times > 0:
                    point = add(point, move, times)
                    break
            else:
                return None
    return point


@lru_cache(maxsize=32)
def graver_basis(basis: tuple[Point, ...]) -> list[Point]:
    """Return the non-zero minimal points of a lattice.

    EXAMPLES::

        sage: from sage_atomic_fibers._backends.polyhedra import graver_basis
        sage: graver_basis(((1, 1), (0, 2)))
        [(-2, 0), (-1, -1), (-1, 1), (0, -2), (0, 2), (1, -1), (1, 1), (2, 0)]
    """
    dimension = len(basis[0])
    short = short_basis(basis)
    forms = [form for form in zip(*short) if any(form)]
    moves = set()
    for orthant in _orthants(forms[:1], forms[1:]):
        points = images(_hilbert_candidates(orthant), short, dimension)
        moves.update(minimal_among(filter(any, points)))
    return sorted(moves | set(map(negative, moves)))


def _orthants(chosen: list[Point], forms: list[Point]) -> Iterator[Any]:
    """Iterate over the full-dimensional cones on which each form keeps its sign."""
    cone = Polyhedron(ieqs=[(0, *form) for form in chosen], base_ring=QQ, backend="ppl")
    if cone.is_full_dimensional() and not forms:
        yield cone
    elif cone.is_full_dimensional():
        for form in (forms[0], negative(forms[0])):
            yield from _orthants([*chosen, form], forms[1:])


def _hilbert_candidates(cone: Any) -> list[Point]:
    """Return integer points of a pointed cone that include its Hilbert basis."""
    from sage.geometry.cone import Cone

    return [tuple(map(int, point)) for point in Cone(cone).Hilbert_basis()]
