"""Resultants, determinants and characteristic polynomials in one parameter, by evaluation and interpolation.

At a high order, elimination over the rational functions swells, while each value is a quick call to FLINT.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import count
from math import isqrt

import sympy as sp
from flint import fmpq, fmpq_mat, fmpq_poly

from symmodes.algebra.linear.fields import Field
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Poly, Scalar, horner
from symmodes.algebra.tower.tower import Generator, Tower, common_denominator

MAX_DIRECT_ORDER = 6
"""Up to this order or degree, the general algorithms are quick enough."""


@dataclass(frozen=True)
class OneParameter:
    """Some elements of a field, as `tops` over one `bottom`. All are polynomials over ℚ in the parameter."""

    field: Tower
    generator: Generator
    tops: list[fmpq_poly]
    bottom: fmpq_poly

    @classmethod
    def of(cls, field: Field, values: Sequence[Scalar]) -> OneParameter | None:
        """None unless the values hold one parameter and nothing else that is not rational."""
        if not isinstance(field, Tower):
            return None
        elements = [field(value) for value in values]
        involved = field.involved(*(poly for x in elements if x for poly in (x.top, x.bottom)))
        if len(involved) != 1 or not involved[0].meaning.is_Symbol:
            return None
        bottom = common_denominator(elements, field.unit)
        tops = [field.univariate(x.top * (bottom / x.bottom), involved[0]) for x in elements]
        return cls(field, involved[0], tops, field.univariate(bottom, involved[0]))

    @property
    def parameter(self) -> sp.Symbol:
        return self.generator.meaning

    @cached_property
    def degree_of_minors(self) -> int:
        """For the entries of a square matrix: no minor has a higher degree in the parameter."""
        order = isqrt(len(self.tops))
        by_columns = sum(_degree(self.tops[column::order]) for column in range(order))
        by_rows = sum(_degree(self.tops[row * order : (row + 1) * order]) for row in range(order))
        return min(by_columns, by_rows)

    def element(self, poly: fmpq_poly) -> Scalar:
        return self.field.fraction(horner(poly.coeffs(), self.generator.variable))


def _interpolated(value_at: Callable[[int], fmpq | None], degree: int) -> fmpq_poly:
    """The polynomial of at most this degree, by Newton's formula. A point that gives None is passed over."""
    result, basis = fmpq_poly([]), fmpq_poly([1])
    points = (side * size for size in count(1) for side in (1, -1))
    while basis.degree() <= degree:
        point = next(points)
        if (value := value_at(point)) is not None:
            result += basis * ((value - result(point)) / basis(point))
            basis *= fmpq_poly([-point, 1])
    return result


def _degree(polys: Sequence[fmpq_poly]) -> int:
    return max(0, *(poly.degree() for poly in polys))


def resultant_of(left: Sequence[fmpq_poly], right: Sequence[fmpq_poly]) -> fmpq_poly:
    """Of two polynomials with these coefficients, constant first. Neither ends in a zero."""

    def value_at(point: int) -> fmpq | None:
        if not (left[-1](point) and right[-1](point)):
            return None
        return fmpq_poly([c(point) for c in left]).resultant(fmpq_poly([c(point) for c in right]))

    return _interpolated(value_at, (len(right) - 1) * _degree(left) + (len(left) - 1) * _degree(right))


def quick_resultant(field: Field, left: Poly, right: Poly) -> Scalar | None:
    """Times a power of the denominators. None where this way is not open, or not needed."""
    if min(left.degree(), right.degree()) < MAX_DIRECT_ORDER // 2 or left.degree() <= MAX_DIRECT_ORDER:
        return None
    if (line := OneParameter.of(field, [*left.coeffs(), *right.coeffs()])) is None:
        return None
    return line.element(resultant_of(line.tops[: left.degree() + 1], line.tops[left.degree() + 1 :]))


def determinant_of(matrix: Matrix) -> Scalar:
    order = matrix.height
    line = OneParameter.of(matrix.field, matrix.entries) if order > MAX_DIRECT_ORDER else None
    if line is None:
        return matrix.det()
    top = _interpolated(
        lambda point: fmpq_mat(order, order, [x(point) for x in line.tops]).det(), line.degree_of_minors
    )
    return line.element(top) / line.element(line.bottom**order)


def charpoly_of(matrix: Matrix) -> Poly:
    """det(sI − M)."""
    order = matrix.height
    line = OneParameter.of(matrix.field, matrix.entries) if order > MAX_DIRECT_ORDER else None
    if line is None:
        return matrix.charpoly()

    @cache
    def at(point: int) -> fmpq_poly:
        return fmpq_mat(order, order, [x(point) for x in line.tops]).charpoly()

    def coefficient(power: int) -> Scalar:
        top = _interpolated(lambda point: at(point)[power], line.degree_of_minors)
        return line.element(top) / line.element(line.bottom ** (order - power))

    return matrix.field.poly(map(coefficient, range(order + 1)))
