"""Start Sage, whichever distribution of it is installed.

Sage's modules import each other in a circle unless one of its entry points is loaded first.
"""

from __future__ import annotations

import importlib
from types import ModuleType

_ENTRY_POINTS = ("sage.all", "passagemath_polyhedra")


def start() -> ModuleType:
    """Import and return the module that holds Sage's global names."""
    for name in _ENTRY_POINTS:
        try:
            return importlib.import_module(name)
        except ModuleNotFoundError as error:
            if error.name not in (name, name.partition(".")[0]):
                raise
    raise ModuleNotFoundError(
        "sage_atomic_fibers needs SageMath: run it inside Sage, or install Sage with "
        'pip install ".[passagemath]" in the directory of its source',
        name="sage",
    )
