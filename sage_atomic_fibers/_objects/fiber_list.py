"""Tuples of fibers that show as tables in a notebook."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.misc.latex import latex

_MOST_ROWS = 40


class FiberList(tuple):
    r"""A tuple of fibers.

    EXAMPLES::

        sage: from sage_atomic_fibers import Fibers
        sage: latex(Fibers([[1, 2]]).atomic_fibers())
        \left(Q_{\left(1\right)}, Q_{\left(2\right)}\right)
    """

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (tuple(self),)

    def _latex_(self) -> str:
        return latex(tuple(self))

    def _repr_html_(self) -> str:
        rows = [
            _row("td", [i, fiber.rhs(), fiber.weight()])
            for i, fiber in enumerate(self)
            if i < _MOST_ROWS // 2 or i >= len(self) - _MOST_ROWS // 2
        ]
        if len(self) > _MOST_ROWS:
            rows.insert(_MOST_ROWS // 2, _row("td", ["&vellip;"] * 3))
        head = _row("th", ["", "right-hand side", "weight"])
        return (
            f"<table><caption>{len(self)} fiber{'' if len(self) == 1 else 's'}</caption>"
            f"<thead>{head}</thead><tbody>{''.join(rows)}</tbody></table>"
        )


def _row(tag: str, cells: Sequence[Any]) -> str:
    return "<tr>" + "".join(f"<{tag}>{cell}</{tag}>" for cell in cells) + "</tr>"
