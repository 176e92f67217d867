"""One run on two one-thread workers, beside one thread: ``python -m benchmarks.cluster [NAME]``.

From the times and sizes of its rounds, it predicts the speed-up on more workers.
"""

from __future__ import annotations

import sys
import time
from typing import Any

from tests import reference

_BYTES_PER_SECOND = 100e6  # a gigabit network


def _latency(client: Any, workers: int) -> float:
    """Return the seconds that the client and the scheduler take for a round of empty shares."""
    times = []
    for _ in range(9):
        start = time.perf_counter()
        shares = [client.submit(abs, i, pure=False) for i in range(workers)]
        client.submit(abs, client.submit(max, 0, *shares, pure=False), pure=False).result()
        times.append(time.perf_counter() - start)
    return sorted(times)[4]


def main(name: str) -> None:
    """Measure and predict."""
    from distributed import Client, LocalCluster

    case = reference.CASES[name]
    start = time.perf_counter()
    reference.check(case, reference.sides(reference.atoms_of(case, threads=1)))
    alone = time.perf_counter() - start
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        client.run(__import__, "sage_atomic_fibers", on_error="ignore")
        start = time.perf_counter()
        run = reference.fibers_of(case).computation(client=client, threads=1)
        run.run()
        waited = time.perf_counter() - start
        atoms = run.atomic_fibers()
        together = time.perf_counter() - start
        latencies = {workers: _latency(client, workers) for workers in (16, 256)}
    reference.check(case, reference.sides(atoms))
    reports = [report for race in run._runner.search._races for _, report in race.cluster.reports]
    shared = sum(report.seconds for report in reports)
    common = sum(report.common_seconds for report in reports)
    size, serial = sum(report.size for report in reports), together - waited + 0.3
    print(
        f"{name}: one thread {alone:.1f} s, two workers {together:.1f} s, {alone / together:.2f}x"
    )
    print(
        f"{len(reports)} rounds: {shared:.1f} s in shares, {common:.1f} s in every worker, "
        f"{serial:.1f} s in the client, {size / 1e6:.1f} MB to each worker"
    )
    for workers, latency in latencies.items():
        # The outcomes spread from worker to worker, as in a binary tree.
        sending = size / _BYTES_PER_SECOND * workers.bit_length()
        seconds = shared / workers + common + serial + sending + len(reports) * latency
        print(
            f"predicted on {workers} workers, at {1000 * latency:.0f} ms a round: "
            f"{seconds:.1f} s, {alone / seconds:.1f}x"
        )


if __name__ == "__main__":
    main(sys.argv[1] if sys.argv[1:] else "terms-3x6-0")
