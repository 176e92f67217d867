"""Improve a point of a two-stage program by steps made of building blocks.

All scenarios are handled at once in NumPy arrays: of 64-bit integers where a bound shows that
they suffice, and otherwise of Python's.
"""

from __future__ import annotations

import math
from typing import Any

import numpy
from sage.rings.rational_field import QQ

from .. import _arguments
from .._linear.points import Point, norm


class Augmentation:
    """A feasible point ``(x, y)``, with the costs ``c`` and ``q`` and the blocks."""

    def __init__(
        self, blocks: list[tuple[Point, list[Point]]], x: Point, y: list[Point], c: Any, q: Any
    ) -> None:
        first = _rationals(c, "c", len(x))
        rows = list(q) if _arguments.is_sequence(q) or hasattr(q, "rows") else [q]
        rows = rows if rows and _arguments.is_sequence(rows[0]) else [rows]
        if len(rows) not in (1, len(y)):
            raise ValueError(f"q must have one row or {len(y)}, not {len(rows)}")
        second = [_rationals(row, "a row of q", len(y[0])) for row in rows]
        self._denominator = math.lcm(*{int(a.denom()) for row in [first, *second] for a in row})
        costs = [[int(a * self._denominator) for a in row] for row in [first, *second]]

        self._reach = 1 + max(norm(u) + norm(v) for u, changes in blocks for v in changes)
        dearest = max((abs(a) for row in costs for a in row), default=0)
        self._kind: Any = "int64" if dearest * self._reach * (len(y) + 1) < 2**62 else object
        self._c, self._q = self._array(costs[0]), self._array(costs[1:])
        self._blocks = [(self._array(u), self._array(changes)) for u, changes in blocks]
        self.x, self.y = numpy.array(x, dtype=object), numpy.array(y, dtype=object)

    def _array(self, entries: Any) -> Any:
        return numpy.array(entries, dtype=self._kind)

    def value(self) -> Any:
        """Return the cost of the point."""
        total = (self._c.astype(object) * self.x).sum() + (self._q.astype(object) * self.y).sum()
        return QQ(int(total)) / self._denominator

    def best_step(self, length: int) -> tuple[Any, Any] | None:
        """Return the best improving ``(u, v)`` that can be taken ``length`` times, if any."""
        # Whether a block fits depends only on small numbers.
        x, y = (self._array(numpy.minimum(z // length, self._reach)) for z in (self.x, self.y))
        return self._best_step_from(x, y)

    def _best_step_from(self, x: Any, y: Any) -> tuple[Any, Any] | None:
        best, step = 0, None
        for u, changes in self._blocks:
            if (x + u < 0).any():
                continue
            choice = numpy.full(len(y), -1)
            least = numpy.zeros(len(y), dtype=self._kind)
            for k, v in enumerate(changes):
                cost = (self._q * v).sum(axis=1)
                better = (choice < 0) | (cost < least)
                for j in numpy.flatnonzero(v < 0):
                    better &= y[:, j] >= -v[j]
                choice, least = numpy.where(better, k, choice), numpy.where(better, cost, least)
            total = (self._c * u).sum() + least.sum()
            if total < best and (choice >= 0).all():
                best, step = total, (u, changes[choice])
        return step

    def optimize(self) -> None:
        """Take steps of falling lengths until none improves the point."""
        if self._best_step_from(self._array(0 * self.x), self._array(0 * self.y)) is not None:
            raise ValueError("the program is unbounded")
        size = max(self.x.max(initial=0), self.y.max(initial=0))
        for shift in reversed(range(int(size).bit_length())):
            while (step := self.best_step(1 << shift)) is not None:
                self.x = self.x + (step[0].astype(object) << shift)
                self.y = self.y + (step[1].astype(object) << shift)


def _rationals(entries: Any, what: str, length: int) -> list[Any]:
    entries = entries if _arguments.is_sequence(entries) else [entries]
    if len(entries) != length:
        raise ValueError(f"{what} must have length {length}, not {len(entries)}")
    try:
        return [QQ(a) for a in entries]
    except (TypeError, ValueError, OverflowError):
        raise TypeError(f"{what} must consist of rational numbers, not {entries!r}") from None
