r"""The gcd `\gamma(b)` of the products `c^z` over a fiber, with no factoring and no listing.

The coefficients are products of pairwise coprime elements, and the exponent of each of these in
`\gamma(b)` is the minimum of a linear function on the fiber.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.misc.misc_c import prod

from .._linear.points import Point, add


class Contents:
    """The function that takes a right-hand side with a non-empty fiber to its gcd."""

    def __init__(self, fibers: Any, coefficients: Sequence[Any]) -> None:
        self._queries, self._coefficients = fibers._queries, coefficients
        self._one = coefficients[0].parent().one()
        self._factors = _coprime_base(coefficients)
        self._costs = [[_valuation(c, factor) for c in coefficients] for factor in self._factors]
        self._exponents: dict[Point, Point | None] = {}

    def __call__(self, rhs: Point) -> Any:
        return self._product(self._factors, self._exponents_at(rhs) or ())

    def splits(self, rhs: Point, part: Point) -> bool:
        """Whether the gcd of ``rhs`` is the product of those of ``part`` and the rest."""
        rest = add(rhs, part, -1)
        second = self._exponents_at(rest) if min(rest) >= 0 else None
        if second is None:
            return False
        return add(self._exponents_at(part) or (), second) == self._exponents_at(rhs)

    def combination(self, rhs: Point) -> dict[Point, Any]:
        """Return points of the fiber, and multipliers that combine their products to the gcd."""
        multipliers: dict[Point, Any] = {}
        divisor = 0 * self._one
        for point in self._optimal_points(rhs) or ():
            product = self._product(self._coefficients, point)
            if not divisor or product.divides(divisor):
                multipliers, divisor = {point: self._one}, product
            elif not divisor.divides(product):
                divisor, old, new = divisor.xgcd(product)
                multipliers = {**{z: old * m for z, m in multipliers.items()}, point: new}
        unit = self(rhs) // divisor
        return {point: unit * multiplier for point, multiplier in multipliers.items()}

    def _product(self, factors: Sequence[Any], exponents: Point) -> Any:
        return prod((factor**exponent for factor, exponent in zip(factors, exponents)), self._one)

    def _optimal_points(self, rhs: Point) -> list[Point] | None:
        point = self._queries.lightest(rhs)
        if point is None:
            return None
        space = self._queries.space()
        return [space.cheapest(point, cost, cost) for cost in self._costs] or [point]

    def _exponents_at(self, rhs: Point) -> Point | None:
        if rhs not in self._exponents:
            points = self._optimal_points(rhs)
            self._exponents[rhs] = None if points is None else tuple(map(_dot, self._costs, points))
        return self._exponents[rhs]


def _dot(cost: Sequence[int], point: Point) -> int:
    return sum(c * z for c, z in zip(cost, point))


def _coprime_base(elements: Sequence[Any]) -> list[Any]:
    """Return pairwise coprime non-units of which each element is a product, up to a unit."""
    base: list[Any] = []
    waiting = list(elements)
    while waiting:
        element = waiting.pop()
        if element.is_unit():
            continue
        other = next((other for other in base if not element.gcd(other).is_unit()), None)
        if other is None:
            base.append(element.gcd(element * element))  # the ring's normal form of it
        else:
            base.remove(other)
            common = element.gcd(other)
            waiting += [common, element // common, other // common]
    return base


def _valuation(element: Any, factor: Any) -> int:
    count = 0
    while factor.divides(element):
        element, count = element // factor, count + 1
    return count
