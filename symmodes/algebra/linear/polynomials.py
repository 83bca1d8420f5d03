"""Polynomials in one variable over any field.

Over ℚ we use FLINT's `fmpq_poly` itself. `Polynomial` copies the part of its interface that we need,
so that one algorithm serves both.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Generic, Protocol, Self, TypeAlias, TypeVar, cast

from symmodes.algebra.linear.protocols import Coefficients, PointT, Poly, Scalar, ScalarT

PolyT = TypeVar("PolyT", bound=Poly)
FactorT = TypeVar("FactorT", bound="_Multiplies")

Factored: TypeAlias = Sequence[tuple[Poly, int]]
"""Distinct monic irreducible polynomials, each with its exponent."""


class _Multiplies(Protocol):
    def __mul__(self, other: Self, /) -> Self: ...


class _HasPolynomials(Protocol):
    def poly(self, coefficients: Iterable[Scalar | int]) -> Poly: ...


class Polynomial(Generic[ScalarT]):
    """A dense polynomial, constant term first."""

    __slots__ = ("_coefficients", "field")

    def __init__(self, field: Coefficients[ScalarT], coefficients: Iterable[Scalar | int]) -> None:
        self.field = field
        self._coefficients = list(map(field, coefficients))
        while self._coefficients and not self._coefficients[-1]:
            self._coefficients.pop()

    def coeffs(self) -> list[Scalar]:
        return list(self._coefficients)

    def degree(self) -> int:
        return len(self._coefficients) - 1

    def __getitem__(self, power: int) -> ScalarT:
        return self._coefficients[power] if 0 <= power < len(self._coefficients) else self.field.zero

    def __bool__(self) -> bool:
        return bool(self._coefficients)

    def _coerced(self, other: object) -> Polynomial[ScalarT]:
        if isinstance(other, Polynomial) and other.field is self.field:
            return other
        return Polynomial(self.field, [cast(Scalar, other)])

    def __eq__(self, other: object) -> bool:
        return self._coefficients == self._coerced(other)._coefficients

    def __add__(self, other: Poly | Scalar | int) -> Polynomial[ScalarT]:
        pairs = zip_longest(self._coefficients, self._coerced(other)._coefficients, fillvalue=self.field.zero)
        return Polynomial(self.field, [a + b for a, b in pairs])

    __radd__ = __add__

    def __neg__(self) -> Polynomial[ScalarT]:
        return Polynomial(self.field, [-c for c in self._coefficients])

    def __sub__(self, other: Poly | Scalar | int) -> Polynomial[ScalarT]:
        return self + -self._coerced(other)

    def __rsub__(self, other: Poly | Scalar | int) -> Polynomial[ScalarT]:
        return -self + other

    def __mul__(self, other: Poly | Scalar | int) -> Polynomial[ScalarT]:
        right = self._coerced(other)._coefficients
        result = [self.field.zero] * (len(self._coefficients) + len(right))
        for i, a in enumerate(self._coefficients):
            if a:
                for j, b in enumerate(right):
                    result[i + j] += a * b
        return Polynomial(self.field, result)

    __rmul__ = __mul__

    def __truediv__(self, scalar: Scalar | int) -> Polynomial[ScalarT]:
        return self * (self.field.one / scalar)

    def __pow__(self, exponent: int) -> Polynomial[ScalarT]:
        return power(self, exponent, self._coerced(1))

    def __divmod__(self, other: Poly) -> tuple[Polynomial[ScalarT], Polynomial[ScalarT]]:
        rest, degree = list(self._coefficients), other.degree()
        inverse = self.field.one / other[degree]
        lower = [(i, other[i]) for i in range(degree) if other[i]]
        quotient = [self.field.zero] * max(len(rest) - degree, 0)
        for shift in reversed(range(len(quotient))):
            quotient[shift] = multiple = rest.pop() * inverse
            if multiple:
                for i, coefficient in lower:
                    rest[shift + i] -= multiple * coefficient
        return Polynomial(self.field, quotient), Polynomial(self.field, rest)

    def __floordiv__(self, other: Poly) -> Polynomial[ScalarT]:
        return divmod(self, other)[0]

    def __mod__(self, other: Poly) -> Polynomial[ScalarT]:
        return self if self.degree() < other.degree() else divmod(self, other)[1]

    def __call__(self, point: PointT) -> PointT:
        return horner(self._coefficients, point)

    def derivative(self) -> Polynomial[ScalarT]:
        return Polynomial(self.field, [c * i for i, c in enumerate(self._coefficients)][1:])

    def gcd(self, other: Poly) -> Polynomial[ScalarT]:
        a, b = self, self._coerced(other)
        while b:
            a, b = monic(b), a % b
        return monic(a)

    def xgcd(self, other: Poly) -> tuple[Polynomial[ScalarT], Polynomial[ScalarT], Polynomial[ScalarT]]:
        """(g, u, v) with u·self + v·other = g, the monic greatest common divisor."""
        a, b, u, next_u = self, self._coerced(other), self._coerced(1), self._coerced(0)
        while b:
            quotient, rest = divmod(a, b)
            a, b, u, next_u = b, rest, next_u, u - quotient * next_u
        lead = a[a.degree()]
        return a / lead, u / lead, (a - u * self) // other / lead

    def resultant(self, other: Poly) -> ScalarT:
        other = self._coerced(other)
        if not self or not other:
            return self.field.zero
        if other.degree() == 0:
            return other[0] ** self.degree()
        rest = self % other
        sign = (-1) ** (self.degree() * other.degree())
        return other[other.degree()] ** (self.degree() - rest.degree()) * other.resultant(rest) * sign


@dataclass(frozen=True)
class Pair(Generic[ScalarT]):
    """real + j·imag over any ring, for computing with j where the ring has none."""

    real: ScalarT
    imag: ScalarT

    def __mul__(self, other: Pair[ScalarT]) -> Pair[ScalarT]:
        a, b, c, d = self.real, self.imag, other.real, other.imag
        return Pair(a * c - b * d, a * d + b * c)

    def __pow__(self, exponent: int) -> Pair[ScalarT]:
        return power(self, exponent, Pair(self.real * 0 + 1, self.real * 0))

    def conjugate(self) -> Pair[ScalarT]:
        return Pair(self.real, -self.imag)


def monic(poly: PolyT) -> PolyT:
    return poly / poly[poly.degree()] if poly else poly


def horner(coefficients: Sequence[Scalar | int], point: PointT) -> PointT:
    """The polynomial with these coefficients, constant first, at a scalar, a polynomial or a ball."""
    x = cast(Scalar, point)  # each of those computes with coefficients as a scalar does
    value = x * 0
    for coefficient in reversed(coefficients):
        value = value * x + coefficient
    return cast(PointT, value)


def power(base: FactorT, exponent: int, one: FactorT) -> FactorT:
    """A non-negative power by repeated squaring."""
    if exponent == 0:
        return one
    result = base
    for bit in bin(exponent)[3:]:
        result = result * result
        if bit == "1":
            result = result * base
    return result


def padded(poly: Poly, length: int) -> list[Scalar]:
    """The first coefficients, zeros included."""
    return [poly[i] for i in range(length)]


def expanded(field: _HasPolynomials, factors: Factored) -> Poly:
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


def cofactor_and_norm(poly: PolyT, modulus: PolyT) -> tuple[PolyT, Scalar]:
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
