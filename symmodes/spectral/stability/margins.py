"""The part of a region of the parameters in which all the roots of a real polynomial converge."""

from __future__ import annotations

from itertools import accumulate
from operator import mul

from symmodes.algebra.linear.fields import QQ, Field
from symmodes.algebra.linear.polynomials import Poly, Scalar, monic, padded
from symmodes.algebra.tower.one_parameter import MAX_DIRECT_ORDER, OneParameter
from symmodes.spectral.regions.region import Region
from symmodes.spectral.stability.criteria import Jury, Routh
from symmodes.spectral.stability.sweep import Sweep

MAX_JURY_DEGREE = 4
"""Each row of Jury's table has twice the degree of the one above. Hurwitz's determinants stay shorter."""


def where_stable(region: Region, field: Field, poly: Poly, discrete: bool) -> Region:
    """The polynomial is monic."""
    if poly.degree() == 0 or region.is_never:
        return region
    if is_constant(field, poly):
        return region if _converges(field, poly, discrete) else region.of([])
    if sweep := sweep_of(field, poly, discrete):
        return sweep.within(region)
    return region.where_positive(map(field.to_sympy, _margins(field, poly, discrete)))


def sweep_of(field: Field, poly: Poly, discrete: bool) -> Sweep | None:
    """For a polynomial of high degree in one parameter."""
    if poly.degree() <= MAX_DIRECT_ORDER or not field.parameters:
        return None
    coefficients = padded(bilinear(field, poly) if discrete else poly, poly.degree() + 1)
    line = OneParameter.of(field, coefficients)
    return Sweep(line, lambda numbers: _converges(QQ, numbers, discrete=False)) if line else None


def is_constant(field: Field, poly: Poly) -> bool:
    """Whether no coefficient depends on a parameter."""
    return not field.parameters or not any(field.to_sympy(c).free_symbols for c in poly.coeffs())


def bilinear(field: Field, poly: Poly) -> Poly:
    """(1 − w)ⁿ p((1 + w)/(1 − w)), which has a root left of the axis for each of p inside the circle."""
    rising, falling = field.poly([1, 1]), field.poly([1, -1])
    result, power = field.poly([]), field.poly([1])
    for coefficient in reversed(poly.coeffs()):
        result, power = result * rising + power * coefficient, power * falling
    return result


def mirrored(field: Field, poly: Poly, discrete: bool) -> Poly:
    """Its roots are the images of this one's in the boundary."""
    coefficients = poly.coeffs()
    return field.poly(coefficients[::-1] if discrete else (c * (-1) ** i for i, c in enumerate(coefficients)))


def auxiliary(poly: Poly, discrete: bool) -> Poly:
    """For roots that are their own mirror images: stable exactly when they are simple and on the boundary."""
    return monic(poly.derivative()) if discrete else poly + poly.derivative()


def _margins(field: Field, poly: Poly, discrete: bool) -> list[Scalar]:
    """Polynomials in the coefficients, which are all positive exactly where the roots converge."""
    degree = poly.degree()
    if discrete and degree <= MAX_JURY_DEGREE:
        return Jury(field, poly).scalar_margins()
    if discrete:
        poly = bilinear(field, poly)
    column = [row[0] for row in Routh(field, poly).table] if poly.degree() == degree else []
    if len(column) <= degree:
        return [field.zero]
    return [column[0], *accumulate(column[1:-1], mul), column[-1]]


def _converges(field: Field, poly: Poly, discrete: bool) -> bool:
    """Routh's test on the rows as polynomials, each scaled to start with 1. It stops at the first fault."""
    degree = poly.degree()
    if discrete:
        poly = bilinear(field, poly)
    if poly.degree() < degree:
        return False
    coefficients = monic(poly).coeffs()
    if any(field.signs(c) != {1} for c in coefficients):
        return False
    upper = field.poly(c if (degree - i) % 2 == 0 else 0 for i, c in enumerate(coefficients))
    lower, variable = field.poly(coefficients) - upper, field.poly([0, 1])
    for power in reversed(range(degree)):
        if field.signs(lower[power]) != {1}:
            return False
        lower = monic(lower)
        upper, lower = lower, upper - variable * lower
    return True
