"""Linear forms in plain integers."""

from __future__ import annotations

import math
from collections.abc import Iterable
from operator import mul

from .points import Point


def dot(form: Iterable[int], point: Iterable[int]) -> int:
    """Return the value of a form at a point."""
    return sum(map(mul, form, point))


def primitive(form: Point) -> Point:
    """Return a non-zero form divided by the greatest common divisor of its entries."""
    divisor = math.gcd(*form)
    return tuple(entry // divisor for entry in form)
