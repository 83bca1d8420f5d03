"""What must not be zero for roots to stay apart, multiplied out only where that is short.

The discriminant of a 4×4 matrix in letters has thousands of terms, though its polynomial has a few dozen.
"""

from __future__ import annotations

from contextlib import suppress
from math import comb

import sympy as sp

from symmodes.algebra.linear.fields import Field
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.tower.tower import Tower, irreducible_parts
from symmodes.errors import LimitError

_MOST_TRIED_PRODUCTS = 20_000
_MOST_SHOWN_TERMS = 100
_X = sp.Dummy("x")


class Resultant(sp.Function):
    """Resultant(d, a₀, …, a_d, b₀, b₁, …): that of a₀ + … + a_d·xᵈ and b₀ + b₁x + ….

    It is zero exactly where the two share a root. It becomes a number when its arguments do.

    >>> c = sp.Symbol("c")
    >>> Resultant(2, c, 0, 1, 0, 2).subs(c, 3)
    12
    """

    is_commutative = True

    @classmethod
    def eval(cls, degree: sp.Expr, *coefficients: sp.Expr) -> sp.Expr | None:
        if any(c.free_symbols for c in coefficients):
            return None
        return _by_sylvester(coefficients[: degree + 1], coefficients[degree + 1 :])

    @property
    def polynomials(self) -> tuple[tuple[sp.Expr, ...], tuple[sp.Expr, ...]]:
        """The coefficients of each, constant first."""
        degree, *coefficients = self.args
        return tuple(coefficients[: degree + 1]), tuple(coefficients[degree + 1 :])

    @property
    def is_of_derivative(self) -> bool:
        first, second = self.polynomials
        return len(second) == len(first) - 1 and all(i * first[i] == x for i, x in enumerate(second, 1))

    def written_out(self) -> sp.Expr:
        """As a polynomial in the coefficients, which are not multiplied out."""
        letters = {c: sp.Dummy() for c in self.args[1:] if not c.is_Rational}
        first, second = ([letters.get(c, c) for c in poly] for poly in self.polynomials)
        if self.is_of_derivative:
            second = [i * c for i, c in enumerate(first) if i]
        general = sp.resultant(sp.Poly(first[::-1], _X), sp.Poly(second[::-1], _X))
        return general.xreplace({letter: c for c, letter in letters.items()})

    def _eval_is_real(self) -> bool | None:
        return True if all(x.is_real for x in self.args) else None


def _by_sylvester(first: tuple[sp.Expr, ...], second: tuple[sp.Expr, ...]) -> sp.Expr:
    size, rows = len(first) + len(second) - 2, []
    for poly in (first, second):
        count = size - len(poly) + 1
        rows += [[0] * i + list(poly[::-1]) + [0] * (count - 1 - i) for i in range(count)]
    return sp.expand(sp.Matrix(rows).det(method="berkowitz"))


def resultant_of(field: Field, first: Poly, second: Poly) -> sp.Expr:
    """The resultant of two polynomials, as a divisor."""
    if not isinstance(field, Tower) or not field.parameters or max(first.degree(), second.degree()) <= 2:
        return field.to_sympy(first.resultant(second))
    if _products(field, first, second) <= _MOST_TRIED_PRODUCTS:
        with suppress(LimitError):
            value = first.resultant(second)
            if not value or all(
                len(x) <= _MOST_SHOWN_TERMS for x, _ in irreducible_parts(field(value).top)[1]
            ):
                return field.to_sympy(value)
    lower = [field.to_sympy(c) for c in first.coeffs()]
    if second == first.derivative():
        return Resultant(first.degree(), *lower, *(i * c for i, c in enumerate(lower) if i))
    return Resultant(first.degree(), *lower, *map(field.to_sympy, second.coeffs()))


def _products(field: Tower, first: Poly, second: Poly) -> int:
    """Roughly how many terms the resultant may have: its greatest product, or else all in its letters."""
    coefficients = [c for poly in (first, second) for c in field.coefficients_of(poly) if c]
    degree = first.degree() * second.degree()
    letters = len(field.involved(*(x for c in coefficients for x in (c.top, c.bottom))))
    terms = max(len(c.top) * len(c.bottom) for c in coefficients)
    return int(min(terms ** (first.degree() + second.degree() - 1), comb(degree + letters, letters)))


def discriminant_of(field: Field, poly: Poly) -> sp.Expr:
    """What is zero where the polynomial has a repeated root. It is the discriminant, but for its sign."""
    return resultant_of(field, poly, poly.derivative())
