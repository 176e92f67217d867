"""Surfaces to draw on. Lengths are typographic points, so that text can be laid out with shapes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from sage.plot.arrow import arrow2d
from sage.plot.graphics import Graphics
from sage.plot.line import line2d
from sage.plot.point import point2d
from sage.plot.polygon import polygon2d
from sage.plot.text import text

from .style import GREY, INK, Style, with_options

Spot = tuple[float, ...]  # to the right, up, and away from the viewer

TOWARDS_VIEWER = (0.43, 0.31, -1)
_MARGIN = 8
_LEGIBLE = 6  # the least size of a font
_INCH = 72
_PADDING = 0.3  # inches that Matplotlib keeps around the axes


def flat(spot: Sequence[float]) -> tuple[float, float]:
    """Project a spot to the paper."""
    x, y, z = spot
    return x + TOWARDS_VIEWER[0] * z, y + TOWARDS_VIEWER[1] * z


def text_width(words: str, size: float) -> float:
    """Return about how wide a line of text is."""
    return size * sum(0.37 if letter in " (),-.:filrt" else 0.65 for letter in words)


class FlatSheet:
    """Makes a ``Graphics``. With a small ``figsize``, text and dots shrink as the shapes do."""

    def __init__(self, style: Style) -> None:
        self.style = style
        self._marks: list[Callable[[float], Any]] = []  # each takes the zoom
        self._covered: list[tuple[float, float]] = []
        self._unit = 1.0

    def _add(self, spots: Sequence[Spot], draw: Callable[[list[Any], float], Any]) -> None:
        places = list(map(flat, spots))
        self._covered += places
        self._marks.append(
            lambda zoom: draw([(x / self._unit, y / self._unit) for x, y in places], zoom)
        )

    def dots(self, spots: Sequence[Spot], color: Any, size: float, hollow: bool = False) -> None:
        """Draw dots of the given area."""
        look = {"color": "white", "markeredgecolor": color} if hollow else {"color": color}
        look.update(alpha=self.style.alpha, zorder=5)
        if spots:
            self._add(spots, lambda at, zoom: point2d(at, size=max(2, size * zoom**2), **look))

    def edge(self, ends: Sequence[Spot], color: Any, thickness: float, is_hidden: bool) -> None:
        """Draw a segment, dotted if it lies at the back."""
        look = {"linestyle": ":" if is_hidden else "-", "thickness": thickness}
        look.update(color=color, alpha=self.style.alpha, zorder=3)
        self._add(ends, lambda at, _: line2d(at, **look))

    def face(self, spots: Sequence[Spot], color: Any) -> None:
        """Fill a convex polygon."""
        self._add(spots, lambda at, _: polygon2d(at, color=color, alpha=self.style.alpha, zorder=1))

    def arrow(self, start: Spot, end: Spot) -> None:
        """Draw an arrow."""
        self._add([start, end], lambda at, _: arrow2d(*at, color=GREY, width=1, arrowsize=2.5))

    def write(
        self, words: str, spot: Spot, size: float, color: Any = INK, is_needed: bool = True
    ) -> None:
        """Write a line of text around a spot; unless it is needed, only if it can be read."""
        x, y = flat(spot)
        self._covered += [(x + s * text_width(words, size) / 2, y + s * size / 2) for s in (-1, 1)]

        def draw(at: list[Any], zoom: float) -> Any:
            if size * zoom < _LEGIBLE and not is_needed:
                return Graphics()
            return text(words, at[0], fontsize=max(1, int(size * zoom)), color=color, zorder=6)

        self._add([spot], draw)

    def finished(self, unit: float) -> Any:
        """Return the picture, in coordinates whose unit has this length."""
        self._unit = unit
        (left, right), (bottom, top) = (
            (min(values) - _MARGIN, max(values) + _MARGIN) for values in zip(*self._covered)
        )
        natural = (right - left) / _INCH, (top - bottom) / _INCH
        options = {"axes": False, "axes_pad": 0, **self.style.shown}
        wanted = options.get("figsize")
        if wanted is None:
            zoom, options["figsize"] = 1.0, [side + _PADDING for side in natural]
        else:
            sides = wanted if isinstance(wanted, (list, tuple)) else (wanted, 0.75 * wanted)
            zoom = min(1.0, *((float(w) - _PADDING) / side for w, side in zip(sides, natural)))
        picture = sum((mark(zoom) for mark in self._marks), Graphics())
        picture.set_axes_range(*(bound / unit for bound in (left, right, bottom, top)))
        picture.set_aspect_ratio(1)
        return with_options(picture, options)


class SolidSheet:
    """Makes a ``Graphics3d``, which the user can turn. Its methods are those of the flat sheet."""

    def __init__(self, style: Style) -> None:
        from sage.plot.plot3d import shapes2

        self.style = style
        self._shapes = shapes2
        self._marks: list[Any] = []

    def dots(self, spots: Sequence[Spot], color: Any, size: float, hollow: bool = False) -> None:
        """Draw dots; hollow ones are translucent."""
        look = {"color": color, "opacity": self.style.alpha * (0.6 if hollow else 1)}
        self._marks += [
            self._shapes.Point(_upright(s), size=1.3 * size**0.5, **look) for s in spots
        ]

    def edge(self, ends: Sequence[Spot], color: Any, thickness: float, is_hidden: bool) -> None:
        """Draw a segment."""
        look = {"color": color, "thickness": thickness, "opacity": self.style.alpha}
        self._marks.append(self._shapes.Line(list(map(_upright, ends)), **look))

    def face(self, spots: Sequence[Spot], color: Any) -> None:
        """Fill a convex polygon, so that one can see through it."""
        corners = list(map(_upright, spots))
        self._marks.append(
            self._shapes.polygon3d(corners, color=color, opacity=0.3 * self.style.alpha)
        )

    def arrow(self, start: Spot, end: Spot) -> None:
        """Draw an arrow."""
        from sage.plot.plot3d.shapes import arrow3d

        self._marks.append(arrow3d(_upright(start), _upright(end), radius=0.5, color=GREY))

    def write(
        self, words: str, spot: Spot, size: float, color: Any = INK, is_needed: bool = True
    ) -> None:
        """Write a line of text around a spot."""
        look = {"fontsize": int(1.3 * size), "color": color}
        self._marks.append(self._shapes.text3d(words, _upright(spot), **look))

    def finished(self, unit: float) -> Any:
        """Return the picture."""
        from sage.plot.plot3d.base import Graphics3dGroup

        options = {"frame": False, "aspect_ratio": [1, 1, 1], "projection": "orthographic"}
        picture = Graphics3dGroup(self._marks)
        picture._set_extra_kwds({**options, **self.style.shown})
        return picture


def _upright(spot: Spot) -> Spot:
    """Turn a spot so that Sage's viewer, which starts on the diagonal, sees it from the front."""
    x, y, z = spot
    return (-x - z) / 2**0.5, (x - z) / 2**0.5, y
