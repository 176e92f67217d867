"""How much of the machine the kernel may use."""

from __future__ import annotations

import contextlib
import functools
import os
from collections.abc import Iterator
from pathlib import Path

MOST_THREADS = 1024

_MEMBERSHIPS = Path("/proc/self/cgroup")
_GROUPS = Path("/sys/fs/cgroup")

_chosen_threads: int | None = None


def available_threads() -> int:
    """Return the number of threads for a computation that names none.

    It is the least of the processors that this process may run on, its quota of processor time,
    and ``SAGE_NUM_THREADS``, unless :func:`default_threads` says otherwise.
    """
    if _chosen_threads is not None:
        return _chosen_threads
    has_affinity = hasattr(os, "sched_getaffinity")
    processors = len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1
    return min(processors, _processor_quota(), _sage_threads(), MOST_THREADS)


@contextlib.contextmanager
def default_threads(count: int | None) -> Iterator[None]:
    """Make :func:`available_threads` return ``count``, if that is given, in the whole process."""
    global _chosen_threads
    previous = _chosen_threads
    if count is not None:
        _chosen_threads = min(count, MOST_THREADS)
    try:
        yield
    finally:
        _chosen_threads = previous


def machine_memory() -> int:
    """Return the bytes of memory of the machine, or of the container if that has less."""
    sizes = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    for group in _control_groups("memory"):
        # Beyond memory.high a process is not killed, but slowed until it all but stands still.
        for name in ("memory.max", "memory.high", "memory.limit_in_bytes"):
            sizes += _limits_in(group / name)
    return min(sizes)


def _sage_threads() -> int:
    """Return the number of threads that the user has allowed Sage.

    Where the user has set nothing, the ``sage`` script sets ``SAGE_NUM_THREADS`` to 1 and
    ``SAGE_NUM_THREADS_PARALLEL`` to at least 2. It copies a user's value into both.
    """
    count, parallel = (
        int(value) if (value := os.environ.get(name, "").strip()).isdecimal() else 0
        for name in ("SAGE_NUM_THREADS", "SAGE_NUM_THREADS_PARALLEL")
    )
    return MOST_THREADS if count == 0 or count == 1 < parallel else count


@functools.cache
def _processor_quota() -> int:
    """Return the processors' worth of time that the control groups grant, rounded up."""
    counts = [MOST_THREADS]
    for group in _control_groups("cpu"):
        version_1 = _limits_in(group / "cpu.cfs_quota_us") + _limits_in(group / "cpu.cfs_period_us")
        for numbers in (version_1, _limits_in(group / "cpu.max")):
            if len(numbers) == 2:
                quota, period = numbers
                counts.append(-(-quota // period))
    return min(counts)


def _control_groups(controller: str) -> set[Path]:
    """Return the folders of this process's groups and of all above them, in both versions."""
    # A container sees its own group at the top, under whatever name the host lists it.
    folders = {_GROUPS, _GROUPS / controller}
    with contextlib.suppress(OSError, ValueError):
        for line in _MEMBERSHIPS.read_text().splitlines():
            _, controllers, name = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                group = Path(name.lstrip("/"))
                for top in {controllers, controllers and controller}:
                    folders.update(_GROUPS / top / part for part in (group, *group.parents))
    return folders


def _limits_in(path: Path) -> list[int]:
    """Return the positive numbers in a file; ``max`` and -1 stand for no limit."""
    try:
        return [int(word) for word in path.read_text().split() if word.isdecimal() and int(word)]
    except (OSError, ValueError):
        return []
