"""One run of the kernel: an algorithm on a part."""

from __future__ import annotations

from dataclasses import dataclass

from .._kernel import binding
from .._linear.lattices import images, orthogonal
from .._linear.points import Point, norm, unit
from .._mathematics.fan import Cone
from .._mathematics.lifting_order import lifting_order
from .._mathematics.parts import Part
from .._mathematics.problem import Atom, Problem


@dataclass(frozen=True)
class Job:
    """An algorithm, and a part with its coordinates in the order in which it takes them."""

    algorithm: str
    part: Part

    @classmethod
    def planned(cls, algorithm: str, part: Part) -> Job:
        """Return the job with a good order of the coordinates."""
        return cls(algorithm, part if algorithm == "sieve" else part.on(lifting_order(part)))

    def start(self, max_weight: int | None) -> binding.Run:
        """Return a new run."""
        part = self.part
        limit = binding.LARGEST if max_weight is None else min(max_weight, binding.LARGEST)
        if self.algorithm == "sieve":
            cone = Cone(part.kernel, part.dimension)
            return binding.Run.sieve(cone.columns(), *cone.fan(), cone.rank, part.allowed, limit)
        sign_free = [coordinate.sign_free for coordinate in part.coordinates]
        weighed = sum(not coordinate.counts_generator for coordinate in part.coordinates)
        arguments = (part.kernel, part.allowed, sign_free, limit, weighed)
        if self.algorithm == "unimodular":
            return binding.Run.unimodular(*arguments, orthogonal(part.kernel, part.dimension))
        if self.algorithm == "completion":
            return binding.Run.completion(*arguments)
        return binding.Run.project_and_lift(*arguments)

    def atoms(self, run: binding.Run, problem: Problem, threads: int) -> list[Atom]:
        """Return the atoms that the run has found. For a monoid, the weights count generators."""
        found = run.atoms(threads)
        if self.part.is_scaled:
            found = self._unscaled(found, threads)
        zero = (0,) * problem.height
        columns = [
            zero if c.counts_generator else problem.columns[c.number] for c in self.part.coordinates
        ]
        sides = images([point for _, point in found], columns, problem.height)
        return [(weight, rhs) for (weight, _), rhs in zip(found, sides)]

    def _unscaled(self, found: list[tuple[int, Point]], threads: int) -> list[tuple[int, Point]]:
        """Add the columns that were scaled, and drop what has one of them as a summand."""
        scales = [coordinate.scale for coordinate in self.part.coordinates]

        def stretched(point: Point) -> Point:
            return tuple(entry * scale for entry, scale in zip(point, scales))

        kernel = list(map(stretched, self.part.kernel))
        space = binding.FiberSpace(kernel, [False] * len(scales), threads)
        units = [unit(i, len(scales)) for i, scale in enumerate(scales) if scale > 1]
        points = [
            space.lightest(point) or point
            for point in (stretched(point) for _, point in found)
            if all(space.uncovered(column, point) for column in units)
        ]
        return [(norm(point), point) for point in units + points]
