"""Draw three paths between two nodes, and what the reductions leave of them."""

from pathlib import Path

import matplotlib.pyplot as plt

BLUE = "#1f4e79"


def arc(start: tuple[float, float], end: tuple[float, float], bend: float = 0) -> None:
    """Draw an arc of the network, and its ends."""
    style = {"arrowstyle": "-|>", "color": BLUE, "shrinkA": 4, "shrinkB": 4}
    axes.annotate("", end, start, arrowprops={**style, "connectionstyle": f"arc3,rad={bend}"})
    axes.plot(*zip(start, end), "o", color=BLUE, markersize=5)


figure, axes = plt.subplots(figsize=(6.5, 2))
for length, height in [(4, 1), (2, 0), (3, -1)]:
    nodes = [(0, 0), *((4 * k / length, height) for k in range(1, length)), (4, 0)]
    for start, end in zip(nodes, nodes[1:]):
        arc(start, end)
    arc((6, 0), (9, 0), -0.55 * height)
    axes.text(7.5, 0.83 * height + 0.1, str(length), ha="center")
axes.text(5, 0, "becomes", ha="center", va="center")
axes.set(xlim=(-0.3, 9.3), ylim=(-1.2, 1.3), aspect="equal")
axes.axis("off")
figure.savefig(Path(__file__).with_suffix(".png"), dpi=110, bbox_inches="tight")
