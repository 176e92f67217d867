"""Normaliz in a process of its own, which answers one question after another.

Within this process it would hold the GIL, ignore ``alarm``, and leave OpenMP threads behind that
hang a forked child. The other process loads nothing of Sage, and ends when its input is closed.
"""

from __future__ import annotations

import atexit
import contextlib
import os
import pickle
import subprocess
import sys
from typing import Any

from .._system.machine import available_threads

_SERVER = """
import sys
sys.path = list(filter(None, sys.path))  # not the working directory
import os, pickle, signal
signal.signal(signal.SIGINT, signal.SIG_IGN)
questions, answers = sys.stdin.buffer, os.fdopen(os.dup(1), "wb")
os.dup2(2, 1)
sys.path = pickle.load(questions)
import PyNormaliz
while questions.peek(1):
    goal, cone = pickle.load(questions)
    try:
        answer = getattr(PyNormaliz.Cone(**cone), goal)(), None
    except BaseException as error:
        answer = None, repr(error)
    pickle.dump(answer, answers)
    answers.flush()
"""


class _Server:
    def __init__(self) -> None:
        threads = {"OMP_NUM_THREADS": str(available_threads()), "OMP_WAIT_POLICY": "passive"}
        process: Any = subprocess.Popen(
            [sys.executable, "-c", _SERVER],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**threads, **os.environ},
        )
        pickle.dump(sys.path, process.stdin)
        self._process = process

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def answer(self, question: Any) -> Any:
        try:
            pickle.dump(question, self._process.stdin)
            self._process.stdin.flush()
            return pickle.load(self._process.stdout)
        except (BrokenPipeError, EOFError, pickle.UnpicklingError):
            self.stop()
            status = self._process.returncode
            raise RuntimeError(f"Normaliz ended with status {status} and no answer") from None

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        self.hang_up()

    def hang_up(self) -> None:
        with contextlib.suppress(BrokenPipeError):
            self._process.stdin.close()
        self._process.stdout.close()


_idle: list[_Server] = []


def ask(goal: str, **cone: list[list[int]]) -> Any:
    """Return what ``PyNormaliz.Cone(**cone)`` gives for ``goal``; all data are plain integers."""
    server = _free_server()
    try:
        result, error = server.answer((goal, cone))
    except BaseException:
        server.stop()
        raise
    _idle.append(server)
    if error is not None:
        raise RuntimeError(f"Normaliz failed: {error}")
    return result


def _free_server() -> _Server:
    while True:
        try:
            server = _idle.pop()
        except IndexError:
            return _Server()
        if server.is_alive():
            return server
        server.stop()


@atexit.register
def _stop_all() -> None:
    while _idle:
        _idle.pop().stop()


def _leave_to_parent() -> None:
    while _idle:
        server = _idle.pop()
        server.hang_up()
        server.is_alive()  # Popen learns that it has no such child, and so does not warn


os.register_at_fork(after_in_child=_leave_to_parent)
