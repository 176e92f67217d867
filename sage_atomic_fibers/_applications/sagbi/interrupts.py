"""A quick way out of a computation that holds many of Sage's integers."""

from __future__ import annotations

import copy
import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., Any])


def interruptible(function: _Function) -> _Function:
    """Let Ctrl-C and ``alarm`` leave a function as a copy of their exception.

    While the original lives, older versions of cysignals collect all garbage whenever one of
    Sage's integers is freed. With thousands of them in its traceback, that takes minutes.
    """

    @functools.wraps(function)
    def wrapper(*arguments: Any, **options: Any) -> Any:
        try:
            return function(*arguments, **options)
        except KeyboardInterrupt as error:
            copies = [copy.copy(error).with_traceback(error.__traceback__)]
            error.__traceback__ = None
        raise copies.pop()  # a variable would keep it, and its frames, in a cycle

    return cast(_Function, wrapper)
