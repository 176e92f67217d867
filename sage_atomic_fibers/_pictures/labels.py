"""The coordinates of points, written beside their dots."""

from __future__ import annotations

import math
from typing import Any

from .drawing import Drawing
from .shapes import Shape
from .sheets import flat, text_width

Box = tuple[float, float, float, float]  # its centre, and half its sides

_SIZE = 8
_MOST_LABELS = 15  # unless the user asks for them
_SIDES = [(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)]


def draw_labels(sheet: Any, drawing: Drawing) -> None:
    """Label the dots if asked to, or if they are few and all fit; of an infinite set, the least."""
    wanted, shape = sheet.style.labels, drawing.shape
    named = shape.minimal if wanted is None and shape.minimal else list(shape.dots)
    if not (wanted or (wanted is None and len(named) <= _MOST_LABELS)):
        return
    spots = {z: drawing.spot(place) for z, place in shape.dots.items()}
    taken = [(*flat(spot), 3.0, 3.0) for spot in spots.values()]
    ink = [box for ends in drawing.edges for box in _along(*map(flat, ends))]
    labels = []
    for z in named:
        words = _words(z)
        x, y = flat(spots[z])
        half = text_width(words, _SIZE) / 2 + 1
        outwards = 1 if x >= drawing.centre[0] else -1
        sides = [(a * outwards, b) for a, b in _SIDES]
        boxes = [(x + a * (half + (1 if b else 5)), y + b * 10, half, 5.0) for a, b in sides]
        box = min(boxes, key=lambda box: (_meetings(box, taken), _meetings(box, ink)))
        if _meetings(box, taken) and not wanted:
            return
        taken.append(box)
        labels.append((words, (spots[z][0] + box[0] - x, spots[z][1] + box[1] - y, spots[z][2])))
    for words, spot in labels:
        sheet.write(words, spot, _SIZE, is_needed=bool(wanted))


def label_width(shape: Shape) -> float:
    """Return the width of a shape's longest label."""
    return max((text_width(_words(z), _SIZE) for z in shape.dots), default=0)


def _words(point: tuple[int, ...]) -> str:
    return f"({', '.join(map(str, point))})"


def _along(start: tuple[float, float], end: tuple[float, float]) -> list[Box]:
    """Return points of a segment, close enough that no label fits between them."""
    count = 1 + int(math.dist(start, end) / 4)
    (x, y), (u, v) = start, end
    return [(x + (u - x) * k / count, y + (v - y) * k / count, 0, 0) for k in range(count)]


def _meetings(box: Box, others: list[Box]) -> int:
    x, y, width, height = box
    return sum(abs(x - a) < width + w and abs(y - b) < height + h for a, b, w, h in others)
