"""Problems with no published answer: ``python -m benchmarks.open_problems NAME [MINUTES]``."""

from __future__ import annotations

import argparse
import time

from sage_atomic_fibers import Fibers, matrices
from tests import reference

from .measure import peak_memory

_MATRICES = {
    "transportation-4x4": matrices.transportation(4),
    "grid-3x3": reference.CASES["grid-3x3"]["matrix"],
    "steinberger-3x6": matrices.steinberger(3, 6),
    "steinberger-4x5": matrices.steinberger(4, 5),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", choices=_MATRICES)
    parser.add_argument("minutes", type=int, nargs="?", default=20)
    parser.add_argument("--algorithm")
    parser.add_argument("--checkpoint")
    options = parser.parse_args()
    start = time.perf_counter()
    run = Fibers(_MATRICES[options.name]).computation(
        algorithm=options.algorithm, checkpoint=options.checkpoint, progress=False
    )
    for _ in range(options.minutes):
        try:
            if run.run(seconds=60):
                break
        except MemoryError as error:
            raise SystemExit(f"{time.perf_counter() - start:.0f} s: {error}") from None
        print(f"{time.perf_counter() - start:.0f} s, {peak_memory()} MiB: {run}", flush=True)
    orbits = run.atomic_orbits() if run.is_finished() else run._current_orbits()
    firsts = [atom for atom, _ in orbits]
    print(
        f"{time.perf_counter() - start:.1f} s, {peak_memory()} MiB: "
        f"{'' if run.is_finished() else 'at least '}{sum(size for _, size in orbits)} atoms "
        f"in {len(orbits)} orbits, of weight up to {firsts[-1].weight() if firsts else 0}, "
        f"digest of the orbits' first atoms {reference.digest(reference.sides(firsts))}"
    )
