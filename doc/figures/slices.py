"""Draw the fiber of (31 37 41) over 600, sliced by its first coordinate and in a short basis."""

from pathlib import Path

import matplotlib.pyplot as plt

BLUE, PALE, RED = "#1f4e79", "#dbe7f3", "#b5442e"
CORNERS = [(0, 0), (600 / 31, 0), (0, 600 / 37)]
POINTS = [
    (x, y)
    for x in range(20)
    for y in range(17)
    if 31 * x + 37 * y <= 600 and (600 - 31 * x - 37 * y) % 41 == 0
]
# On the lattice of solutions, 5 x + 2 y is 28 modulo 41.
CUTS = {
    "20 slices by $z_1$": [((x, 0), (x, 1)) for x in range(20)],
    "2 slices by $5 z_1 + 2 z_2$": [((c / 5, 0), (0, c / 2)) for c in (28, 69)],
}

figure, panels = plt.subplots(1, 2, figsize=(7.5, 3.2))
for axes, (title, lines) in zip(panels, CUTS.items()):
    (triangle,) = axes.fill(*zip(*CORNERS), color=PALE)
    for ends in lines:
        axes.axline(*ends, color=RED, linewidth=0.9).set_clip_path(triangle)
    axes.plot(*zip(*POINTS), "o", color=BLUE)
    axes.set(title=title, xlabel="$z_1$", ylabel="$z_2$", xlim=(-1, 20), ylim=(-1, 17), aspect=1)
    axes.set(xticks=range(0, 21, 5), yticks=range(0, 16, 5))
figure.savefig(Path(__file__).with_suffix(".png"), dpi=110, bbox_inches="tight")
