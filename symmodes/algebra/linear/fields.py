"""The fields ℚ and K[λ]/(p)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import cast

import sympy as sp
from flint import fmpq, fmpq_poly, fmpz, fmpz_mat

from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.linear.matrices import Field, Matrix, Signs
from symmodes.algebra.linear.polynomials import (
    Poly,
    Scalar,
    cofactor_and_norm,
    monic,
    padded,
    power,
)
from symmodes.algebra.linear.rational_matrices import RationalMatrix
from symmodes.errors import LimitError

__all__ = [
    "ANY_SIGN",
    "QQ",
    "Extension",
    "Field",
    "RationalMatrix",
    "Rationals",
    "Residue",
    "Signs",
    "Undecided",
]

ANY_SIGN: Signs = frozenset({-1, 0, 1})
_MAX_SHORT_TERMS = 4


class Undecided(Exception):
    """The answer depends on the sign of `quantity`, which the assumptions leave open."""

    def __init__(self, quantity: sp.Expr) -> None:
        super().__init__(quantity)
        self.quantity = quantity


class Rationals(Field):
    """ℚ, on FLINT."""

    zero = fmpq(0)
    one = fmpq(1)

    def __call__(self, value: Scalar | int) -> fmpq:
        return fmpq(value)

    def convert(self, expr: sp.Expr) -> fmpq:
        return fmpq(expr.p, expr.q)

    def to_sympy(self, value: fmpq) -> sp.Expr:
        return build.rational(int(value.p), int(value.q))

    def signs(self, value: fmpq) -> Signs:
        return frozenset({(value > 0) - (value < 0)})

    def factor(self, poly: fmpq_poly) -> list[tuple[Poly, int]]:
        return [(monic(factor), exponent) for factor, exponent in poly.factor()[1]]

    def content(self, values: Iterable[fmpq]) -> fmpq:
        top, bottom = fmpz(0), fmpz(1)
        for value in values:
            top, bottom = top.gcd(value.p), bottom.lcm(value.q)
        return fmpq(top, bottom)

    def size(self, value: fmpq) -> int:
        return int(value.p.bit_length() + 2 * value.q.bit_length())

    def poly(self, coefficients: Iterable[Scalar | int]) -> Poly:
        return fmpq_poly(list(coefficients))

    def matrix(self, rows: Sequence[Sequence[Scalar | int]], width: int | None = None) -> Matrix:
        return RationalMatrix.of(self, rows, len(rows[0]) if rows else width or 0)

    def zeros(self, height: int, width: int) -> Matrix:
        return RationalMatrix(self, fmpz_mat(height, width), fmpz(1))

    def identity(self, order: int) -> Matrix:
        return self.zeros(order, order).shifted(1)

    def convert_rows(self, rows: Rows) -> Matrix:
        if rows and rows[0] and all(x.q == 1 for row in rows for x in row):
            return RationalMatrix(self, fmpz_mat([[x.p for x in row] for row in rows]), fmpz(1))
        return super().convert_rows(rows)


QQ = Rationals()


class Extension(Field):
    """K[λ]/(p) for an irreducible p: one computation serves all the roots of p."""

    zero: Residue
    one: Residue

    def __init__(self, base: Field, modulus: Poly) -> None:
        self.base, self.modulus, self.degree = base, modulus, modulus.degree()
        self.zero, self.one = Residue(self, base.poly([])), Residue(self, base.poly([1]))
        self.root = self.element(base.poly([0, 1]))

    def __call__(self, value: Scalar | int) -> Residue:
        return value if isinstance(value, Residue) else Residue(self, self.base.poly([value]))

    def element(self, poly: Poly) -> Residue:
        """The value of a polynomial over K at the root."""
        return Residue(self, poly % self.modulus)

    def size(self, value: Scalar) -> int:
        return sum(self.base.size(c) * (1 + 9 * i) for i, c in enumerate(self(value).poly.coeffs()))

    def lift(self, matrix: Matrix) -> Matrix:
        """A matrix over K, as one over this field."""
        return self.matrix(matrix.rows, matrix.width)

    def from_coordinates(self, coordinates: Matrix) -> list[Residue]:
        """One element for each row, which lists its coefficients of 1, λ, λ², …."""
        return [Residue(self, self.base.poly(row)) for row in coordinates.rows]

    def coordinates(self, values: Iterable[Scalar]) -> Matrix:
        """The inverse of `from_coordinates`."""
        return self.base.matrix([self(value).coordinates for value in values], self.degree)

    def multiplier(self, value: Residue) -> Matrix:
        """The matrix that, on the right of coordinates, multiplies by this element."""
        multiples = [value]
        while len(multiples) < self.degree:
            multiples.append(multiples[-1] * self.root)
        return self.coordinates(multiples)

    def short_quotient(self, value: Residue, divisor: Residue) -> Residue | None:
        """value/divisor, if it is a polynomial of low degree in λ. That takes no inverse, which is long."""
        multiples = [divisor]
        while len(multiples) < min(self.degree, _MAX_SHORT_TERMS + 1):
            echelon = self.coordinates([*multiples, value]).transposed().echelon
            if echelon.pivots == tuple(range(len(multiples))):
                return self.element(self.base.poly(row[-1] for row in echelon.reduced.rows[: len(multiples)]))
            multiples.append(multiples[-1] * self.root)
        return None

    @cached_property
    def slope(self) -> Residue:
        """p′(λ)."""
        return self.element(self.modulus.derivative())

    @cached_property
    def cofactors(self) -> list[Residue]:
        """The coefficients of p(x)/(x − λ). Over p′(λ), they are the dual basis of 1, λ, λ², …."""
        return [self.element(self.base.poly(self.modulus.coeffs()[i + 1 :])) for i in range(self.degree)]

    def trace(self, value: Residue) -> Scalar:
        """The sum of the values at all the roots."""
        return (value * self.slope).poly[self.degree - 1]

    def norm(self, value: Residue) -> Scalar:
        """The product of the values at all the roots."""
        return self.modulus.resultant(value.poly)


class Residue:
    """An element of an Extension."""

    __slots__ = ("field", "poly")

    def __init__(self, field: Extension, poly: Poly) -> None:
        self.field, self.poly = field, poly

    @property
    def coordinates(self) -> list[Scalar]:
        return padded(self.poly, self.field.degree)

    def __bool__(self) -> bool:
        return self.poly.degree() >= 0

    def __eq__(self, other: object) -> bool:
        return bool(self.poly == self.field(cast(Scalar, other)).poly)

    def __add__(self, other: Scalar | int) -> Residue:
        return Residue(self.field, self.poly + self.field(other).poly)

    __radd__ = __add__

    def __neg__(self) -> Residue:
        return Residue(self.field, -self.poly)

    def __sub__(self, other: Scalar | int) -> Residue:
        return Residue(self.field, self.poly - self.field(other).poly)

    def __rsub__(self, other: Scalar | int) -> Residue:
        return -self + other

    def __mul__(self, other: Scalar | int) -> Residue:
        return self.field.element(self.poly * self.field(other).poly)

    __rmul__ = __mul__

    def inverse(self) -> Residue:
        if not self:
            raise ZeroDivisionError
        if self.poly.degree() == 0:
            return self.field(self.field.base.one / self.poly[0])
        base, modulus = self.field.base, self.field.modulus
        if base is QQ:
            return Residue(self.field, self.poly.xgcd(modulus)[1])
        cofactor, norm = cofactor_and_norm(self.poly, modulus)
        if not norm:
            raise LimitError("Cannot decide exactly whether a divisor is zero at a root.")
        return Residue(self.field, cofactor * (base.one / norm))

    def __truediv__(self, other: Scalar | int) -> Residue:
        return self * self.field(other).inverse()

    def __rtruediv__(self, other: Scalar | int) -> Residue:
        return self.inverse() * other

    def __pow__(self, exponent: int) -> Residue:
        return power(self if exponent >= 0 else self.inverse(), abs(exponent), self.field.one)
