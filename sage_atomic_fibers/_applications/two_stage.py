r"""Test sets for two-stage stochastic integer programs.

The programs are: minimise `c x + \sum_s q_s y_s` subject to `T x + W y_s = h_s` for each scenario
`s`, in non-negative integers. For any number of scenarios, every Graver move is made of finitely
many building blocks: a change `u` of `x`, and for each scenario a change `v` of `y_s`.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

from sage.structure.sage_object import SageObject

from .. import _arguments, _pickling
from .._backends.native import graver_basis
from .._linear.lattices import Solutions, images, sage_matrix, transposed
from .._linear.points import Point, negative, unit
from .._objects.parent import Fibers


class TwoStageTestSet(SageObject):
    """The building blocks of the test sets for all numbers of scenarios, and a solver.

    INPUT:

    - ``T``, ``W`` -- integer matrices with equally many rows: those of the first stage and of the
      second
    - ``A`` -- (optional) the matrix of further equations `A x = a` on the first stage alone

    EXAMPLES::

        sage: from sage_atomic_fibers import TwoStageTestSet
        sage: blocks = TwoStageTestSet([[1]], [[2, 3]]); blocks
        Two-stage test set with 1 first-stage and 2 second-stage variables
        sage: sorted(u[0] for u in blocks.first_stage_blocks())
        [-6, -4, -3, -2, -1, 1, 2, 3, 4, 6]
    """

    def __init__(self, T: Any, W: Any, A: Any = None) -> None:
        self._T, self._first = _arguments.integer_rows(T, "T")
        self._W, self._second = _arguments.integer_rows(W, "W")
        self._A = [] if A is None else _arguments.integer_rows(A, "A", self._first)[0]
        if len(self._T) != len(self._W):
            raise ValueError(f"T has {len(self._T)} rows, but W has {len(self._W)}")
        self._recourse = Fibers(sage_matrix(self._W, self._second), order=0)

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickling.two_stage_test_set_v1, (
            self._T,
            self._W,
            self._A,
            self._first,
            self._second,
        )

    def _repr_(self) -> str:
        return (
            f"Two-stage test set with {self._first} first-stage and {self._second} second-stage "
            "variables"
        )

    @cached_property
    def _first_stage(self) -> list[Point]:
        """The extended atoms of ``[[I, 0], [T, W]]`` over the right-hand sides ``(u, 0)``."""
        first, width = self._first, self._first + self._second
        rows = [unit(i, width) for i in range(first)] + [t + w for t, w in zip(self._T, self._W)]
        changes = Solutions(transposed(self._A, first), len(self._A)).kernel
        lattice = [u + (0,) * len(self._T) for u in changes]
        fibers = Fibers(sage_matrix(rows, width), order=0, lattice=lattice)
        return [atom._rhs[:first] for atom in fibers.atomic_fibers()]

    def _second_stage(self, u: Point) -> list[Point]:
        if not any(u):
            return sorted(graver_basis(self._recourse._queries.solutions.kernel, self._second))
        image = images([u], transposed(self._T, self._first), len(self._T))[0]
        return sorted(self._recourse(negative(image))._minimal_points())

    @cached_property
    def _blocks(self) -> list[tuple[Point, list[Point]]]:
        stay = (0,) * self._first
        blocks = [(u, self._second_stage(u)) for u in self._first_stage]
        return [(stay, [(0,) * self._second, *self._second_stage(stay)]), *blocks]

    def first_stage_blocks(self) -> tuple[Any, ...]:
        """Return the non-zero first-stage parts of all Graver moves.

        EXAMPLES::

            sage: from sage_atomic_fibers import TwoStageTestSet
            sage: TwoStageTestSet([[1]], [[1, 2]]).first_stage_blocks()
            ((-1), (1), (-2), (2))
        """
        return tuple(map(_arguments.frozen_vector, self._first_stage))

    def second_stage_blocks(self, u: Any) -> tuple[Any, ...]:
        """Return the minimal `v` with `T u + W v = 0`; for `u = 0`, the Graver basis of `W`.

        EXAMPLES::

            sage: from sage_atomic_fibers import TwoStageTestSet
            sage: blocks = TwoStageTestSet([[1]], [[2, 3]])
            sage: blocks.second_stage_blocks([-6]), blocks.second_stage_blocks([0])
            (((0, 2), (3, 0)), ((-3, 2), (3, -2)))
        """
        change = _arguments.integer_tuple(u, "the first-stage block", self._first)
        return tuple(map(_arguments.frozen_vector, self._second_stage(change)))

    def _augmentation(self, x: Any, y: Any, c: Any, q: Any) -> Any:
        from .augmentation import Augmentation  # it loads NumPy

        point = _arguments.integer_tuple(x, "x", self._first)
        scenarios = _arguments.integer_rows(y, "y", self._second)[0]
        if not scenarios:
            raise ValueError("y must have a row for each scenario, and at least one")
        if min(point, default=0) < 0 or any(entry < 0 for row in scenarios for entry in row):
            raise ValueError("the starting point is not feasible: it has a negative entry")
        return Augmentation(self._blocks, point, scenarios, c, q)

    def improving_step(self, x: Any, y: Any, c: Any, q: Any) -> Any:
        """Return the best change ``(u, v)`` made of blocks, or ``None`` at an optimum.

        The time is linear in the number of scenarios.

        INPUT: as for :meth:`optimize`

        EXAMPLES::

            sage: from sage_atomic_fibers import TwoStageTestSet
            sage: blocks = TwoStageTestSet([[1]], [[2, 3]])
            sage: blocks.improving_step([0], [[3, 0], [0, 3]], [1], [2, 3])
            ((6), ((-3, 0), (0, -2)))
        """
        step = self._augmentation(x, y, c, q).best_step(1)
        return None if step is None else _as_vectors(*step)

    def optimize(self, x: Any, y: Any, c: Any, q: Any) -> tuple[Any, Any, tuple[Any, ...]]:
        """Improve a feasible point to an optimum, exactly; return its value, ``x`` and ``y``.

        The right-hand sides are those that the given point has. An unbounded program raises a
        :class:`ValueError`.

        INPUT:

        - ``x`` -- non-negative integers; the first stage
        - ``y`` -- one row of non-negative integers for each scenario
        - ``c`` -- rationals; the costs of the first stage
        - ``q`` -- rationals; the costs of the second stage, probability included: one row for
          each scenario, or one for all

        EXAMPLES::

            sage: from sage_atomic_fibers import TwoStageTestSet
            sage: blocks = TwoStageTestSet([[1]], [[2, 3]])
            sage: blocks.optimize([0], [[300, 0], [0, 301]], [1/4], [1/2, 1])
            (226, (600), ((0, 0), (150, 1)))
        """
        augmentation = self._augmentation(x, y, c, q)
        augmentation.optimize()
        return (augmentation.value(), *_as_vectors(augmentation.x, augmentation.y))


def _as_vectors(first: Any, second: Any) -> tuple[Any, tuple[Any, ...]]:
    vector = _arguments.frozen_vector
    return vector(first.tolist()), tuple(map(vector, second.tolist()))
