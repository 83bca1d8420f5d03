"""Polynomials in one variable over any field.

Over ℚ we use FLINT's `fmpq_poly` itself. `Polynomial` copies the part of its interface that we need,
so that one algorithm serves both.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from symmodes.algebra.linear.fields import Field

Scalar: TypeAlias = Any
"""An element of a Field. It has + − × ÷, also with integers, and is false exactly when it is zero."""

Poly: TypeAlias = Any
"""An `fmpq_poly` or a `Polynomial`."""

Factored: TypeAlias = Sequence[tuple[Poly, int]]
"""Distinct monic irreducible polynomials, each with its exponent."""


class Polynomial:
    """A dense polynomial, constant term first."""

    __slots__ = ("_coefficients", "field")

    def __init__(self, field: Field, coefficients: Iterable[Scalar]) -> None:
        self.field = field
        self._coefficients = [field(c) for c in coefficients]
        while self._coefficients and not self._coefficients[-1]:
            self._coefficients.pop()

    def coeffs(self) -> list[Scalar]:
        return list(self._coefficients)

    def degree(self) -> int:
        return len(self._coefficients) - 1

    def __getitem__(self, power: int) -> Scalar:
        return self._coefficients[power] if 0 <= power <= self.degree() else self.field.zero

    def __bool__(self) -> bool:
        return bool(self._coefficients)

    def _coerced(self, other: Any) -> Polynomial:
        is_peer = isinstance(other, Polynomial) and other.field is self.field
        return other if is_peer else Polynomial(self.field, [other])

    def __eq__(self, other: object) -> bool:
        return self._coefficients == self._coerced(other)._coefficients

    def __add__(self, other: Any) -> Polynomial:
        pairs = zip_longest(self._coefficients, self._coerced(other)._coefficients, fillvalue=self.field.zero)
        return Polynomial(self.field, [a + b for a, b in pairs])

    __radd__ = __add__

    def __neg__(self) -> Polynomial:
        return Polynomial(self.field, [-c for c in self._coefficients])

    def __sub__(self, other: Any) -> Polynomial:
        return self + -self._coerced(other)

    def __rsub__(self, other: Any) -> Polynomial:
        return -self + other

    def __mul__(self, other: Any) -> Polynomial:
        right = self._coerced(other)._coefficients
        result = [self.field.zero] * (len(self._coefficients) + len(right))
        for i, a in enumerate(self._coefficients):
            if a:
                for j, b in enumerate(right):
                    result[i + j] += a * b
        return Polynomial(self.field, result)

    __rmul__ = __mul__

    def __truediv__(self, scalar: Scalar) -> Polynomial:
        return self * (self.field.one / scalar)

    def __pow__(self, exponent: int) -> Polynomial:
        return power(self, exponent, self._coerced(1))

    def __divmod__(self, other: Polynomial) -> tuple[Polynomial, Polynomial]:
        rest, degree = self.coeffs(), other.degree()
        inverse = self.field.one / other[degree]
        quotient = [self.field.zero] * max(len(rest) - degree, 0)
        for shift in reversed(range(len(quotient))):
            quotient[shift] = multiple = rest.pop() * inverse
            if multiple:
                for i in range(degree):
                    rest[shift + i] -= multiple * other[i]
        return Polynomial(self.field, quotient), Polynomial(self.field, rest)

    def __floordiv__(self, other: Polynomial) -> Polynomial:
        return divmod(self, other)[0]

    def __mod__(self, other: Polynomial) -> Polynomial:
        return self if self.degree() < other.degree() else divmod(self, other)[1]

    def __call__(self, point: Any) -> Any:
        return horner(self._coefficients, point)

    def derivative(self) -> Polynomial:
        return Polynomial(self.field, [c * i for i, c in enumerate(self._coefficients)][1:])

    def gcd(self, other: Polynomial) -> Polynomial:
        a, b = self, other
        while b:
            a, b = monic(b), a % b
        return monic(a)

    def xgcd(self, other: Polynomial) -> tuple[Polynomial, Polynomial, Polynomial]:
        """(g, u, v) with u·self + v·other = g, the monic greatest common divisor."""
        a, b, u, next_u = self, other, self._coerced(1), self._coerced(0)
        while b:
            quotient, rest = divmod(a, b)
            a, b, u, next_u = b, rest, next_u, u - quotient * next_u
        lead = a[a.degree()]
        return a / lead, u / lead, (a - u * self) // other / lead

    def resultant(self, other: Polynomial) -> Scalar:
        if not self or not other:
            return self.field.zero
        if other.degree() == 0:
            return other[0] ** self.degree()
        rest = self % other
        sign = (-1) ** (self.degree() * other.degree())
        return other[other.degree()] ** (self.degree() - rest.degree()) * other.resultant(rest) * sign


@dataclass(frozen=True)
class Pair:
    """real + j·imag over any ring, for computing with j where the ring has none."""

    real: Any
    imag: Any

    def __mul__(self, other: Pair) -> Pair:
        a, b, c, d = self.real, self.imag, other.real, other.imag
        return Pair(a * c - b * d, a * d + b * c)

    def __pow__(self, exponent: int) -> Pair:
        return power(self, exponent, Pair(self.real * 0 + 1, self.real * 0))

    def conjugate(self) -> Pair:
        return Pair(self.real, -self.imag)


def monic(poly: Poly) -> Poly:
    return poly / poly[poly.degree()] if poly else poly


def horner(coefficients: Sequence[Any], point: Any) -> Any:
    """The polynomial with these coefficients, constant first, at a point of any ring."""
    value = point * 0
    for coefficient in reversed(coefficients):
        value = value * point + coefficient
    return value


def power(base: Any, exponent: int, one: Any) -> Any:
    """A non-negative power by repeated squaring."""
    result = one
    for bit in bin(exponent)[2:]:
        result = result * result
        if bit == "1":
            result = result * base
    return result


def padded(poly: Poly, length: int) -> list[Scalar]:
    """The first coefficients, zeros included."""
    return [poly[i] for i in range(length)]


def expanded(field: Field, factors: Factored) -> Poly:
    result = field.poly([1])
    for factor, exponent in factors:
        result *= factor**exponent
    return result


def merged(factors: Iterable[tuple[Poly, int]]) -> list[tuple[Poly, int]]:
    """The same product, with equal factors collected."""
    result: list[tuple[Poly, int]] = []
    for factor, exponent in factors:
        place = next((i for i, (seen, _) in enumerate(result) if seen == factor), None)
        if place is None:
            result.append((factor, exponent))
        else:
            result[place] = (factor, result[place][1] + exponent)
    return result


def cofactor_and_norm(poly: Poly, modulus: Poly) -> tuple[Poly, Scalar]:
    """(u, n) with u·poly = n modulo a monic polynomial, where n is ± their resultant.

    This is Faddeev and LeVerrier's recurrence. Euclid's algorithm would divide, and its fractions swell.
    """
    degree, slope = modulus.degree(), modulus.derivative()
    cofactor = modulus**0
    for i in range(1, degree + 1):
        product = poly * cofactor % modulus
        norm = (product * slope % modulus)[degree - 1] / i
        if i < degree:
            cofactor = product - norm
    return cofactor, norm
