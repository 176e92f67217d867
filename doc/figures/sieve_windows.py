"""Draw which atoms of (2 3) cover which fibers, and the windows that the sieve tries."""

from pathlib import Path

import matplotlib.pyplot as plt

from sage_atomic_fibers import Fibers

BLUE, RED = "#1f4e79", "#c0392b"

fibers = Fibers([[2, 3]])
atoms = fibers.atomic_fibers()
figure, axes = plt.subplots(figsize=(6.5, 1.7))
for row, atom in enumerate(atoms):
    for b in range(2, 16):
        if atom.is_summand_of(fibers(b)):
            axes.plot(b, row, "o", color=RED if atom == fibers(b) else BLUE)
for start in 1, 4, 7, 10:
    closes = start == 10
    axes.axvspan(start - 0.4, start + 2.4, color="#cfe0f1" if closes else "#eeeeee", zorder=0)
    axes.text(start + 1, 2.7, "6 covers all" if closes else "none in common", ha="center", size=8)
axes.plot([10, 15.5], [2, 2], color=BLUE, linewidth=1)
axes.set(xticks=range(1, 16), xlim=(0.4, 15.5), xlabel="$b$", ylim=(-0.5, 2.5), ylabel="atom")
axes.set_yticks(range(3), [atom.rhs()[0] for atom in atoms])
axes.spines[["top", "right"]].set_visible(False)
figure.savefig(Path(__file__).with_suffix(".png"), dpi=110, bbox_inches="tight")
