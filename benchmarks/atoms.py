"""The main benchmark: ``python -m benchmarks.atoms [SECTION ...]``."""

from __future__ import annotations

import json
import statistics
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from .measure import Result, measure

# Read directly: a child's peak memory starts from its parent's, so this process loads no Sage.
_LINES = Path(__file__).parents[1].joinpath("tests/data/reference.jsonl").read_text().splitlines()
_CASES = list(map(json.loads, _LINES))
_TABLES = [c["name"] for c in _CASES if c["group"] == "paper" and c["name"][0] in "ph"]
_LARGE = ["steinberger-4x4", *(c["name"] for c in _CASES if c["group"] == "large")]
_BASELINE = [
    "homogeneous-1-2-3-8",
    "homogeneous-1-2-3-10",
    "parts-2-3-5-7",
    "steinberger-3x4",
    "hexagon",
]
_ALGORITHMS = ["staircase", "project_and_lift", "sieve", "unimodular", "completion"]


def _show(label: str, *cells: Result | str) -> None:
    texts = [f"{c.seconds:.3f} s {c.memory:4} MiB" if isinstance(c, Result) else c for c in cells]
    print(f"{label:42}" + "".join(f"{text:>20}" for text in texts), flush=True)


def _result(task: str, *arguments: object, repeats: int = 3) -> Result:
    result = measure(task, *arguments, repeats=repeats)
    if isinstance(result, str):
        raise SystemExit(f"{task} {arguments}: {result}")
    return result


def _in_turn(
    name: str, options: Sequence[Mapping[str, object]], rounds: int, timeout: float = 900
) -> list[Result | str]:
    """Measure alternately, so that a change in the machine's load meets all alike."""
    runs = [[measure("atoms", [name], choice, timeout=timeout)] for choice in options]
    for _ in range(rounds - 1):
        for choice, results in zip(options, runs):
            if isinstance(results[0], Result):
                results.append(_result("atoms", [name], choice, repeats=1))
    return [sorted(results)[len(results) // 2] for results in runs]


def baseline() -> None:
    """Beside the script that a user would write."""
    _show("", "baseline", "package", "ratio")
    ratios = []
    for name in _BASELINE:
        ours = _result("atoms", [name], {})
        theirs = _result("baseline", name, ours.last_weight, repeats=1)
        ratios.append(theirs.seconds / ours.seconds)
        _show(name, theirs, ours, f"{ratios[-1]:.0f}")
    _show("geometric mean", "", "", f"{statistics.geometric_mean(ratios):.0f}")


def default() -> None:
    """With default arguments."""
    _show(f"the {len(_TABLES)} rows of the paper's tables", _result("atoms", _TABLES, {}))
    for name in _LARGE:
        _show(name, _result("atoms", [name], {}))
    _show("a directed cycle on 150 vertices", _result("cycle", 150))
    _show("grid-3x3", _result("atoms", ["grid-3x3"], {}, repeats=1))


def threads() -> None:
    """Project-and-lift on one thread and on two."""
    options = [{"algorithm": "project_and_lift", "threads": count} for count in (1, 2)]
    one, two = _in_turn("steinberger-4x4", options, rounds=9)
    assert isinstance(one, Result) and isinstance(two, Result)
    _show("", "1 thread", "2 threads", "ratio")
    _show("steinberger-4x4", one, two, f"{one.seconds / two.seconds:.2f}")


def fibers() -> None:
    """Single fibers that are too large to list."""
    for name, rhs in (("parts-2-3-5-7", [10**6]), ("twisted-cubic", [30000, 30000])):
        for method in ("is_atomic", "decomposition"):
            _show(f"{name} {method}", _result("fiber", name, rhs, method))


def choice() -> None:
    """The default beside each named algorithm, where the default takes over 0.1 s."""
    _show("", "default", *_ALGORITHMS)
    for name in [*_TABLES, *_LARGE]:
        seconds = _result("atoms", [name], {}, repeats=1).seconds
        if seconds > 0.1:
            options = [{"algorithm": a} for a in (None, *_ALGORITHMS)]
            _show(name, *_in_turn(name, options, rounds=3, timeout=5 + 3 * seconds))


if __name__ == "__main__":
    sections = {f.__name__: f for f in (baseline, default, threads, fibers, choice)}
    for section in map(sections.__getitem__, sys.argv[1:] or sections):
        print(f"\n{section.__doc__}")
        section()
