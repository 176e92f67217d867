r"""The algebra that some terms generate, one monomial at a time.

Its coefficients at the monomial `x^b` are the multiples of the *content* `\gamma(b)`: the gcd of
the coefficients of all products with that monomial, or zero if there are none.

EXAMPLES::

    sage: from sage_atomic_fibers._applications.sagbi.contents import Contents
    sage: from sage_atomic_fibers._applications.sagbi.monomials import Monomials
    sage: M = Monomials(ZZ["x"])
    sage: content = Contents(M, [(M.pack([2]), 2), (M.pack([3]), 3)])
    sage: [content(M.pack([b])) for b in (0, 1, 2, 3, 4, 5, 6, 7, 6*10^12 + 5)]
    [1, 0, 2, 3, 4, 6, 1, 12, 6]
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ..._linear.points import Point
from .coefficients import coprime_base, gcd, gcd_combination, normal, product, valuation
from .monomials import Monomials, Term


class Contents:
    """The function that takes a monomial to its content.

    ``terms`` holds those of the given terms that do not lie in the algebra of the lower ones.
    """

    def __init__(self, monomials: Monomials, terms: Iterable[Term] = ()) -> None:
        self._monomials = monomials
        self._zero, self._one = monomials.ring.base_ring().zero(), monomials.ring.base_ring().one()
        self.terms: dict[int, Any] = {}
        self._table: dict[int, Any] = {0: self._one}
        self._minima: _Minima | None = None
        for monomial, coefficient in sorted(terms, key=lambda term: term[0]):
            if not self.has_term(monomial, coefficient):
                self.lower(monomial, gcd(self(monomial), normal(coefficient)))

    def __call__(self, monomial: int) -> Any:
        """Return the content; for a quotient of monomials that is none, it is zero."""
        content = self._table.get(monomial)
        if content is None:
            if monomial & self._monomials.borrows:
                return self._zero
            if self._minima is not None or not self._tabulate(monomial):
                self._minima = self._minima or _Minima(self._monomials, self.terms)
                self._table[monomial] = self._minima.content(monomial)
            content = self._table[monomial]
        return content

    def has_term(self, monomial: int, coefficient: Any) -> bool:
        """Whether a non-zero term lies in the algebra."""
        content = self(monomial)
        return bool(content) and content.divides(coefficient)

    def lower(self, monomial: int, content: Any) -> None:
        """Take in a term that divides the present content, and drop those at its multiples."""
        self._minima = None
        self.terms = without_multiples(self._monomials, self.terms, monomial)
        self._table = without_multiples(self._monomials, self._table, monomial)
        self.terms[monomial] = self._table[monomial] = content

    def _tabulate(self, monomial: int) -> bool:
        """Fill the table by recursion, unless that takes longer than integer programs tend to."""
        terms, table, borrows = list(self.terms.items()), self._table, self._monomials.borrows
        steps = 20_000 + len(terms) ** 4
        stack = [(monomial, len(terms), self._zero)]
        while stack and steps > 0:
            top, left, content = stack.pop()
            steps -= 1 + left
            for i in reversed(range(left)):
                rest = top - terms[i][0]
                if rest & borrows:
                    continue
                if rest not in table:
                    stack += [(top, i + 1, content), (rest, len(terms), self._zero)]
                    break
                if table[rest]:
                    content = gcd(content, terms[i][1] * table[rest])
                    if content.is_one():
                        table[top] = content
                        break
            else:
                table[top] = content
        return not stack

    def splits(self, monomial: int, term: Term, times: int = 1) -> bool:
        """Whether a power of a term and the content of the rest give a monomial's content."""
        rest = self(monomial - times * term[0])
        return bool(rest) and (term[1] ** times * rest).divides(self(monomial))

    def factor(self, monomial: int, terms: Sequence[Term]) -> tuple[list[int], int]:
        """Split off each term in turn, as often as it goes; return the counts and the rest."""
        return self._take_in_turn(monomial, terms, self.splits)

    def combination(self, monomial: int) -> dict[Point, Any]:
        """Return products of ``terms``, and multipliers that combine them to a non-zero content."""
        terms, coefficients = list(self.terms.items()), list(self.terms.values())

        def optimal_point(factor: Any) -> Point:
            def is_optimal(whole: int, term: Term, times: int) -> bool:
                rest = self(whole - times * term[0])
                return bool(rest) and not factor.divides(term[1] ** times * rest // self(whole))

            return tuple(self._take_in_turn(monomial, terms, is_optimal)[0])

        base = coprime_base(coefficients)
        points = map(optimal_point, base) if base else [tuple(self.factor(monomial, terms)[0])]
        return gcd_combination(points, coefficients, self(monomial))

    @staticmethod
    def _take_in_turn(
        monomial: int, terms: Sequence[Term], goes: Callable[[int, Term, int], bool]
    ) -> tuple[list[int], int]:
        counts = []
        for term in terms:
            count, step = 0, 1
            while goes(monomial, term, step):
                monomial, count, step = monomial - step * term[0], count + step, 2 * step
            while step := step // 2:
                if goes(monomial, term, step):
                    monomial, count = monomial - step * term[0], count + step
            counts.append(count)
        return counts, monomial


def without_multiples(monomials: Monomials, table: dict[int, Any], monomial: int) -> dict[int, Any]:
    """Return the entries of a table whose keys a monomial does not divide."""
    borrows = monomials.borrows
    return {key: value for key, value in table.items() if (key - monomial) & borrows}


class _Minima:
    """Contents of monomials of any size: each element of a coprime base has an integer program."""

    def __init__(self, monomials: Monomials, terms: dict[int, Any]) -> None:
        self._ring, self._fiber = monomials.ring.base_ring(), monomials.fibers(terms)
        self._base = coprime_base(terms.values())
        self._costs = [[valuation(c, factor) for c in terms.values()] for factor in self._base]

    def content(self, monomial: int) -> Any:
        fiber = self._fiber(monomial)
        if fiber.is_empty():
            return self._ring.zero()
        minima = [fiber.minimize(cost)[0] for cost in self._costs]
        return product(self._base, minima, self._ring.one())
