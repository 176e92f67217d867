"""Draw the right-hand sides of (1 1 0; 0 1 1) with their values on the cocircuits."""

from pathlib import Path

import matplotlib.pyplot as plt

BLUE, RED = "#1f4e79", "#c0504d"

figure, axes = plt.subplots(figsize=(5.2, 3.6))
axes.fill([0, 4, 4, 2.6], [0, 0, 2.6, 2.6], color="#dbe7f3")
axes.fill([0, 2.6, 0], [0, 2.6, 2.6], color="#f3e6d4")
axes.plot(*zip(*((x, y) for x in range(5) for y in range(3))), ".", color="#999999")
for start, end in [((0, 0), (1, 1)), ((1, 1), (2, 1)), ((2, 1), (3, 1))]:
    axes.annotate("", end, start, arrowprops={"arrowstyle": "->", "color": RED, "shrinkB": 4})
for x, y, colour in [(1, 0, BLUE), (0, 1, BLUE), (1, 1, BLUE), (3, 1, RED)]:
    axes.plot(x, y, "o", color=colour)
    values = (x, y, max(x - y, 0), max(y - x, 0))
    axes.text(x, y + 0.13, str(values), color=colour, ha="center", size=9)
axes.set(xlabel="$b_1$", ylabel="$b_2$", xticks=range(5), yticks=range(3), aspect="equal")
axes.set(xlim=(-0.6, 4.2), ylim=(-0.2, 2.6))
figure.savefig(Path(__file__).with_suffix(".png"), dpi=110, bbox_inches="tight")
