"""The layout of an equation between shapes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .drawing import Drawing
from .sheets import text_width

NAME_SIZE = 10
_SIGN_SIZE, _SIGN_ROOM = 16, 40
_ROW_WIDTH = 720


@dataclass
class Term:
    """A term of an equation: the sign before it, its picture, its name, and a picture beneath."""

    sign: str
    drawing: Drawing
    name: str
    inset: Drawing | None = None

    @property
    def width(self) -> float:
        """The room that it needs. Its name may reach beneath the signs."""
        named = text_width(self.name, NAME_SIZE) - _SIGN_ROOM / 2
        return max(self.drawing.width, named, self.inset.width if self.inset else 0, 10)


def lay_out(sheet: Any, terms: list[Term], label_width: float) -> tuple[float, float]:
    """Place the terms in lines, and draw their signs, names and insets.

    Return the bottom and the middle of the whole.
    """
    gap = _SIGN_ROOM + label_width
    lines: list[list[Term]] = [[]]
    for term in terms:
        if lines[-1] and sum(c.width + gap for c in [*lines[-1], term]) > _ROW_WIDTH:
            lines.append([])
        lines[-1].append(term)
    top = widest = 0.0
    for line in lines:
        height = max(_SIGN_SIZE, *(term.drawing.height for term in line))
        height += 24 * bool(label_width)
        below = max(term.inset.height + 20 if term.inset else 0 for term in line)
        left, level = 0.0, top - height / 2
        for term in line:
            if term.sign:
                sheet.write(term.sign, (left - gap / 2, level, 0), _SIGN_SIZE)
            middle = left + term.width / 2
            term.drawing.centre = (middle, level)
            sheet.write(term.name, (middle, top - height - 18, 0), NAME_SIZE)
            if term.inset:
                term.inset.centre = (middle, top - height - 28 - below / 2)
                term.inset.draw(sheet)
            left += term.width + gap
        widest = max(widest, left - gap)
        top -= height + below + 50
    return top + 18, widest / 2
