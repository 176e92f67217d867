"""Draw how the two points of the fiber of (2 3) over 6 cover the fiber over 12."""

from pathlib import Path

import matplotlib.pyplot as plt

BLUE, RED = "#1f4e79", "#b5442e"

figure, axes = plt.subplots(figsize=(3.8, 2.8))
for x, y in [(0, 2), (3, 0)]:
    axes.fill([x, 8, 8, x], [y, y, 6, 6], color=RED, alpha=0.15, linewidth=0)
axes.plot([0, 3], [2, 0], "s", color=RED, label="over 6")
axes.plot([0, 3, 6], [4, 2, 0], "o", color=BLUE, label="over 12")
axes.set(xlabel="$z_1$", ylabel="$z_2$", xlim=(-0.4, 7), ylim=(-0.4, 5), aspect=1)
axes.legend(loc="upper right")
figure.savefig(Path(__file__).with_suffix(".png"), dpi=110, bbox_inches="tight")
