"""Computations that pause often, so that several can take turns."""

from __future__ import annotations

import time
from collections.abc import Callable, Generator
from typing import TypeVar

Result = TypeVar("Result")
Task = Generator[str, None, Result]
"""A computation that yields how far it has come (or "" for no news), and returns its result."""


def first_result(report: Callable[[str], None], *tasks: Task[Result]) -> Result:
    """Give the tasks equal time until one ends, and return its result.

    A task that runs into the kernel's limits drops out, unless it is the last.
    """
    seconds = dict.fromkeys(tasks, 0.0)
    states = dict.fromkeys(tasks, "")
    while True:
        task = min(seconds, key=seconds.__getitem__)
        start = time.monotonic()
        try:
            states[task] = next(task) or states[task]
            seconds[task] += time.monotonic() - start
        except StopIteration as end:
            return end.value
        except (MemoryError, OverflowError):
            del seconds[task], states[task]
            if not seconds:
                raise
        report("; ".join(filter(None, states.values())))
