"""Draw lines such as ``P = Q + R``, with a lattice polygon for each letter."""

from __future__ import annotations

import math
from pathlib import Path

import matplotlib.pyplot as plt

from sage_atomic_fibers import _sage

Polyhedron = _sage.start().Polyhedron

_BLUE, _PALE = "#1f4e79", "#dbe7f3"


def draw_sums(lines: list[list], path: Path) -> None:
    """Draw each list of polygons as an equation between the first and the sum of the others."""
    figure, axes = plt.subplots(figsize=(6.5, 1.4 * len(lines)))
    top = 0
    for polygons in lines:
        height = _extent(polygons[0], 1)
        left = 0
        for i, polygon in enumerate(polygons):
            if i:
                sign = "=" if i == 1 else "+"
                axes.text(left - 0.8, top - height / 2, sign, ha="center", va="center", size=15)
            _draw(axes, polygon, left, top - (height + _extent(polygon, 1)) / 2)
            left += _extent(polygon, 0) + 1.6
        top -= height + 1
    axes.set_aspect("equal")
    axes.axis("off")
    figure.savefig(path, dpi=110, bbox_inches="tight")


def _extent(polygon, axis: int) -> int:
    low, high = polygon.bounding_box()
    return int(high[axis] - low[axis])


def _draw(axes, polygon, left: float, bottom: float) -> None:
    (x0, y0), _ = polygon.bounding_box()
    cx, cy = polygon.center()
    corners = sorted(polygon.vertices(), key=lambda v: math.atan2(v[1] - cy, v[0] - cx))

    def placed(points):
        return zip(*((left + int(x - x0), bottom + int(y - y0)) for x, y in points))

    axes.fill(*placed(corners), facecolor=_PALE, edgecolor=_BLUE, linewidth=1.5)
    axes.plot(*placed(polygon.integral_points()), "o", color=_BLUE, markersize=5)
