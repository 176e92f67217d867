"""Keep Sage from turning a hangup into success. This module must not import Sage."""

from __future__ import annotations

import contextlib
import importlib
import signal
import sys
import threading
from typing import Any, NoReturn


def guard_hangups() -> None:
    """Ignore SIGHUP under ``nohup``; else, if Sage has yet to start, let it give status 129.

    When it is imported, cysignals takes over SIGHUP even if that was ignored, and answers it with
    status 0. It goes past the module ``signal``, which so still knows the earlier handler.
    """
    previous = signal.getsignal(signal.SIGHUP)
    if threading.current_thread() is not threading.main_thread():
        return
    is_ignored = previous is signal.SIG_IGN
    if is_ignored or "cysignals.signals" not in sys.modules:
        # cysignals later returns to the mask that it finds, so only an ignored signal is blocked.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGHUP] if is_ignored else [])
        with contextlib.suppress(ImportError):
            importlib.import_module("cysignals.signals")
        signal.signal(signal.SIGHUP, _leave if previous in (signal.SIG_DFL, None) else previous)
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _leave(number: int, _: Any) -> NoReturn:
    raise SystemExit(128 + number)
