"""Pictures of fibers, of decompositions, and of the atoms among all right-hand sides."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import Any

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.plot.arrow import arrow2d
from sage.plot.graphics import Graphics
from sage.plot.line import line2d
from sage.plot.point import point2d
from sage.plot.polygon import polygon2d
from sage.plot.text import text
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from .._linear.lattices import sage_matrix

_BLUE, _PALE, _RED, _GREY = "#1f4e79", "#dbe7f3", "#c0392b", "#a6a6a6"
_MOST_POINTS = 2000  # beyond this, only the hull is drawn
_POINTS_OF_INFINITE = {1: 10, 2: 40, 3: 60}  # by dimension
_MOST_SIDES = 20000
# Where the unit vectors of space go in the plane, and the direction towards the viewer.
_AXES = ((1, 0), (0, 1), (0.43, 0.31))
_VIEW = (0.43, 0.31, -1)


def plot_fiber(fiber: Any, **options: Any) -> Any:
    """Draw one fiber."""
    shape = _Shape(fiber, _lattice_basis(fiber))
    return _finished(
        shape.drawn(0) + _label(str(fiber.rhs()), 0, shape.bottom, shape.width), [shape], options
    )


def plot_decomposition(fiber: Any, **options: Any) -> Any:
    """Draw the summands of a fiber, and then the fiber."""
    basis = _lattice_basis(fiber)
    pairs = [*(fiber.decomposition() or [(fiber, 1)]), (fiber, 1)]
    shapes = [_Shape(summand, basis) for summand, _ in pairs]
    bottom = min(shape.bottom for shape in shapes)
    gap = max(1.6, 0.3 * max(shapes[-1].width, -2 * bottom))
    picture, left = Graphics(), 0.0
    for k, (shape, (summand, times)) in enumerate(zip(shapes, pairs)):
        if k > 0:
            sign = "=" if k == len(shapes) - 1 else "+"
            picture += text(sign, (left - gap / 2, 0), fontsize=16, color="black")
        room = max(shape.width, gap / 2)
        name = f"{summand.rhs()}" if times == 1 else f"{times} × {summand.rhs()}"
        picture += shape.drawn(left + room / 2) + _label(name, left + room / 2, bottom, gap)
        left += room + gap
    return _finished(picture, shapes, {"figsize": (8, 3.5), **options})


def _label(name: str, middle: float, bottom: float, width: float) -> Any:
    return text(name, (middle, 1.12 * bottom - max(0.55, 0.06 * width)), fontsize=10, color="black")


def _finished(picture: Any, shapes: list[_Shape], options: dict[str, Any]) -> Any:
    margin = 0.6 + 0.08 * max(max(shape.width, -2 * shape.bottom) for shape in shapes)
    bounds = picture.get_minmax_data()
    picture.set_axes_range(
        *(bounds[a + b] + s * margin for a in "xy" for b, s in (("min", -1), ("max", 1)))
    )
    picture.set_aspect_ratio(1)
    return _with_options(picture, {"axes": False, "figsize": 4, **options})


def _with_options(picture: Any, options: dict[str, Any]) -> Any:
    picture._set_extra_kwds({**picture._extra_kwds, **options})
    return picture


def _lattice_basis(fiber: Any) -> Any:
    """Return a short basis, as rows, of the lattice in which the points of the fiber differ."""
    if fiber.is_empty():
        raise ValueError(f"the fiber over {fiber.rhs()} is empty, so there is nothing to draw")
    hull = fiber.polyhedron()
    if hull.dim() > 3:
        raise ValueError(f"the fiber has dimension {hull.dim()}, and only up to 3 can be drawn")
    normals = [tuple(equation.A() * equation.A().denominator()) for equation in hull.equations()]
    basis = sage_matrix(normals, hull.ambient_dim()).right_kernel_matrix()
    return basis.LLL() if basis.nrows() > 1 else basis


class _Shape:
    """A fiber in the coordinates of a lattice basis, projected to the plane and centred."""

    def __init__(self, fiber: Any, basis: Any) -> None:
        self._is_finite = fiber.is_finite()
        count = _MOST_POINTS + 1 if self._is_finite else _POINTS_OF_INFINITE[basis.nrows()]
        points = list(itertools.islice(fiber, count))
        self._is_crowded = len(points) > _MOST_POINTS
        if self._is_crowded:
            points = [vertex.vector() for vertex in fiber.polyhedron().vertices()]
        marked = [] if self._is_finite else list(fiber.minimal_elements())
        inverse = basis.transpose() * (basis * basis.transpose()).inverse()

        def coordinates(z: Any) -> tuple[int, ...]:
            return (*map(int, z * inverse), 0, 0, 0)[:3]

        self._points = [coordinates(z - points[0]) for z in points + marked]
        self._marked = self._points[len(points) :]
        hull = fiber.polyhedron()
        directions = [*hull.rays_list(), *hull.lines_list(), *(-x.vector() for x in hull.lines())]
        self._directions = [_flat(coordinates(sage_matrix([d], len(d))[0])) for d in directions]
        xs, ys = zip(*map(_flat, self._points))
        self.width, self.bottom = max(xs) - min(xs), (min(ys) - max(ys)) / 2
        self._centre = (max(xs) + min(xs)) / 2, (max(ys) + min(ys)) / 2

    def drawn(self, middle: float) -> Any:
        """Return the picture, centred at this abscissa."""

        def place(point: Sequence[Any]) -> tuple[float, float]:
            x, y = _flat(point)
            return x - self._centre[0] + middle, y - self._centre[1]

        size = max(5, min(45, 300 // len(self._points) ** 0.8))
        picture = point2d(list(map(place, self._points)), color=_BLUE, size=size, zorder=4)
        if self._is_finite:
            return picture + _hull(Polyhedron(self._points, base_ring=ZZ), place)
        picture += point2d(list(map(place, self._marked)), color=_RED, size=size + 20, zorder=5)
        x, y = place(self._marked[0])
        for dx, dy in self._directions:
            scale = 0.3 * max(self.width, -2 * self.bottom, 3) / math.hypot(dx, dy)
            picture += arrow2d((x, y), (x + scale * dx, y + scale * dy), color=_GREY, width=1)
        return picture


def _flat(point: Sequence[Any]) -> tuple[float, float]:
    x, y = (sum(float(z) * axis[k] for z, axis in zip(point, _AXES)) for k in (0, 1))
    return x, y


def _hull(hull: Any, place: Any) -> Any:
    """Draw a polytope in space; the edges at its back are dashed."""
    picture = Graphics()
    corners = [place(vertex) for vertex in hull.vertices_list()]
    facets = [[v for v in hull.vertices() if h.is_incident(v)] for h in hull.inequalities()]
    front = [sum(a * b for a, b in zip(h.A(), _VIEW)) < 0 for h in hull.inequalities()]
    for face in {2: [hull.vertices()], 3: facets}.get(hull.dim(), []):
        flat = [place(vertex.vector()) for vertex in face]
        x, y = (sum(values) / len(flat) for values in zip(*flat))
        flat.sort(key=lambda p: math.atan2(p[1] - y, p[0] - x))
        picture += polygon2d(flat, color=_PALE, zorder=1)
    for (i, first), (j, second) in itertools.combinations(enumerate(hull.vertices()), 2):
        sides = [seen for facet, seen in zip(facets, front) if first in facet and second in facet]
        if len(sides) >= hull.dim() - 1:
            style = "-" if hull.dim() < 3 or any(sides) else ":"
            picture += line2d([corners[i], corners[j]], color=_BLUE, linestyle=style, zorder=2)
    return picture


def plot_atoms(fibers: Any, **options: Any) -> Any:
    """Draw the atoms in red, the other non-empty fibers in grey, and the walls in blue."""
    problem = fibers._problem
    if problem.height not in (1, 2):
        raise ValueError(f"only a matrix with one or two rows can be drawn, not {problem.height}")
    atoms = [atom._rhs for atom in fibers.atomic_fibers()]
    ranges = []
    for values in zip((0,) * problem.height, *atoms):
        margin = 1 + (max(values) - min(values)) // 8
        ranges.append(range(min(values) - margin * (min(values) < 0), max(values) + margin + 1))
    queries = fibers._queries
    others = []
    if math.prod(r.stop - r.start for r in ranges) <= _MOST_SIDES:
        others = [
            rhs
            for rhs in itertools.product(*ranges)
            if queries.lightest(rhs) is not None and queries.is_allowed(rhs)
        ]
    size = max(8, min(40, 2400 // max(len(atoms), 1)))
    picture = point2d([(*b, 0)[:2] for b in others], color=_GREY, size=size // 4, zorder=2)
    picture += point2d([(*b, 0)[:2] for b in atoms], color=_RED, size=size, zorder=3)
    if problem.height == 1:
        picture += line2d([(0, -0.6), (0, 0.6)], color=_BLUE)
        picture.set_axes_range(ymin=-1, ymax=1)
        style = {"figsize": (8, 1), "ticks": [None, []], "axes": False, "frame": True}
        return _with_options(picture, {**style, **options})
    walls = [c for c in problem.columns if any(c)]
    walls += [(-x, -y) for x, y in problem.columns[problem.order :] if x or y]
    for wall in walls:
        length = min(QQ(r[-1] if x > 0 else r[0] or -1) / x for x, r in zip(wall, ranges) if x)
        picture += line2d(
            [(0, 0), [length * x for x in wall]], color=_BLUE, thickness=0.7, zorder=1
        )
    return _with_options(picture, {"figsize": (5, 5), "axes": False, "frame": True, **options})
