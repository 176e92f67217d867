"""All Minkowski decompositions of lattice polytopes: ``python -m benchmarks.polytopes``."""

from __future__ import annotations

import itertools
import json
import time
from pathlib import Path
from typing import Any

from sage_atomic_fibers import _sage, minkowski_decompositions

_CASES = Path(__file__).parents[1] / "tests" / "data" / "polytopes.jsonl"

# The counts are those of a plain recursion over the supermodular functions on five elements.
_ORDER_FIVE = {
    "name": "permutohedron-5",
    "vertices": list(itertools.permutations(range(5))),
    "indecomposables": 1944,
    "decompositions": 1322,
}


def _measure(case: dict[str, Any]) -> str:
    polytope = _sage.start().Polyhedron(case["vertices"])
    start = time.perf_counter()
    iterator = minkowski_decompositions(polytope)
    ways = [next(iterator)]
    first = time.perf_counter() - start
    ways += iterator
    seconds = time.perf_counter() - start
    # Sage hashes a polyhedron by a few counts only, so a large set of them is slow.
    summands = len({str(Q.vertices_list()) for pairs in ways for Q, _ in pairs})
    assert (summands, len(ways)) == (case["indecomposables"], case["decompositions"]), case["name"]
    return (
        f"{case['name']:24}{summands:6} summands{len(ways):6} decompositions: "
        f"the first in {first:.2f} s, all in {seconds:.2f} s"
    )


if __name__ == "__main__":
    for each in [*map(json.loads, _CASES.read_text().splitlines()), _ORDER_FIVE]:
        print(_measure(each), flush=True)
