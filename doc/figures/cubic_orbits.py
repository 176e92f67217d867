"""Draw the atoms of the twisted cubic, with the first of each orbit filled."""

from pathlib import Path

import matplotlib.pyplot as plt

from sage_atomic_fibers import Fibers, matrices

BLUE = "#1f4e79"

fibers = Fibers(matrices.twisted_cubic())
figure, axes = plt.subplots(figsize=(3.6, 3.6))
axes.plot([0, 12], [0, 12], "--", color="#999999", linewidth=1)
for atom, _ in fibers.atomic_orbits():
    x, y = map(int, atom.rhs())
    axes.plot([x, y], [y, x], "o-", color=BLUE, markerfacecolor="white", linewidth=0.5)
    axes.plot(x, y, "o", color=BLUE, zorder=3)
ticks = range(0, 13, 3)
axes.set(xlabel="$b_1$", ylabel="$b_2$", xticks=ticks, yticks=ticks, aspect="equal")
figure.savefig(Path(__file__).with_suffix(".png"), dpi=110, bbox_inches="tight")
