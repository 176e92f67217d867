"""Atomic fibers of integer matrices."""

from . import _sage

_sage.start()
