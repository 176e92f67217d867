r"""Strong SAGBI bases over a principal ideal domain.

The leading term of each polynomial of an algebra is one coefficient times the leading term of one
product of elements of such a basis. So membership is decided by subtracting products.

EXAMPLES::

    sage: from sage_atomic_fibers import strong_sagbi_basis
    sage: R.<x, y> = ZZ[]
    sage: B = strong_sagbi_basis([x + y, x^2 + y^2]); B
    [x + y, 2*x*y]
    sage: B.subalgebra_contains(x^3 + y^3), B.subalgebra_contains(2*x^3 + 2*y^3)
    (False, True)
"""

from .basis import StrongSagbiBasis, strong_sagbi_basis

__all__ = ["StrongSagbiBasis", "strong_sagbi_basis"]
