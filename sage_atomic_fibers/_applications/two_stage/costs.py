"""Read costs and probabilities, and write the objective in integers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy
from sage.rings.rational_field import QQ
from sage.rings.real_double import RealDoubleElement
from sage.rings.real_mpfr import RealNumber

from ... import _arguments
from . import arrays
from .arrays import Array

_SIMPLE = 2**32  # floats are read as simple fractions if their common denominator is below this


class Costs(NamedTuple):
    """The objective times ``denominator``: ``c x``, plus ``weights[s] * q[kinds[s]] y[s]``."""

    c: Array
    q: Array  # the distinct costs of the second stage
    kinds: Array
    weights: Array
    denominator: int

    def value(self, x: Array, y: Array) -> Any:
        """Return the objective at a point."""
        second = arrays.product(self.weights, arrays.row_products(self.q[self.kinds], y))
        return QQ(int(arrays.product(self.c, x)) + int(second)) / self.denominator

    def padded(self, first: int, second: int) -> Costs:
        """Return the costs for that many variables; the further ones cost nothing."""
        c = arrays.vector(self.c.tolist() + [0] * (first - len(self.c)))
        q = arrays.table([row + [0] * (second - len(row)) for row in self.q.tolist()], second)
        return self._replace(c=c, q=q)


def read_costs(c: Any, q: Any, first: int, second: int, weights: list[int], total: int) -> Costs:
    """Return the objective in which the scenario ``s`` counts ``weights[s] / total`` times."""
    c, c_denominator = _over_one_denominator(_entries(c, "c", first), "c")
    rows = list(q) if _arguments.is_sequence(q) or hasattr(q, "rows") else [q]
    rows = rows if rows and _arguments.is_sequence(rows[0]) else [rows]
    if len(rows) not in (1, len(weights)):
        raise ValueError(f"q must have one row or {len(weights)}, not {len(rows)}")
    entries = [entry for row in rows for entry in _entries(row, "a row of q", second)]
    q, q_denominator = _over_one_denominator(entries, "q")
    q = arrays.vector(q).reshape(len(rows), second)
    members, kinds = arrays.distinct_rows(numpy.zeros(len(q), dtype="int64"), *q.T)
    denominator = math.lcm(c_denominator, q_denominator * total)
    factor = denominator // (q_denominator * total)
    return Costs(
        arrays.vector([entry * (denominator // c_denominator) for entry in c]),
        q[members],
        numpy.broadcast_to(kinds, len(weights)),
        arrays.vector([weight * factor for weight in weights]),
        denominator,
    )


def read_weights(probabilities: Any, count: int) -> list[int]:
    """Return integers that are proportional to the probabilities of ``count`` scenarios."""
    if probabilities is None:
        return [1] * count
    entries = _entries(probabilities, "probabilities", count)
    weights, denominator = _over_one_denominator(entries, "probabilities")
    for s, weight in enumerate(weights):
        if weight < 0:
            raise ValueError(f"the probability of scenario {s + 1} is negative: {entries[s]}")
    bits = min(filter(None, map(_precision, entries)), default=0)
    total = Fraction(sum(weights), denominator)
    # Rounding may have spoilt the last third of the digits of floats.
    if abs(total - 1) > (Fraction(1, 2 ** (2 * bits // 3)) if bits else 0):
        shown = Decimal(total.numerator) / total.denominator if bits else total
        raise ValueError(f"the probabilities must add up to 1, not to {shown}")
    divisor = math.gcd(*weights)
    return [weight // divisor for weight in weights]


def _entries(entries: Any, what: str, length: int) -> list[Any]:
    entries = list(entries) if _arguments.is_sequence(entries) else [entries]
    if len(entries) != length:
        raise ValueError(f"{what} must have length {length}, not {len(entries)}")
    return entries


def _over_one_denominator(entries: Sequence[Any], what: str) -> tuple[list[int], int]:
    """Return the numerators and the denominator.

    The simplest fractions that round to many floats have unrelated denominators, whose common
    multiple is huge. Such floats are read as the decimals that they print as.
    """
    ratios, of_floats = [], 1
    for entry in entries:
        ratios.append(_ratio(entry, what, is_decimal=False))
        if _precision(entry):
            of_floats = math.lcm(of_floats, ratios[-1][1])
            if of_floats >= _SIMPLE:
                ratios = [_ratio(entry, what, is_decimal=True) for entry in entries]
                break
    common = math.lcm(*{denominator for _, denominator in ratios})
    return [numerator * (common // denominator) for numerator, denominator in ratios], common


def _precision(entry: Any) -> int:
    """Return the number of significant bits of a float, and 0 for an exact number."""
    if isinstance(entry, (float, RealDoubleElement)):
        return 53
    if isinstance(entry, numpy.floating):
        return int(numpy.finfo(type(entry)).nmant) + 1
    return int(entry.precision()) if isinstance(entry, RealNumber) else 0


def _ratio(entry: Any, what: str, is_decimal: bool) -> tuple[int, int]:
    bits = _precision(entry)
    try:
        if isinstance(entry, (int, Fraction, Decimal)):
            return entry.as_integer_ratio()
        if bits and (is_decimal or not isinstance(entry, (float, RealDoubleElement, RealNumber))):
            return Decimal(str(float(entry) if bits == 53 else entry)).as_integer_ratio()
        number = QQ(entry)
    except (TypeError, ValueError, ArithmeticError):
        raise TypeError(f"{what} must consist of rational numbers, not {entry!r}") from None
    return int(number.numerator()), int(number.denominator())
