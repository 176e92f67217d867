"""Where products of leading terms meet, and which of their relations are new there."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import Any

from .coefficients import gcd
from .contents import Contents
from .monomials import Monomials
from .terms import TermAlgebra

_CATCHING_UP = 100  # about so many monomials are listed in the time that it takes to examine one


def meetings(
    monomials: Monomials, terms: dict[int, Any], after: int
) -> Iterator[tuple[int, Collection[int]]]:
    """Yield the degrees above ``after``, each with monomials that include those of new relations.

    At first these are all products. That cannot end, but needs no Gröbner basis, which the next
    new term would outdate. If none comes for a while, the completion of the terms takes over.
    """
    if not terms:
        return
    allowance = _CATCHING_UP * (30 + len(terms) ** 2)
    for degree, products in _products(monomials, terms):
        allowance -= len(products) * (_CATCHING_UP if degree > after else 1)
        if allowance < 0:
            break
        if degree > after:
            yield degree, sorted(products)
            after = degree
    for degree, relations in TermAlgebra(monomials, terms).relations():
        if degree > after:
            yield degree, relations


def _products(monomials: Monomials, factors: Collection[int]) -> Iterator[tuple[int, set[int]]]:
    degrees = {factor: monomials.degree(factor) for factor in factors}
    distinct = set(degrees.values())
    found, waiting = {0: {0}}, set(distinct)
    while True:
        degree = min(waiting)
        products = found[degree] = set()
        for factor, own in degrees.items():
            products.update([factor + rest for rest in found.get(degree - own, ())])
        waiting.remove(degree)
        waiting.update(degree + own for own in distinct)
        yield degree, products


def comparisons(content: Contents, monomial: int) -> list[tuple[int, bool]]:
    """Return the terms whose multiples at a monomial have to be compared, one after another.

    Each comes with whether its relation to those before it is new. If not, the relation follows
    from those at divisors of the monomial, and the term is listed because it lowers the gcd.

    EXAMPLES::

        sage: from sage_atomic_fibers._applications.sagbi.contents import Contents
        sage: from sage_atomic_fibers._applications.sagbi.monomials import Monomials
        sage: from sage_atomic_fibers._applications.sagbi.relations import comparisons
        sage: M = Monomials(QQ["x"])
        sage: content = Contents(M, [(M.pack([b]), QQ(1)) for b in (3, 4, 5)])
        sage: [b for b in range(30) if any(new for _, new in comparisons(content, M.pack([b])))]
        [8, 9, 10]
    """
    terms = content.terms
    multiples = {a: c * rest for a, c in terms.items() if (rest := content(monomial - a))}
    if not multiples:
        return []
    lowest = content(monomial)
    first = next((a for a, c in multiples.items() if c.divides(lowest)), next(iter(multiples)))
    common = multiples.pop(first)
    # For each term that is left: the gcd of its products that hold a compared term as well.
    shared = dict.fromkeys(multiples, 0 * common)
    result, unexplored = [(first, False)], [first]

    def join(a: int, is_new: bool) -> None:
        nonlocal common
        coefficient = multiples.pop(a)
        if is_new or not common.divides(coefficient):
            result.append((a, is_new))
            common = gcd(common, coefficient)
        unexplored.append(a)

    while multiples:
        if not unexplored:
            join(next(iter(multiples)), True)
        other = unexplored.pop()
        for a, coefficient in list(multiples.items()):
            if rest := content(monomial - other - a):
                shared[a] = gcd(shared[a], terms[a] * terms[other] * rest)
                if (shared[a] * gcd(common, coefficient)).divides(common * coefficient):
                    join(a, False)
    return result
