"""Zeros that a Tower does not see, because they rest on which root a numbered root is.

The sum of a purely imaginary root and its conjugate is one. Such a number is a root of a rational
polynomial, whose other roots keep a known distance from zero, so a small enough ball is a proof.
"""

from __future__ import annotations

from math import prod

from flint import arb

from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.linear.polynomials import Scalar
from symmodes.algebra.tower.tower import Element, Mpoly, Tower
from symmodes.errors import LimitError

_MAX_DEGREE = 1500


def is_null(value: Scalar) -> bool:
    """Whether an element is proved to be zero."""
    if not value or not isinstance(value, Element):
        return not value
    if not (value := value.field.resolved(value)):
        return True
    field, parts = value.field, [value.top]
    involved = field.involved(value.top)
    if not any(g.loose and g.is_constant for g in involved):
        return False
    for generator in involved:
        if not (generator.degree and generator.is_constant):
            parts = [c for part in parts for c in field.coefficients(part, generator.index)]
    try:
        return all(part.is_zero() or _vanishes(field, part) for part in parts)
    except LimitError:  # a constant that we cannot evaluate
        return False


def _vanishes(field: Tower, poly: Mpoly) -> bool:
    expr = field.expression(poly)
    with working_precision(128):
        if not balls.Evaluator()(expr).contains(0):
            return False
    if prod(g.degree for g in field.involved(poly)) > _MAX_DEGREE:
        return False
    norm = field.context.gen(0) - poly
    for generator in field.algebraic:
        if norm.degrees()[generator.index] > 0:
            norm = field.reduce(norm.resultant(generator.relation, generator.index))
    if field.involved(norm):
        return False
    sizes = [abs(c) for c in norm.coeffs()]
    gap = sizes[-1] / (sizes[-1] + max(sizes))  # Cauchy's bound on the roots other than zero
    for precision in balls.precisions():
        with working_precision(precision):
            ball = balls.Evaluator()(expr)
            if not ball.contains(0) or abs(ball) < arb(gap):
                return bool(ball.contains(0))
    return False
