"""Two-stage programs beside MILP solvers: ``python -m benchmarks.two_stage``.

A product is made ahead (x), and in each scenario the demand is met with packs of 2 and 3, or the
surplus is thrown away. The demands are seeded.
"""

from __future__ import annotations

import json
import random
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from scipy import optimize, sparse

from sage_atomic_fibers import TwoStageTestSet

_LIMIT = 60  # seconds for a MILP solver
_W, _Q, _C = [2, 3, -1], [9, 13, 1], 3  # the cost of x is _C for each scenario


def _demands(count: int) -> list[int]:
    generator = random.Random(count)
    return [generator.randint(0, 200) for _ in range(count)]


def _by_blocks(demands: list[int]) -> int:
    start = [[h, 0, h] for h in demands]
    return int(TwoStageTestSet([[1]], [_W]).optimize([0], start, [_C * len(demands)], _Q)[0])


def _by_milp(demands: list[int], solver: str) -> int:
    from sage.numerical.mip import MixedIntegerLinearProgram

    program: Any = MixedIntegerLinearProgram(maximization=False, solver=solver)
    z = program.new_variable(integer=True, nonnegative=True)
    for s, demand in enumerate(demands):
        program.add_constraint(z["x"] + sum(w * z[s, j] for j, w in enumerate(_W)) == demand)
    recourse = program.sum(q * z[s, j] for s in range(len(demands)) for j, q in enumerate(_Q))
    program.set_objective(_C * len(demands) * z["x"] + recourse)
    return int(round(program.solve()))  # PPL rounds to a Sage integer


def _by_highs(demands: list[int]) -> int:
    count = len(demands)
    rows = sparse.hstack([sparse.coo_matrix([[1]] * count), sparse.block_diag([[_W]] * count)])
    result = optimize.milp(
        [_C * count, *_Q * count],
        constraints=optimize.LinearConstraint(rows, demands, demands),
        integrality=1,
        options={"mip_rel_gap": 0},
    )
    return round(result.fun)


def _measure(count: int, solver: str) -> tuple[float, int] | None:
    command = [sys.executable, "-m", "benchmarks.two_stage", str(count), solver]
    try:
        output = subprocess.run(command, stdout=subprocess.PIPE, check=True, timeout=_LIMIT + 5)
    except subprocess.TimeoutExpired:
        return None
    return tuple(json.loads(output.stdout))


def _optimum(demands: list[int]) -> int:
    """Try every x: an independent check that needs no solver."""
    recourse = {
        need: min(
            _Q[0] * a + _Q[1] * b + _Q[2] * (_W[0] * a + _W[1] * b - need)
            for a in range(4)
            for b in range(70)
            if _W[0] * a + _W[1] * b >= need
        )
        for need in range(-200, 201)
    }
    return min(_C * len(demands) * x + sum(recourse[h - x] for h in demands) for x in range(201))


_SOLVERS: dict[str, Callable[[list[int]], int]] = {
    "blocks": _by_blocks,
    "GLPK": partial(_by_milp, solver="GLPK"),
    "PPL": partial(_by_milp, solver="PPL"),
    "HiGHS": _by_highs,
}

if __name__ == "__main__" and len(sys.argv) > 1:
    demands, name = _demands(int(sys.argv[1])), sys.argv[2]
    begin = time.perf_counter()
    value = _SOLVERS[name](demands)
    print(json.dumps([time.perf_counter() - begin, value]))
elif __name__ == "__main__":
    for scenarios in (10, 100, 1000, 10000):
        cells = []
        for name in _SOLVERS:
            outcome = _measure(scenarios, name)
            assert outcome is None or outcome[1] == _optimum(_demands(scenarios)), name
            cells.append(f"{name} " + (f"{outcome[0]:.3f} s" if outcome else f"over {_LIMIT} s"))
        print(f"{scenarios:6} scenarios: " + ", ".join(cells), flush=True)
