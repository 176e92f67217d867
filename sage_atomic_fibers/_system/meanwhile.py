"""Do something else now and then while the kernel answers a question about one fiber.

This is how two methods race in one thread: one runs in the kernel, and the other is a chore.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

from .._kernel import binding

T = TypeVar("T")

_FIRST_TURN = 0.02  # seconds; the kernel does chores no more often


class _CutShort(BaseException):
    """Carries the chore that ends a call through all that the call has begun."""


def meanwhile(call: Callable[[], T], chore: Callable[[], bool]) -> list[T]:
    """Return the result of ``call`` in a list, or an empty list once ``chore`` returns true.

    The chore runs whenever the call enters the kernel, and a few dozen times a second there.
    """

    def do_chore() -> None:
        if chore():
            raise _CutShort(chore)

    others = binding.meanwhile.chores
    try:
        binding.meanwhile.chores = (*others, do_chore)
        return [call()]
    except _CutShort as signal:
        if signal.args[0] is not chore:
            raise
        return []
    finally:
        binding.meanwhile.chores = others


def within(seconds: float, call: Callable[[], T]) -> list[T]:
    """Return the result of ``call`` in a list, or an empty list if it takes more processor time."""
    end = time.thread_time() + seconds
    return meanwhile(call, lambda: time.thread_time() > end)


def with_rivals(call: Callable[[], T], rivals: Sequence[Callable[[], list[T]]]) -> T:
    """Return the result of ``call``, unless a rival returns one in a list before.

    The rivals start anew each time that the call's time has doubled, and get as long as that took.
    """
    answers: list[T] = []
    turn, since = _FIRST_TURN, time.thread_time()

    def chore() -> bool:
        nonlocal turn, since
        if time.thread_time() - since < turn:
            return False
        for rival in rivals:
            with suppress(MemoryError, OverflowError):  # the call may need less
                answers.extend(answer for result in within(turn, rival) for answer in result)
            if answers:
                return True
        turn, since = 2 * turn, time.thread_time()
        return False

    return (meanwhile(call, chore) or answers)[0]
