"""All summands and all decompositions of a fiber."""

from __future__ import annotations

from .fiber_atoms import FiberAtoms


class FiberSummands(FiberAtoms):
    """The methods of a fiber that list its summands."""
