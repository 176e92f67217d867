"""How much of the machine the kernel may use."""

from __future__ import annotations

import contextlib
import os
from pathlib import Path

from . import _arguments
from ._kernel import binding

MOST_THREADS = 1024


def available_threads() -> int:
    """Return the number of processors that this process may run on."""
    if hasattr(os, "sched_getaffinity"):
        return min(len(os.sched_getaffinity(0)), MOST_THREADS)
    return min(os.cpu_count() or 1, MOST_THREADS)


def memory_limit(size: int | None = None) -> int:
    """Return the most memory that the kernel may take, in bytes, after setting it if asked.

    A computation that needs more ends in a :class:`MemoryError`. The limit holds for all
    computations together. At first it is three quarters of the machine's memory, or of the
    container's.

    INPUT:

    - ``size`` -- positive integer (optional); the new limit in bytes

    EXAMPLES::

        sage: from sage_atomic_fibers import Fibers, matrices, memory_limit
        sage: before = memory_limit()
        sage: memory_limit(2^20)
        1048576
        sage: Fibers(matrices.steinberger(4)).atomic_fibers()
        Traceback (most recent call last):
        ...
        MemoryError: the computation needs more than the memory limit of 1 MiB...
        sage: _ = memory_limit(before)
    """
    if size is not None:
        binding.set_memory_limit(
            min(_arguments.integer_between(size, "the memory limit", 1), 2**62)
        )
    return binding.memory_limit()


def _machine_memory() -> int:
    sizes = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    groups = [Path()]
    with contextlib.suppress(OSError):
        for line in Path("/proc/self/cgroup").read_text().splitlines():
            group = Path(line.split(":", 2)[-1].lstrip("/"))
            groups += [group, *group.parents]
    for group in set(groups):
        for name in (group / "memory.max", "memory" / group / "memory.limit_in_bytes"):
            with contextlib.suppress(OSError, ValueError):
                sizes.append(int(("/sys/fs/cgroup" / name).read_text()))
    return min(sizes)


memory_limit(_machine_memory() * 3 // 4)
