r"""A fiber: the integer solutions of `Az = b` with the required signs.

EXAMPLES::

    sage: from sage_atomic_fibers import Fibers, matrices
    sage: F = Fibers(matrices.twisted_cubic())
    sage: P = F((3, 3)); list(P)
    [(0, 1, 1, 0), (1, 0, 0, 1)]
    sage: F((0, 3)).is_summand_of(P, certificate=True)
    (False, (0, 1, 1, 0))
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from sage.misc.latex import latex
from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ
from sage.structure.richcmp import op_EQ, op_NE

from .. import _arguments, _backends, _pickling
from .._algorithms import decomposition, hull
from .._points import Point, add, norm
from . import ideals
from .point_set import PointSet


class Fiber(PointSet):
    r"""A fiber; get one by calling :class:`Fibers` on a right-hand side.

    ``+`` is the Minkowski sum and ``==`` is equality of sets. Iteration gives the points by norm
    and then lexicographically, also if there are infinitely many.

    EXAMPLES::

        sage: from sage_atomic_fibers import Fibers
        sage: P = Fibers([[2, -3]])(1)
        sage: (5, 3) in P
        True
        sage: points = iter(P)
        sage: next(points), next(points)
        ((2, 1), (5, 3))
        sage: latex(P)
        Q_{\left(1\right)}
    """

    def __init__(self, parent: Any, rhs: Point, weight: int | None = None) -> None:
        PointSet.__init__(self, parent, rhs)
        self._known_weight = weight

    def _fibers(self) -> Any:
        return self.parent()

    @cached_property
    def _lightest(self) -> Point | None:
        return self.parent()._queries.lightest(self._rhs)

    def _point(self, purpose: str) -> Point:
        if self._lightest is None:
            raise ValueError(f"the fiber over {self.rhs()} is empty, so it has no {purpose}")
        return self._lightest

    def _from_point(self, lightest: Point) -> Fiber:
        parent = self.parent()
        return parent.element_class(parent, parent._queries.rhs(lightest), norm(lightest))

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickling.fiber_v1, (self.parent(), self._rhs)

    def _repr_(self) -> str:
        return f"Fiber over {self.rhs()}"

    def _latex_(self) -> str:
        problem = self.parent()._problem
        order = "" if problem.order == problem.width else f"^{{({problem.order})}}"
        return f"Q{order}_{{{latex(self.rhs())}}}"

    def _richcmp_(self, other: Fiber, op: int) -> Any:
        if op not in (op_EQ, op_NE):
            return NotImplemented
        return (self._rhs == other._rhs or (self.is_empty() and other.is_empty())) == (op == op_EQ)

    def _add_(self, other: Fiber) -> Any:
        return self.parent().minkowski_sums()._sum([(self._rhs, 1), (other._rhs, 1)])

    def __contains__(self, point: Any) -> bool:
        return self._solution(point) is not None

    def __iter__(self) -> Iterator[Any]:
        if self._lightest is not None:
            yield from map(_arguments.frozen_vector, self.parent()._queries.points(self._lightest))

    def _test_decomposition(self, **options: Any) -> None:
        """Check that the fiber is the sum of the atoms in its decomposition."""
        tester = self._tester(**options)
        if not self.is_empty():
            pairs = self.decomposition()
            tester.assertTrue(all(atom.is_atomic() for atom, _ in pairs))
            tester.assertEqual(self.parent().minkowski_sums().sum(m * P for P, m in pairs), self)

    def is_empty(self) -> bool:
        """Whether the fiber has no point.

        EXAMPLES::

            sage: from sage_atomic_fibers import Fibers
            sage: [b for b in range(10) if Fibers([[3, 5]])(b).is_empty()]
            [1, 2, 4, 7]
        """
        return self._known_weight is None and self._lightest is None

    def cardinality(self) -> Any:
        """Return the number of points. It counts them line by line.

        EXAMPLES::

            sage: from sage_atomic_fibers import Fibers
            sage: Fibers([[1, 2, 5]])(1000).cardinality(), Fibers([[1, -1]])(0).cardinality()
            (50401, +Infinity)
        """
        if not self.is_finite():
            return infinity
        return ZZ(0 if self.is_empty() else self.parent()._queries.space().count(self._lightest))

    def weight(self, level: int | None = None) -> Any:
        """Return the least 1-norm of a point; it is infinite for an empty fiber.

        INPUT:

        - ``level`` -- integer (default: all); how many coordinates count

        EXAMPLES::

            sage: from sage_atomic_fibers import Fibers
            sage: P = Fibers([[2, 3]])(10)
            sage: P.weight(), P.weight(level=1)
            (4, 2)
        """
        level = self._level(level)
        if self.is_empty():
            return infinity
        queries = self.parent()._queries
        if level < queries.problem.width:
            return ZZ(queries.weight(self._lightest, level))
        return ZZ(self._known_weight or norm(self._point("weight")))

    def minimal_elements(
        self, level: int | None = None, backend: str = "native"
    ) -> tuple[Any, ...]:
        """Return the points that have no other point conformally below them, sorted.

        INPUT:

        - ``level`` -- integer (default: all); compare only this many coordinates. For each minimal
          projection, the result holds the lexicographically least minimal point that has it.
        - ``backend`` -- ``"native"`` (default), ``"ppl"``, ``"normaliz"`` or ``"4ti2"``

        EXAMPLES::

            sage: from sage_atomic_fibers import Fibers
            sage: P = Fibers([[2, 3]], order=0)(5)
            sage: P.minimal_elements()
            ((-2, 3), (1, 1), (4, -1))
            sage: P.minimal_elements(level=1, backend="ppl")
            ((-2, 3), (1, 1))
        """
        level = self._level(level)
        _backends.require(backend)
        return self._representatives(self._minimal_points(backend), level)

    def _minimal_points(self, backend: str = "native") -> list[Point]:
        queries = self.parent()._queries
        if backend == "native":
            return [] if self.is_empty() else queries.space().minimal_elements(self._lightest)
        point = queries.solutions.point(self._rhs)
        kernel, order = queries.solutions.kernel, queries.problem.order
        return [] if point is None else _backends.minimal_in_coset(backend, point, kernel, order)

    def is_summand_of(self, Q: Any, certificate: bool = False, level: int | None = None) -> Any:
        """Whether ``Q`` is the restricted Minkowski sum of this fiber and another allowed one.

        Neither fiber is listed. An empty ``Q`` is such a sum whenever the difference of the
        right-hand sides is allowed.

        INPUT:

        - ``Q`` -- a fiber, or its right-hand side
        - ``certificate`` -- boolean (default: ``False``); also return, for a yes, the other
          summand, and for a no, a point of ``Q`` above no point of this fiber. There may be no
          such point if the difference is not allowed; then it is ``None``.
        - ``level`` -- integer (default: all); restrict the sum in this many coordinates only

        EXAMPLES::

            sage: from sage_atomic_fibers import Fibers
            sage: F = Fibers([[2, 3]])
            sage: F(6).is_summand_of(F(10^12), certificate=True)
            (True, Fiber over (999999999994))
            sage: F(2).is_summand_of(F(6), certificate=True)
            (False, (0, 2))
            sage: G = Fibers([[2, 3]], order=0)
            sage: G(3).is_summand_of(G(1)), G(3).is_summand_of(G(1), level=1)
            (False, True)
        """
        parent = self.parent()
        queries = parent._queries
        whole = parent(Q)
        level = max(self._level(level), queries.problem.order)
        point = whole._lightest
        if point is not None and self._lightest is not None:
            if level == queries.problem.width:
                point = decomposition.uncovered_point(queries, self._lightest, point)
            else:
                point = queries.uncovered(self._lightest, point, level)
        rest = add(whole._rhs, self._rhs, -1)
        answer = point is None and queries.is_allowed(rest)
        if not certificate:
            return answer
        if answer:
            return True, parent(rest)
        return False, None if point is None else _arguments.frozen_vector(point)

    def is_atomic(self, certificate: bool = False) -> Any:
        """Whether the fiber is not empty, not that of zero, and has no proper summand.

        This needs no list of all atoms, and does not list the fiber.

        INPUT:

        - ``certificate`` -- boolean (default: ``False``); also return, for a yes, a few points
          that have no proper summand in common, and for a no, two fibers whose sum this is
          (``None`` for zero and for an empty fiber)

        EXAMPLES::

            sage: from sage_atomic_fibers import Fibers
            sage: F = Fibers([[2, 3]])
            sage: F(6).is_atomic(certificate=True)
            (True, ((0, 2), (3, 0)))
            sage: F(12).is_atomic(certificate=True)
            (False, (Fiber over (6), Fiber over (6)))
        """
        point = self._lightest
        if point is None or not any(point):
            return (False, None) if certificate else False
        part, points = decomposition.lightest_summand(self.parent()._queries, point)
        if not certificate:
            return part is None
        if part is None:
            return True, tuple(map(_arguments.frozen_vector, points))
        return False, (self._from_point(part), self._from_point(add(point, part, -1)))

    def decomposition(self) -> tuple[tuple[Fiber, Any], ...]:
        """Return pairs of an atomic fiber and a multiplicity whose Minkowski sum is this fiber.

        There may be other such sums. This one is that of the paper's Algorithm 2.1 on the sorted
        list of atoms, though it does not compute the list.

        EXAMPLES::

            sage: from sage_atomic_fibers import Fibers
            sage: P = Fibers([[2, 3]])(10^15 + 1)
            sage: P.decomposition()
            ((Fiber over (2), 1), (Fiber over (3), 1), (Fiber over (6), 166666666666666))
            sage: sum(m * Q for Q, m in P.decomposition()) == P
            True
        """
        pairs = decomposition.decomposition(self.parent()._queries, self._point("decomposition"))
        return tuple((self._from_point(part), ZZ(times)) for part, times in pairs)

    def monomial_ideal(self, ring: Any = None, alpha: Any = None) -> Any:
        r"""Return the ideal of the monomials `x^z`; a summand's ideal contains it.

        A sign-free coordinate `z_i` has two variables, `x_i` for its positive part and `y_i` for
        its negative part.

        INPUT:

        - ``ring`` -- (default: over `\QQ`) a polynomial ring with that many variables, in the
          order of the coordinates
        - ``alpha`` -- (optional) coefficients that write the right-hand side in the generators of
          the monoid. This gives the ideal of the pair from the paper's Lemma 2.6, with one more
          variable for each generator.

        EXAMPLES::

            sage: from sage_atomic_fibers import Fibers
            sage: F = Fibers([[2, 3]])
            sage: F(6).monomial_ideal()
            Ideal (x0^3, x1^2) of Multivariate Polynomial Ring in x0, x1 over Rational Field
            sage: F(8).monomial_ideal() <= F(6).monomial_ideal()
            True
            sage: G = Fibers([[2, 3]], order=1, monoid=[[2], [5]])
            sage: G(5).monomial_ideal(alpha=[0, 1]).gens()
            [x0^4*y1*a1, x0*x1*a1]
        """
        return ideals.monomial_ideal(self, ring, alpha)

    def polyhedron(self) -> Any:
        """Return the convex hull of the fiber. It finds the vertices without listing the points.

        EXAMPLES::

            sage: from sage_atomic_fibers import Fibers
            sage: Fibers([[2, 3]])(10^9).polyhedron().vertices_list()
            [[2, 333333332], [500000000, 0]]
            sage: Fibers([[2, -3]])(1).polyhedron().Vrepresentation()
            (A vertex at (2, 1), A ray in the direction (3, 2))
        """
        from sage.geometry.polyhedron.constructor import Polyhedron
        from sage.rings.rational_field import QQ

        queries = self.parent()._queries
        # With lines, Sage may choose points that are not integral to describe the polyhedron.
        ring = ZZ if queries.problem.order == queries.problem.width else QQ
        if self._lightest is None:
            return Polyhedron(ambient_dim=queries.problem.width, base_ring=ring)
        points = hull.hull_points(queries, self._lightest)
        return Polyhedron(vertices=points, rays=queries.space().recession_moves(), base_ring=ring)

    def plot(self, **options: Any) -> Any:
        """Draw a fiber of dimension at most 3 in its own lattice coordinates.

        Of an infinite fiber it shows the lightest points, with the minimal ones marked.

        INPUT:

        - ``options`` -- passed on to the picture, as ``figsize`` is

        EXAMPLES::

            sage: from sage_atomic_fibers import Fibers, matrices
            sage: Fibers(matrices.twisted_cubic())((12, 12)).plot()
            Graphics object consisting of ... graphics primitives
        """
        from .._plots import plot_fiber

        return plot_fiber(self, **options)

    def plot_decomposition(self, **options: Any) -> Any:
        """Draw the atoms of :meth:`decomposition` beside their sum, in common coordinates.

        INPUT:

        - ``options`` -- passed on to the picture, as ``figsize`` is

        EXAMPLES::

            sage: from sage_atomic_fibers import Fibers, matrices
            sage: Fibers(matrices.twisted_cubic())((8, 7)).plot_decomposition()
            Graphics object consisting of ... graphics primitives
        """
        from .._plots import plot_decomposition

        return plot_decomposition(self, **options)
