"""The line that shows how a long run is getting on."""

from __future__ import annotations

import contextlib
import os
import sys
import time
from typing import Any

from .search import Status

_DELAY = 2.0  # seconds before a run that was not asked to report does so


def is_watched() -> bool:
    """Whether a person is likely to see standard error: in a terminal or a notebook."""
    if getattr(sys.modules.get("sage.doctest"), "DOCTEST_MODE", False):
        return False
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel") or bool(sys.stderr and sys.stderr.isatty())


class Progress:
    """One line on standard error; ``wanted`` forces it on or off."""

    def __init__(self, wanted: bool | None) -> None:
        self.is_shown = is_watched() if wanted is None else wanted
        self._start = time.monotonic()
        self._delay = 0 if wanted else _DELAY
        self._bar: Any = None
        self._first_examined: int | None = None

    def show(self, status: Status) -> None:
        """Update the line, if it is time to have one."""
        if self._first_examined is None:
            self._first_examined = status.examined
        elapsed = time.monotonic() - self._start
        if not self.is_shown or elapsed < self._delay:
            return
        if self._bar is None:
            self._bar = _new_bar()
        rate = (status.examined - self._first_examined) / max(elapsed, 0.001)
        self._bar.set_description_str(
            f"{status.stage}: {status.atoms:,} atoms so far, "
            f"{rate:,.0f} fibers/s [{self._bar.format_interval(elapsed)}]"
        )

    def close(self) -> None:
        """End the line."""
        if self._bar is not None:
            self._bar.close()


def _new_bar() -> Any:
    from tqdm import tqdm

    class Line(tqdm):
        monitor_interval = 0  # tqdm's monitor is a thread that would stay behind

    # Left to itself, tqdm shows nothing in a terminal that reports no size.
    width = 0
    with contextlib.suppress(OSError, ValueError, AttributeError):
        width = os.get_terminal_size(sys.stderr.fileno()).columns
    return Line(bar_format="{desc}", file=sys.stderr, ncols=(width or 1000) - 1, nrows=100)
