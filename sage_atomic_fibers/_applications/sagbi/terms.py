"""The basis of an algebra that terms generate, from the valuations of their coefficients."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ..._kernel import binding
from ..._linear.lattices import Solutions, short_basis
from ..._system.waiting import stage
from .coefficients import coprime_base, product, valuation
from .contents import Contents
from .monomials import Monomials, Term


class TermAlgebra:
    """The algebra of the ``terms`` of a ``Contents``, which all belong to its strong basis."""

    def __init__(self, monomials: Monomials, terms: dict[int, Any]) -> None:
        self._monomials, self._base = monomials, coprime_base(terms.values())
        rows = [
            (*monomials.exponents(monomial), *(valuation(terms[monomial], p) for p in self._base))
            for monomial in sorted(terms)
        ]
        # Reversed, so that the columns without a pivot in the kernel's Hermite form are low ones.
        columns = [row[: monomials.dimension] for row in rows]
        kernel = [row[::-1] for row in Solutions(columns[::-1], monomials.dimension).kernel]
        with stage("relations among the monomials"):
            toric = binding.ToricPrograms(list(map(sum, columns)), kernel, short_basis(kernel))
        self._problem = rows, monomials.dimension, toric

    def relations(self) -> Iterator[tuple[int, list[int]]]:
        """Iterate over the degrees, with the monomials of a Gröbner basis of the relations."""
        completion = binding.TermCompletion(*self._problem)
        while (degree := completion.next_grade()) is not None:
            yield degree, list(map(self._monomials.pack, completion.advance()))

    def new_terms(self, max_degree: int, report: Callable[[str], None]) -> tuple[list[Term], bool]:
        """Return the other terms of the basis up to a degree, and whether there are no more."""
        dimension, one = self._monomials.dimension, self._monomials.ring.base_ring().one()
        limit = max_degree
        while True:  # the limit grows until it shows the end or one more term
            search = binding.ProductSearch(*self._problem, limit)
            found: list[Term] = []
            while (degree := search.next_grade()) is not None and degree <= limit:
                report(f"degree {degree}, {len(self._problem[0]) + len(found)} elements")
                for row in search.advance():
                    if degree > max_degree:
                        return found, False
                    coefficient = product(self._base, row[dimension:], one)
                    found.append((self._monomials.pack(row[:dimension]), coefficient))
            if degree is None:
                return found, True
            if limit == binding.LARGEST:
                raise OverflowError("a degree in this computation exceeds 2^60, the kernel's limit")
            limit = min(4 * degree, binding.LARGEST)


def basis_of_terms(
    monomials: Monomials,
    generators: Sequence[Term],
    max_degree: int | None,
    report: Callable[[str], None],
) -> tuple[list[Term], bool]:
    """Return the basis up to a degree, sorted as atoms are, and whether that is all of it."""
    max_degree = binding.LARGEST if max_degree is None else min(max_degree, binding.LARGEST)
    needed = Contents(monomials, generators).terms
    kept = {b: c for b, c in needed.items() if monomials.degree(b) <= max_degree}
    basis, is_complete = list(kept.items()), True
    if len(coprime_base(kept.values())) > 1:  # otherwise some product has each content
        found, is_complete = TermAlgebra(monomials, kept).new_terms(max_degree, report)
        basis += found
    given = {monomial for monomial, _ in generators if monomial}
    fiber = monomials.fibers(sorted(given))
    weights = {b: 1 if b in given else fiber(b).weight() for b, _ in basis}
    basis.sort(key=lambda term: (weights[term[0]], monomials.exponents(term[0])))
    return basis, is_complete and len(kept) == len(needed)
