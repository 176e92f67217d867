"""The data that define a family of fibers."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

Point = tuple[int, ...]
"""A point of a fiber, or a right-hand side, in plain integers."""


@dataclass(frozen=True)
class Problem:
    """A matrix, an order and the allowed right-hand sides, already checked.

    All three matrices are immutable and over ``ZZ``. At most one of ``lattice`` and ``monoid``
    is set; its rows are non-zero generators, and there may be none. With neither, every
    right-hand side is allowed.
    """

    matrix: Any
    order: int
    lattice: Any = None
    monoid: Any = None
