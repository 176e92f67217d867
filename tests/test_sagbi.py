"""Strong SAGBI bases, against gcds over listed fibers."""

import itertools
import random

import pytest
from sage.arith.misc import gcd
from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_atomic_fibers import strong_sagbi_basis

x = PolynomialRing(ZZ, "x").gen()
t = PolynomialRing(QQ, "t").gen()


def degree(term):
    exponent = term.exponents()[0]
    return tuple(exponent) if hasattr(exponent, "__len__") else (exponent,)


def products(terms, most):
    """Return the coefficients of all products up to a total degree, by degree."""
    found = {}
    for powers in itertools.product(*(range(most // sum(degree(g)) + 1) for g in terms)):
        if sum(k * sum(degree(g)) for k, g in zip(powers, terms)) <= most:
            product = prod(g**k for k, g in zip(powers, terms))
            found.setdefault(degree(product), []).append(product.coefficients()[0])
    return found


def random_terms(seed):
    generator = random.Random(seed)
    base, coefficients = [(ZZ, [1, -2, 3, 4, 6, 10, 15]), (t.parent(), [2, t, t + 1, t**2 - 1])][
        seed % 3 == 0
    ]
    if seed % 2:
        ring = PolynomialRing(base, "x")
        monomials = [ring.gen() ** generator.randint(1, 6) for _ in range(3)]
    else:
        u, v = PolynomialRing(base, "u,v").gens()
        monomials = [u**k * v ** (3 - k) for k in generator.sample(range(4), 3)] + [u * v]
    return [generator.choice(coefficients) * monomial for monomial in monomials]


@pytest.mark.parametrize("seed", range(18))
def test_the_basis_is_strong_and_minimal(seed):
    terms = random_terms(seed)
    basis = strong_sagbi_basis(terms)
    most = 24
    contents = {b: gcd(coefficients) for b, coefficients in products(terms, most).items()}
    assert [p(*terms) for p in basis.in_generators()] == list(basis)
    own = {degree(element): element for element in basis}
    for b, content in contents.items():
        rests = {g: tuple(p - q for p, q in zip(b, g)) for g in contents if any(g) and g != b}
        splits = any(
            (contents[g] * contents[h]).divides(content) for g, h in rests.items() if h in contents
        )
        assert (b in own) == (any(b) and not splits)
        term = terms[0].parent()({b if len(b) > 1 else b[0]: content})
        expression, remainder = basis.subduce(term)
        assert remainder == 0 and len(expression.dict()) == 1 and expression(*basis) == term
        assert basis.subalgebra_contains(term // content) == content.is_unit()


def test_subduction_keeps_what_is_outside():
    basis = strong_sagbi_basis([2 * x**2, 3 * x**3])
    polynomial = 5 * x**6000 + 3 * x**5 + 4 * x**4 + x - 2
    expression, remainder = basis.subduce(polynomial)
    assert remainder == 3 * x**5 + x and expression(*basis) + remainder == polynomial


def test_constants_repeats_and_fields():
    assert strong_sagbi_basis([4 * x, 6 * x, 5 * x**0]) == [2 * x]
    assert strong_sagbi_basis([2 * t**2, 3 * t**3, t**5]) == [t**2, t**3]


@pytest.mark.parametrize(
    ("terms", "error", "cause"),
    [
        ([x + 1], ValueError, "x \\+ 1 is not a single term"),
        ([x, 0 * x], ValueError, "0 is not a single term"),
        ([], ValueError, "at least one"),
        ([2, 3], TypeError, "polynomial ring"),
        (x, TypeError, "list"),
        ([PolynomialRing(x.parent(), "y").gen()], TypeError, "principal ideal domain"),
    ],
)
def test_bad_generators(terms, error, cause):
    with pytest.raises(error, match=cause):
        strong_sagbi_basis(terms)
