"""One run on two one-thread workers, beside one thread: ``python -m benchmarks.cluster``.

From the times and sizes of its rounds, it predicts the speed-up on more workers.
"""

from __future__ import annotations

import time
from typing import Any

from sage_atomic_fibers import Fibers, memory_limit

_MATRIX = [[1, 1, 1, 1, 1], [0, 1, 9, 14, 17]]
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


def main() -> None:
    """Measure and predict."""
    from distributed import Client, LocalCluster

    start = time.perf_counter()
    expected = Fibers(_MATRIX).atomic_fibers(threads=1)
    alone = time.perf_counter() - start
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        client.run(memory_limit)  # this imports Sage, which is not timed
        start = time.perf_counter()
        run: Any = Fibers(_MATRIX).computation(client=client, threads=1)
        run.run()
        waited = time.perf_counter() - start
        atoms = run.atomic_fibers()
        together = time.perf_counter() - start
        latencies = {workers: _latency(client, workers) for workers in (16, 256)}
    assert atoms == expected
    reports = [report for race in run._runner.search._races for report in race.cluster.reports]
    shared = sum(report.seconds for report in reports)
    common = sum(report.common_seconds for report in reports)
    size, serial = sum(report.size for report in reports), together - waited + 0.3
    print(f"{len(atoms)} atoms: one thread {alone:.1f} s, two workers {together:.1f} s")
    print(f"speed-up {alone / together:.2f}")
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
    main()
