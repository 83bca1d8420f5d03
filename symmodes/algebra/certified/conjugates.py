"""Complex conjugates of exact expressions, without SymPy's expansions."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr.symbols import Alias, Root

_REAL_VALUED = (sp.re, sp.im, sp.Abs, sp.arg, sp.atan2, sp.Heaviside, sp.DiracDelta, sp.KroneckerDelta)
_SYMMETRIC = (sp.Add, sp.Mul, sp.exp, sp.sin, sp.cos, sp.tan, sp.sinh, sp.cosh, sp.tanh, sp.binomial)


@sp.cacheit
def conjugate(expr: sp.Expr) -> sp.Expr:
    if expr.is_Number or isinstance(expr, _REAL_VALUED):
        return expr
    if isinstance(expr, Alias):
        return conjugate(expr.meaning)
    if isinstance(expr, _SYMMETRIC):
        return expr.func(*map(conjugate, expr.args))
    if expr.is_Pow and (expr.exp.is_integer or expr.base.is_nonnegative):
        return conjugate(expr.base) ** conjugate(expr.exp)
    if isinstance(expr, sp.RootSum) and not expr.has(sp.I):
        return expr
    if isinstance(expr, Root) and balls.is_constant(expr) and not expr.has(sp.I):
        with working_precision(64):
            reals = sum(root.imag.is_zero() for root in balls.ordered_roots(expr.args[1:]))
        index = int(expr.args[0])
        return expr if index < reals else Root(reals + ((index - reals) ^ 1), *expr.args[1:])
    if isinstance(expr, Root) and balls.is_constant(expr):
        return _mirrored(expr)
    return sp.conjugate(expr)


def _mirrored(root: Root) -> sp.Expr:
    """The conjugate, among the roots of the conjugate polynomial."""
    lower = [conjugate(c) for c in root.args[1:]]
    for precision in balls.precisions():
        with working_precision(precision):
            value = balls.Evaluator()(root).conjugate()
            places = [i for i, other in enumerate(balls.ordered_roots(lower)) if other.overlaps(value)]
        if len(places) == 1:
            return Root(places[0], *lower)
    return sp.conjugate(root)


def real_part(expr: sp.Expr) -> sp.Expr:
    return (expr + conjugate(expr)) / 2


def imaginary_part(expr: sp.Expr) -> sp.Expr:
    return (conjugate(expr) - expr) * sp.I / 2
