"""A job's run, with short trials of other ways to the same atoms.

The time of project-and-lift varies up to a hundredfold with the order of the coordinates, and no
property of the matrix that we tried foretells it. It also beats the specialised algorithms by far
on some matrices, such as those with many columns and a small kernel.
"""

from __future__ import annotations

import contextlib
import time

from .._kernel import binding
from .job import Job
from .lifting_order import other_orders

# In seconds. A rival may use `_BASE + _SHARE * t` while the main run has used t.
_HEAD_START, _END = 0.08, 30.0
_BASE, _SHARE = 0.06, 0.03
_SLICE = 0.02


class Race:
    """The main run and its rivals. A rival that finishes first takes its place."""

    def __init__(self, job: Job, max_weight: int | None, threads: int, is_named: bool) -> None:
        self.job, self.run = job, job.start(max_weight)
        self._max_weight, self._threads = max_weight, threads
        self._is_on = job.algorithm == "project_and_lift" or not is_named
        self._rivals: list[tuple[Job, binding.Run]] | None = None
        self._main_time = self._rival_time = 0.0

    def advance(self, pause: float, cancel: float) -> bool:
        """Work as ``Search.advance`` does; return whether the run is finished."""
        start = time.monotonic()
        while self._is_on:
            before = time.monotonic()
            length = min(pause - (before - start), max(_SLICE, self._main_time / 4))
            if self.run.advance(self._threads, length, cancel - (before - start)):
                return self._finish()
            self._main_time += time.monotonic() - before
            if time.monotonic() - start >= pause:
                return False
            if self._main_time > _HEAD_START and self._rival_wins(start + pause):
                return self._finish()
        spent = time.monotonic() - start
        return self.run.advance(self._threads, pause - spent, cancel - spent)

    def _finish(self) -> bool:
        self._is_on, self._rivals = False, []
        return True

    def _alternatives(self) -> list[Job]:
        algorithm, part = self.job.algorithm, self.job.part
        if algorithm != "project_and_lift":
            return [Job.planned("project_and_lift", part)]
        return [Job(algorithm, part.on(order)) for order in other_orders(part)]

    def _rival_wins(self, deadline: float) -> bool:
        if self._rivals is None:
            self._rivals = []
            for job in self._alternatives():
                with contextlib.suppress(OverflowError):
                    self._rivals.append((job, job.start(self._max_weight)))
        allowance = min(self._main_time / 3, _BASE + _SHARE * self._main_time)
        length = min(allowance - self._rival_time, (deadline - time.monotonic()) / 3)
        for rival in list(self._rivals) if length > 0 else ():
            try:
                if rival[1].advance(self._threads, length, length + _SLICE):
                    self.job, self.run = rival
                    return True
            except (MemoryError, OverflowError):
                self._rivals.remove(rival)
        self._rival_time += max(length, 0)
        if self._main_time > _END or not self._rivals:
            self._finish()
        return False
