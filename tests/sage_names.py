"""The global names that doctests see, on an upstream Sage and on passagemath."""

import importlib

from sage_atomic_fibers import _sage

for _module in (_sage.start(), importlib.import_module("sage.misc.temporary_file")):
    globals().update({k: v for k, v in vars(_module).items() if not k.startswith("_")})
