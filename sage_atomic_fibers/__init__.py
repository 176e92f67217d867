"""Atomic fibers of integer matrices.

EXAMPLES::

    sage: from sage_atomic_fibers import Fibers, matrices
    sage: len(Fibers(matrices.twisted_cubic()).atomic_fibers())
    18
"""

from . import _sage

_sage.start()

from . import matrices  # noqa: E402
from ._objects.parent import Fibers  # noqa: E402
from ._resources import memory_limit  # noqa: E402

__version__ = "0.1.0"

__all__ = ["Fibers", "matrices", "memory_limit"]
