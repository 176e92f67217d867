"""The function that users call, and the list that it returns."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from sage.categories.fields import Fields
from sage.categories.principal_ideal_domains import PrincipalIdealDomains
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.sequence import Sequence, Sequence_generic

from ... import _arguments, _pickling
from ..._system.waiting import stage
from . import recipes
from .expressions import in_polynomials, in_terms
from .interrupts import interruptible
from .monomials import Monomials
from .polynomials import Completion
from .subduction import Subduction
from .terms import basis_of_terms


def strong_sagbi_basis(
    terms: Any, max_degree: int | None = None, progress: bool | None = None
) -> StrongSagbiBasis:
    """Return a minimal strong SAGBI basis of the algebra that some polynomials generate.

    The leading term of each polynomial of the algebra is one coefficient times that of one product
    of elements of the basis. The leading terms of the basis are unique up to units.

    Terms have a finite basis, the same for all monomial orders. It is sorted as the atomic fibers
    of their exponents are. Other bases are sorted by the degree of the leading monomial and then by
    the ring's order. They **may be infinite**; then only ``max_degree`` or Ctrl-C ends the call.

    INPUT:

    - ``terms`` -- polynomials of one ring, in one variable or several, over an exact principal
      ideal domain such as ``ZZ``, a field or ``K[t]``; unless they are single terms, the ring's
      monomial order must be global
    - ``max_degree`` -- integer (optional); leave out all elements and products whose leading
      monomials have a higher total degree. For homogeneous generators, the result is exactly the
      basis up to that degree. For others, higher products might still give lower elements.
    - ``progress`` -- boolean (optional); whether to show a line of progress. By default it appears
      after two seconds, in a terminal or a notebook.

    EXAMPLES::

        sage: from sage_atomic_fibers import strong_sagbi_basis
        sage: K.<t> = QQ[]
        sage: R.<x, y> = K[]
        sage: strong_sagbi_basis([t*x^2, (t + 1)*x*y, t*y^2])
        [t*y^2, (t + 1)*x*y, t*x^2, x^2*y^2]

    The first three power sums give a finite basis, and the next algebra has none::

        sage: R.<x, y> = ZZ[]
        sage: strong_sagbi_basis([x + y, x^2 + y^2, x^3 + y^3])
        [x + y, 2*x*y, x^2*y + x*y^2]
        sage: strong_sagbi_basis([x + y, x*y, x*y^2], max_degree=5)
        [x + y, x*y, x*y^2, x*y^3, x*y^4] (cut at degree 5)
    """
    generators = _checked_generators(terms)
    if max_degree is not None:
        max_degree = _arguments.integer_between(max_degree, "max_degree", 0)
    if progress not in (None, True, False):
        raise TypeError(f"progress must be True, False or None, not {progress!r}")
    return computed_basis(generators, max_degree, progress)


@interruptible
def computed_basis(
    generators: tuple[Any, ...], max_degree: int | None = None, progress: bool | None = None
) -> StrongSagbiBasis:
    """Return the basis for arguments that need no check."""
    monomials = Monomials(generators[0].parent())
    with stage("SAGBI basis", progress) as report:
        if _are_terms(generators):
            given = [term for generator in generators for term in monomials.terms(generator)]
            found, is_complete = basis_of_terms(monomials, given, max_degree, report)
            elements, steps = [monomials.term(*term) for term in found], None
        else:
            completion = Completion(monomials, generators, report)
            completion.run(max_degree)
            made, is_complete = completion.elements(), completion.is_complete()
            elements = [element.polynomial for element in made]
            steps = recipes.steps_of(made, len(generators))
        report(f"{len(elements)} elements, {'complete' if is_complete else 'cut'}")
    return StrongSagbiBasis(generators, elements, None if is_complete else max_degree, steps)


def _checked_generators(terms: Any) -> tuple[Any, ...]:
    if isinstance(terms, (Polynomial, MPolynomial, str)) or not hasattr(terms, "__iter__"):
        raise TypeError(f"a list of polynomials is needed, not {terms!r}")
    generators = Sequence(list(terms))
    if not generators:
        raise ValueError("at least one generator is needed")
    ring = generators.universe()
    if (
        not isinstance(generators[0], (Polynomial, MPolynomial))
        or ring is not generators[0].parent()
    ):
        raise TypeError(f"the generators must lie in one polynomial ring, not in {ring}")
    base = ring.base_ring()
    if not base.is_exact():
        raise TypeError(f"the coefficients must be exact, but those of {base} are inexact")
    if base not in Fields() and base not in PrincipalIdealDomains():
        raise TypeError(f"the coefficients must lie in a principal ideal domain, not {base}")
    if not _are_terms(generators):
        for variable in ring.gens():
            if (variable + 1).lm() != variable:
                raise ValueError(
                    f"the monomial order must be global, but this one is local: {variable} < 1, "
                    "so subduction need not end"
                )
    return tuple(generators)


def _are_terms(generators: Any) -> bool:
    return all(len(generator.dict()) <= 1 for generator in generators)


class StrongSagbiBasis(Sequence_generic):
    """An immutable list of polynomials; get one from :func:`strong_sagbi_basis`.

    A saved basis loads without being computed again.

    EXAMPLES::

        sage: from sage_atomic_fibers import strong_sagbi_basis
        sage: R.<x> = ZZ[]
        sage: B = strong_sagbi_basis([2*x^2, 3*x^3])
        sage: len(B), B[-1], loads(dumps(B)) == B
        (3, x^6, True)
    """

    def __init__(
        self, generators: tuple[Any, ...], elements: Any, cut: int | None, steps: Any
    ) -> None:
        self._ring, self._generators = generators[0].parent(), generators
        self._monomials = Monomials(self._ring)
        self._cut = cut  # the degree, unless the basis is complete
        self._steps = steps  # how the elements were made, unless the generators are terms
        Sequence_generic.__init__(self, list(elements), self._ring, immutable=True)

    def __reduce__(self) -> tuple[Any, ...]:
        data = self._generators, tuple(self), self._cut, self._steps
        return _pickling.strong_sagbi_basis_v2, data

    def __getitem__(self, index: Any) -> Any:
        return list.__getitem__(self, index)

    def _repr_(self) -> str:
        return list.__repr__(self) + self._note()

    def _note(self) -> str:
        return "" if self._cut is None else f" (cut at degree {self._cut})"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.pretty(list(self))
        printer.text(self._note())

    def __str__(self) -> str:
        return self._repr_()

    def _latex_(self) -> str:
        from sage.misc.latex import list_function

        return list_function(list(self)) + (self._note() and rf"\text{{{self._note()}}}")

    @cached_property
    def _subduction(self) -> Subduction:
        if self._steps is not None or self._cut is not None:
            return Subduction(self._monomials, list(self))
        given = [self._monomials.leading_term(term)[0] for term in self._generators if term]
        return Subduction(self._monomials, list(self), given)

    def _variables(self, name: str, count: int) -> Any:
        return PolynomialRing(self._ring.base_ring(), count, [f"{name}{i}" for i in range(count)])

    def is_complete(self) -> bool:
        """Whether the list is proved to be a whole basis; if not, ``max_degree`` has cut it.

        The proof compares products of the elements, so it needs a higher degree than they have.

        EXAMPLES::

            sage: from sage_atomic_fibers import strong_sagbi_basis
            sage: R.<x> = QQ[]
            sage: B = strong_sagbi_basis([x^2, x^3 + x], max_degree=5); B, B.is_complete()
            ([x^2, x^3 + x] (cut at degree 5), False)
            sage: B = strong_sagbi_basis([x^2, x^3 + x], max_degree=6); B, B.is_complete()
            ([x^2, x^3 + x], True)
        """
        return self._cut is None

    def generators(self) -> tuple[Any, ...]:
        """Return the polynomials that were given.

        EXAMPLES::

            sage: from sage_atomic_fibers import strong_sagbi_basis
            sage: R.<x> = ZZ[]
            sage: strong_sagbi_basis([2*x^2, 3*x^3]).generators()
            (2*x^2, 3*x^3)
        """
        return self._generators

    @interruptible
    def in_generators(self) -> list[Any]:
        """Return each element of the basis as a polynomial in the generators ``g0, g1, ...``.

        EXAMPLES::

            sage: from sage_atomic_fibers import strong_sagbi_basis
            sage: R.<x> = ZZ[]
            sage: B = strong_sagbi_basis([2*x^2, 3*x^3])
            sage: B.in_generators()
            [g0, g1, -g0^3 + g1^2]
            sage: [p(*B.generators()) for p in B.in_generators()] == B
            True
        """
        ring = self._variables("g", len(self._generators))
        with stage("writing the basis in the generators") as report:
            if self._steps is None:
                return list(map(ring, in_terms(self._monomials, self._generators, self)))
            return in_polynomials(self._generators, self, self._steps, ring, report)

    def subalgebra_contains(self, polynomial: Any) -> bool:
        """Whether a polynomial lies in the algebra.

        A cut basis raises a ``ValueError`` if it can prove neither answer. It can prove a no only
        for homogeneous generators, and only from the terms up to its degree.

        EXAMPLES::

            sage: from sage_atomic_fibers import strong_sagbi_basis
            sage: R.<x> = ZZ[]
            sage: B = strong_sagbi_basis([2*x^2, 3*x^3])
            sage: B.subalgebra_contains(x^6 + 6*x^5 + 1), B.subalgebra_contains(x^5)
            (True, False)
            sage: R.<x, y> = QQ[]
            sage: B = strong_sagbi_basis([x + y, x*y, x*y^2], max_degree=5)
            sage: B.subalgebra_contains(x^2*y^3), B.subalgebra_contains(y^5)
            (True, False)
            sage: B.subalgebra_contains(x*y^5)
            Traceback (most recent call last):
            ...
            ValueError: membership is undecided: the basis is cut at degree 5; raise max_degree
        """
        if polynomial not in self._ring:
            return False
        polynomial = self._ring(polynomial)
        if polynomial in self._generators:
            return True
        is_undecided = False
        with stage("subduction"):
            for monomial in self._subduction.obstacles(polynomial):
                if self._is_known_in(self._monomials.degree(monomial)):
                    return False
                is_undecided = True
        if is_undecided:
            raise ValueError(
                f"membership is undecided: the basis is cut at degree {self._cut}; raise max_degree"
            )
        return True

    def _is_known_in(self, degree: int) -> bool:
        """Whether the basis gives all leading terms that the algebra has in this degree."""
        return self._cut is None or (degree <= self._cut and self._is_homogeneous)

    @cached_property
    def _is_homogeneous(self) -> bool:
        return all(map(self._monomials.is_homogeneous, self._generators))

    @interruptible
    def subduce(self, polynomial: Any) -> tuple[Any, Any]:
        """Return `p` and a remainder `r` with ``polynomial == p(*basis) + r``.

        No term of `r` lies in the algebra of the basis's leading terms. So `r` is zero exactly for
        the polynomials of the algebra, if the basis is complete.

        EXAMPLES::

            sage: from sage_atomic_fibers import strong_sagbi_basis
            sage: R.<x> = ZZ[]
            sage: B = strong_sagbi_basis([2*x^2, 3*x^3])
            sage: B.subduce(12*x^17 + x^5 + 7)
            (2*b0*b1*b2^2 + 7, x^5)
            sage: R.<x, y> = ZZ[]
            sage: strong_sagbi_basis([x + y, x*y]).subduce(x^3 + y^3 + y)
            (b0^3 - 3*b0*b1, y)
        """
        if polynomial not in self._ring:
            raise TypeError(f"{polynomial} does not lie in {self._ring}")
        with stage("subduction"):
            products, remainder = self._subduction.subduce(self._ring(polynomial))
        return self._variables("b", len(self))(products), remainder
