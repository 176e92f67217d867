"""Draw sagbi_terms.png: the costs of the products of 2x^2 and 3x^3 in three degrees."""

from pathlib import Path

from matplotlib import pyplot

from sage_atomic_fibers import Fibers

figure, panels = pyplot.subplots(1, 3, figsize=(7.5, 2.9), sharey=True, layout="constrained")
for axes, degree, verdict in zip(panels, (5, 6, 8), ("a product", "new", r"$2x^2 \cdot x^6$")):
    points = [tuple(map(int, z)) for z in Fibers([[2, 3]])(degree)]
    least = tuple(map(min, zip(*points)))
    axes.plot(*least, "o", color="tab:red", fillstyle="none", markersize=13, label="the minima")
    axes.plot(*zip(*points), "o", color="black", label="products")
    for twos, threes in {*points, least}:
        axes.plot([least[0], twos], [least[1], threes], ":", color="gray", zorder=0)
        name = f"${2**twos * 3**threes}x^{degree}$".replace("$1x", "$x")
        axes.annotate(name, (twos, threes), xytext=(5, 8), textcoords="offset points")
    axes.set(xlim=(-0.6, 5.2), ylim=(-0.4, 2.6), xticks=range(5), yticks=range(3))
    axes.set(xlabel="exponent of 2", title=f"degree {degree}: {verdict}")
panels[0].set_ylabel("exponent of 3")
panels[0].legend(frameon=False, loc="upper right")
figure.savefig(Path(__file__).with_suffix(".png"), dpi=110)
