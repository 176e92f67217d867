"""Turn what users pass into exact integers, vectors and matrices, or say why not."""

from __future__ import annotations

import itertools
import operator
import os
from collections.abc import Mapping, Set
from functools import lru_cache
from typing import Any

from sage.modules.free_module import FreeModule, FreeModule_generic
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, parent
from sage.structure.parent import Parent

from ._linear.lattices import sage_matrix
from ._system.threads import SAGE_LOCK


def integer(value: Any, what: str) -> int:
    """Return ``value`` as an ``int``; ``2.0`` is one, and ``2.5`` is never rounded."""
    if isinstance(value, (int, Integer)):
        return int(value)
    if isinstance(value, (str, bytes)) or value is None or is_vector(value):
        raise TypeError(f"{what} must be an integer, not {value!r}")
    if getattr(parent(value), "characteristic", int)() != 0:
        raise TypeError(f"{what} must be an integer, not an element of {parent(value)}")
    try:
        whole = int(value)
    except (ValueError, OverflowError):
        raise ValueError(f"{what} must be an integer, not {value!r}") from None
    except TypeError:
        raise TypeError(f"{what} must be an integer, not {value!r}") from None
    if whole != value:
        raise ValueError(f"{what} must be an integer, not {value!r}")
    if abs(whole) >= 2**11 and _has_lost_digits(value):
        raise ValueError(f"{what} is {value!r}, a float too large to stand for one integer")
    return whole


def _has_lost_digits(value: Any) -> bool:
    """Whether ``value`` is a float so large that its neighbour is the same float."""
    try:
        operator.index(value)
    except TypeError:
        return bool(value + 1 == value or value - 1 == value)
    return False


def integer_between(value: Any, what: str, low: int, high: int | None = None) -> int:
    """Return ``value`` as an ``int`` with ``low <= value <= high``."""
    whole = integer(value, what)
    if high is None and whole < low:
        raise ValueError(f"{what} must be at least {low}, not {whole}")
    if high is not None and not low <= whole <= high:
        raise ValueError(f"{what} must lie between {low} and {high}, not {whole}")
    return whole


def is_sequence(value: Any) -> bool:
    """Whether ``value`` is an ordered collection, as a list, a vector or an array is."""
    if isinstance(value, (str, bytes, Mapping, Set)):
        return False
    try:
        len(value)
    except TypeError:
        return False
    return True


def _table(value: Any) -> tuple[list[Any], int] | None:
    """Return the rows and the width, if this is a matrix of Sage, NumPy, SciPy or pandas."""
    if isinstance(value, Matrix):
        entries, width = value.list(), value.ncols()
        return [entries[i * width : (i + 1) * width] for i in range(value.nrows())], width
    if len(getattr(value, "shape", ())) != 2:
        return None
    if hasattr(value, "toarray"):
        value = value.toarray()
    elif hasattr(value, "to_numpy"):
        value = value.to_numpy(dtype=object)
    return (value.tolist(), value.shape[1]) if hasattr(value, "tolist") else None


def is_vector(value: Any) -> bool:
    """Whether ``value`` is meant as several numbers and not as one."""
    return isinstance(value, Matrix) or is_sequence(value) or bool(getattr(value, "shape", ()))


def integer_tuple(entries: Any, what: str, length: int | None = None) -> tuple[int, ...]:
    """Return a sequence, or a matrix of one row or column, as a tuple.

    Where ``length`` is 1, a bare number will do.
    """
    table = _table(entries)
    if table is not None:
        rows, width = table
        if len(rows) != 1 and width != 1:
            raise ValueError(
                f"{what} must be a single row or column, not a {len(rows)} x {width} matrix"
            )
        entries = [entry for row in rows for entry in row]
    return _row(entries, what, length)


def _row(entries: Any, what: str, length: int | None) -> tuple[int, ...]:
    if not is_sequence(entries):
        if length != 1:
            raise TypeError(f"{what} must be a list or vector of integers, not {entries!r}")
        return (integer(entries, what),)
    result = tuple(
        x if type(x) is int else integer(x, f"entry {i + 1} of {what}")
        for i, x in enumerate(entries)
    )
    if length is not None and len(result) != length:
        raise ValueError(f"{what} must have length {length}, not {len(result)}")
    return result


def integer_rows(
    rows: Any, what: str, columns: int | None = None
) -> tuple[list[tuple[int, ...]], int]:
    """Return the rows of a matrix and their length, which must be ``columns`` if that is given."""
    width = columns
    table = _table(rows)
    if table is not None:
        rows, width = table[0], table[1] if columns is None else columns
    elif not is_sequence(rows):
        hint = "; read_matrix and read_fibers read files" * isinstance(rows, (str, os.PathLike))
        raise TypeError(f"{what} must be a matrix or a list of rows, not {rows!r}{hint}")
    entries: list[tuple[int, ...]] = []
    for i, row in enumerate(rows):
        entries.append(_row(row, f"row {i + 1} of {what}", columns))
        if len(entries[i]) != len(entries[0]):
            raise ValueError(
                f"{what} is ragged: row {i + 1} has length {len(entries[i])}, "
                f"but row 1 has length {len(entries[0])}"
            )
    return entries, len(entries[0]) if entries else width or 0


def matrix_or_row(value: Any, what: str) -> tuple[list[tuple[int, ...]], int]:
    """Return what ``integer_rows`` does, taking a plain list of numbers as one row."""
    is_list = is_sequence(value) and len(getattr(value, "shape", ())) < 2
    if is_list and len(value) > 0 and not any(map(is_vector, value)):
        value = [value]
    return integer_rows(value, what)


def generators(value: Any, what: str, length: int) -> list[tuple[int, ...]]:
    """Return the generators of a ``"lattice"`` or a ``"monoid"``.

    A vector space or a cone has generators too, but which ones Sage shows is no part of it.
    """
    if hasattr(value, "Hilbert_basis"):
        raise TypeError(
            f"the {what} must be given by generators, not as a cone: "
            "pass its Hilbert_basis() or its rays()"
        )
    if what == "lattice" and isinstance(value, Parent):
        is_module = isinstance(value, FreeModule_generic) and value.base_ring() is ZZ
        if not (is_module or value is ZZ):
            raise TypeError(
                "the lattice must be a submodule of ZZ^n, as span(generators, ZZ) is, or a list "
                f"of generators, not {str(value).splitlines()[0]}"
            )
        value = value.gens()
    return integer_rows(value, f"the {what}", length)[0]


def frozen_matrix(rows: Any, columns: int) -> Any:
    """Return the immutable matrix over ``ZZ`` with the given rows."""
    result = sage_matrix(rows, columns)
    result.set_immutable()
    return result


def frozen_vector(entries: Any) -> Any:
    """Return the immutable vector over ``ZZ`` with the given entries."""
    module = _module(len(entries))
    result = module.element_class(module, list(entries))
    result.set_immutable()
    return result


@lru_cache(maxsize=16)
def _module(dimension: int) -> Any:
    with SAGE_LOCK:
        module = FreeModule(ZZ, dimension)
        repr(module.zero())  # the first look for a missing attribute builds classes
    return module


def _prepare_arithmetic() -> None:
    """Let Sage find its coercions between exact numbers now, so that threads need no lock later."""
    operations = operator.add, operator.sub, operator.mul, operator.truediv, operator.lt
    with SAGE_LOCK:
        for operation, x, y in itertools.product(operations, *[(1, ZZ(1), QQ(1))] * 2):
            operation(x, y)
            ZZ(x), QQ(x)


_prepare_arithmetic()
