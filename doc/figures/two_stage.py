"""Draw two_stage.png: the cost of each first stage of a small program, above its relaxation."""

from pathlib import Path

from matplotlib import pyplot

from sage_atomic_fibers import TwoStageTestSet

DEMANDS = (4, 5, 9)
fixed = TwoStageTestSet([[1]], [[2, 3]], A=[[1]], relations=[">="])
stages = range(10)
costs = [float(fixed.solve(DEMANDS, [3], [9, 13], a=[x])[0]) for x in stages]
relaxed = [3 * x + 13 / 3 * sum(max(h - x, 0) for h in DEMANDS) / len(DEMANDS) for x in stages]
tried = [x for x in stages if relaxed[x] <= min(costs)]

figure, axes = pyplot.subplots(figsize=(6, 3.2), layout="constrained")
axes.axhline(min(costs), color="gray", linestyle=":", label="the optimum")
axes.plot(stages, relaxed, color="tab:blue", label="linear relaxation $L(x)$")
axes.plot(stages, costs, "o", color="black", fillstyle="none", label="cost $f(x)$")
axes.plot(tried, [costs[x] for x in tried], "o", color="tab:red", label="must be tried")
axes.set(xlabel="first stage $x$", ylabel="expected cost", xticks=stages)
axes.legend(loc="upper center", frameon=False, bbox_to_anchor=(0.55, 1))
figure.savefig(Path(__file__).with_suffix(".png"), dpi=110)
