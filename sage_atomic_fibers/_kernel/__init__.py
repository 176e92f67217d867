"""The compiled kernel: C++ in ``src``, behind ``binding.pyx``."""

import importlib.util

if importlib.util.find_spec(f"{__name__}.binding") is None:
    raise ModuleNotFoundError(
        "this copy of sage_atomic_fibers has no compiled kernel: start Python outside the source "
        "directory to use the installed copy, or build this one with pip install -e .",
        name=f"{__name__}.binding",
    )
