"""Draw a triangle's lattice points, and the cones at the vertices of the loosened triangle."""

import itertools
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

BLUE, PALE, RED = "#1f4e79", "#dbe7f3", "#b5442e"
SIDES = np.array([[0.4, 1, 0], [0.3, 0, 1], [6.5, -2, -3]])  # b + a.c >= 0


def corner(pair):
    return np.linalg.solve(SIDES[list(pair), 1:], -SIDES[list(pair), 0])


pairs = list(itertools.combinations(range(3), 2))
corners = [corner(pair) for pair in pairs]
figure, panels = plt.subplots(1, 4, figsize=(9, 2.2))
for k, (axes, sides) in enumerate(zip(panels, [range(3), *pairs])):
    region = corners if k == 0 else [corners[k - 1] + 9 * (c - corners[k - 1]) for c in corners]
    axes.fill(*zip(*region), color=PALE)
    axes.fill(*zip(*corners), fill=False, color=RED)
    for point in itertools.product(range(-2, 6), range(-2, 5)):
        is_inside = all(SIDES[i] @ (1, *point) >= 0 for i in sides)
        axes.plot(*point, "o", color=BLUE if is_inside else "0.8", markersize=4 if is_inside else 2)
    axes.set(xlim=(-2.5, 5.5), ylim=(-2.5, 4.5), aspect=1)
    axes.axis("off")
    if k:
        axes.text(-3.3, 1, "=" if k == 1 else "+", ha="center", va="center", size=15)
figure.savefig(Path(__file__).with_suffix(".png"), dpi=110, bbox_inches="tight")
