"""A two-stage program with equations only, and all their integer solutions."""

from __future__ import annotations

from typing import NamedTuple

import numpy

from ..._linear.lattices import Solutions, echelon_basis, transposed
from ..._linear.points import Point, unit
from . import arrays
from .arrays import Array
from .blocks import Blocks, graver_moves
from .costs import Costs


class Program(NamedTuple):
    """The solutions are ``x + z * x_steps``, and in each scenario ``y + z * y_steps + kernel``.

    Here ``z`` is any integer vector. The steps are in Hermite form, so that the lexicographic
    order of ``z`` is that of the first stage. A scenario's right-hand side is then
    ``h + z * h_steps``.
    """

    W: list[Point]
    moves: list[Point]  # its Graver basis, with both signs
    x: Array
    y: Array
    h: Array
    x_steps: Array
    y_steps: Array
    h_steps: Array
    kernel: list[Point]
    costs: Costs

    def first_stages(self, z: Array) -> Array:
        """Return the first stage for each row of ``z``."""
        return arrays.plus(self.x, arrays.product(z, self.x_steps))

    def coordinates(self, x: Array) -> Point:
        """Return the ``z`` of a first stage."""
        rest, z = arrays.plus(x, -self.x), []
        for step in self.x_steps:
            i = numpy.flatnonzero(step)[0]
            z.append(int(rest[i]) // int(step[i]))
            rest = arrays.plus(rest, arrays.times(step, arrays.vector([-z[-1]])))
        return tuple(z)

    def sharing(self, ray: Point, prices: Array) -> Program:
        """Return the program in which a last variable of each scenario adds ``ray`` to ``z``.

        It costs ``-prices``, which has an entry for each row of the second stage's costs.
        """
        column = (-arrays.product(arrays.vector(ray), self.h_steps)).tolist()
        change = arrays.product(arrays.vector(ray), self.y_steps).tolist()
        W = [(*row, entry) for row, entry in zip(self.W, column)]
        return self._replace(
            W=W,
            moves=graver_moves(W, len(change) + 1),
            y=numpy.column_stack([self.y, numpy.zeros(len(self.y), dtype="int64")]),
            y_steps=numpy.column_stack([self.y_steps, numpy.zeros(len(ray), dtype="int64")]),
            kernel=echelon_basis([*((*row, 0) for row in self.kernel), (*change, 1)]),
            costs=self.costs._replace(q=numpy.column_stack([self.costs.q, -prices])),
        )


def solved_equations(blocks: Blocks, h: Array, a: Point, costs: Costs) -> Program | None:
    """Return the program, or ``None`` if its equations have no integer solution of any sign."""
    first, second, height = blocks.first, blocks.second, len(blocks.W)
    rows = [row + (0,) * second for row in blocks.A] + [t + w for t, w in zip(blocks.T, blocks.W)]
    solutions = Solutions(transposed(rows, first + second), len(rows))
    point = solutions.point(a + tuple(h[0].tolist()))

    # Any other scenario differs from the first by a solution of W v = h[s] - h[0].
    columns = transposed(blocks.W, second)
    graph = echelon_basis(column + unit(j, second) for j, column in enumerate(columns))
    origins = numpy.zeros((len(h), second), dtype="int64")
    rest = arrays.residues(numpy.hstack([arrays.plus(h[0], -h), origins]), graph)
    if point is None or (rest[:, :height] != 0).any():
        return None

    steps = arrays.table([row for row in solutions.kernel if any(row[:first])], first + second)
    return Program(
        W=blocks.W,
        moves=blocks.moves,
        x=arrays.vector(point[:first]),
        y=arrays.plus(rest[:, height:], arrays.vector(point[first:])),
        h=h,
        x_steps=steps[:, :first],
        y_steps=steps[:, first:],
        h_steps=arrays.product(steps[:, first:], arrays.table(columns, height)),
        kernel=[row[first:] for row in solutions.kernel if not any(row[:first])],
        costs=costs,
    )
