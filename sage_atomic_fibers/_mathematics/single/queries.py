"""Questions about single fibers, given by their right-hand sides. The kernel answers them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

import ppl

from ..._backends.native import graver_basis
from ..._kernel import binding
from ..._linear.lattices import Solutions, echelon_basis, projected, residue
from ..._linear.points import Point, add, negative, norm
from ..._system.machine import available_threads
from ..problem import Problem


class Queries:
    """What the fibers of one problem share: their lattices and Graver bases.

    Arguments called ``part`` or ``point`` are integer solutions that stand for their fibers.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._spaces: dict[int, binding.FiberSpace] = {}

    @cached_property
    def solutions(self) -> Solutions:
        """The integer solutions, of any signs."""
        return Solutions(self.problem.columns, self.problem.height)

    def space(self, level: int | None = None) -> binding.FiberSpace:
        """Return the kernel's view of the fibers, projected to the first ``level`` coordinates."""
        level = self.problem.width if level is None else level
        if level not in self._spaces:
            self._spaces[level] = binding.FiberSpace(
                projected(self.solutions.kernel, level),
                self.problem.sign_free[:level],
                available_threads(),
            )
        return self._spaces[level]

    def graver_basis(self) -> list[Point]:
        """Return the Graver basis, sorted, with each first non-zero entry positive."""
        moves = graver_basis(self.solutions.kernel, self.problem.width)
        return sorted(move for move in moves if move > negative(move))

    def is_bounded(self) -> bool:
        """Whether all fibers are finite."""
        return self._is_bounded

    @cached_property
    def _is_bounded(self) -> bool:
        kernel, order = self.solutions.kernel, self.problem.order
        if not all(any(row[:order]) for row in kernel):
            return False
        return not self._falls_for_ever([-int(i < order) for i in range(self.problem.width)])

    def _falls_for_ever(self, cost: Sequence[int]) -> bool:
        kernel = self.solutions.kernel
        program = ppl.MIP_Problem(len(kernel))
        for form in list(zip(*kernel))[: self.problem.order]:
            program.add_constraint(ppl.Linear_Expression(form, 0) >= 0)
        gains = [-sum(c * z for c, z in zip(cost, row)) for row in kernel]
        program.set_objective_function(ppl.Linear_Expression(gains, 0))
        return program.solve()["status"] == "unbounded"

    def cheapest(self, point: Point, cost: Sequence[int]) -> Point | None:
        """Return a point of least linear cost in a non-empty fiber; ``None`` if it is unbounded."""
        if not self.is_bounded() and self._falls_for_ever(cost):
            return None
        return self.space().cheapest(point, cost, negative(tuple(cost)))

    def rhs(self, point: Sequence[int]) -> Point:
        """Return the right-hand side of a point."""
        result = (0,) * self.problem.height
        for entry, column in zip(point, self.problem.columns):
            if entry:
                result = add(result, column, entry)
        return result

    def lightest(self, rhs: Point) -> Point | None:
        """Return the least point of a fiber by norm and then entries, if there is one."""
        point = self.solutions.point(rhs)
        return None if point is None else self.space().lightest(point)

    def is_allowed(self, rhs: Point) -> bool:
        """Whether a right-hand side lies in the lattice or monoid."""
        if self.problem.lattice is not None:
            return not any(residue(rhs, self.problem.lattice))
        return self.problem.monoid is None or self._combinations.lightest(rhs) is not None

    @cached_property
    def _combinations(self) -> Queries:
        """The ways to write a right-hand side in the generators of the monoid."""
        generators = tuple(self.problem.generators or ())
        return Queries(Problem(generators, self.problem.height, len(generators)))

    @cached_property
    def allowed_points(self) -> list[Point]:
        """The lattice of the points whose right-hand sides lie in the group of allowed ones."""
        problem = self.problem
        generators = problem.columns if problem.generators is None else problem.generators
        return Solutions(problem.columns, problem.height, echelon_basis(generators)).kernel

    def points(self, point: Point) -> Iterator[Point]:
        """Iterate over a fiber, by norm and then lexicographically."""
        return binding.PointStream(self.space(), point)

    def weight(self, point: Point, level: int) -> int:
        """Return the least norm of the first ``level`` coordinates in a non-empty fiber."""
        costs = [int(i < level) for i in range(self.problem.width)]
        return norm(self.space().cheapest(point, costs, costs)[:level])

    def uncovered(self, part: Point, point: Point, level: int) -> Point | None:
        """Return a point of a non-empty fiber that is not above one of ``part`` at this level."""
        head = self.space(level).uncovered(part[:level], point[:level])
        if head is None:
            return None
        # What is left of the difference is the amount by which the tail has to change.
        difference = add(head + point[level:], point, -1)
        movable = [row for row in self.solutions.kernel if any(row[:level])]
        return add(head + point[level:], residue(difference, movable), -1)
