"""Draw sagbi_polynomials.png: how the basis of x + y, xy and xy^2 grows for ever."""

from pathlib import Path

from matplotlib import pyplot

TOP = 6
products = [(0, 0), *((i, k) for i in range(1, 4) for k in range(TOP + 1))]
new = [(1, k) for k in range(3, TOP + 1)]
relations = [(2, k - 1) for _, k in new]

figure, axes = pyplot.subplots(figsize=(6.5, 2.7), layout="constrained")
for points, style, label in [
    (products, {"color": "lightgray", "marker": "."}, "products"),
    ([(1, 0), (1, 1), (1, 2)], {"color": "black", "marker": "o"}, "generators"),
    (relations, {"color": "tab:blue", "marker": "s"}, "relations"),
    (new, {"color": "tab:red", "marker": "o"}, "new elements"),
]:
    axes.plot([k for _, k in points], [i for i, _ in points], linestyle="", label=label, **style)
for start, end in zip(relations, new):
    arrow = {"arrowstyle": "->", "shrinkA": 6, "shrinkB": 6}
    axes.annotate("", end[::-1], start[::-1], arrowprops=arrow)
axes.set(xlabel="exponent of $y$", ylabel="exponent of $x$", yticks=range(4))
axes.legend(frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))
figure.savefig(Path(__file__).with_suffix(".png"), dpi=110)
