"""Exact answers as 60-digit numbers, to compare with oracles that share nothing with the product."""

from functools import cache

import mpmath
import sympy as sp

mp = mpmath.mp.clone()
mp.dps = 60
TINY = mp.mpf(10) ** -25


@cache
def roots_of(coefficients):
    return mp.polyroots(coefficients, maxsteps=1000, extraprec=600)


@cache
def numbered_root(root):
    guess = complex(root.eval_approx(12))
    return min(roots_of(tuple(map(number, root.poly.all_coeffs()))), key=lambda x: abs(x - guess))


def snapped(value):
    return mp.chop(value, mp.mpf(10) ** -50)


def number(expr, values=None):
    """`values` maps names to numbers. Raises ZeroDivisionError where the expression has no value."""
    values = values or {}
    if expr.is_Rational:
        return mp.mpf(expr.p) / expr.q
    if expr.is_Symbol:
        return values[expr.name]
    if isinstance(expr, sp.CRootOf):
        return numbered_root(expr)
    if isinstance(expr, sp.RootSum):
        roots = roots_of(tuple(number(c, values) for c in expr.poly.all_coeffs()))
        return mp.fsum(number(expr.fun.expr, {**values, expr.fun.variables[0].name: x}) for x in roots)
    if expr.func.__name__ == "Root":
        index, *lower = expr.args
        return roots_of((1, *(number(c, values) for c in reversed(lower))))[int(index)]
    if expr.is_Atom:
        return {sp.I: mp.j, sp.pi: +mp.pi, sp.E: +mp.e}[expr]
    functions = {
        sp.Add: lambda *terms: mp.fsum(terms),
        sp.Mul: lambda *factors: mp.fprod(factors),
        sp.Pow: mp.power,
        sp.Abs: abs,
        sp.KroneckerDelta: lambda a, b: mp.mpf(a == b),
        sp.Heaviside: lambda x, middle: mp.mpf(x > 0) if x else middle,
        sp.conjugate: mp.conj,
    }
    function = functions.get(expr.func) or getattr(mp, expr.func.__name__)
    return snapped(function(*(number(arg, values) for arg in expr.args)))


def numbers(matrix, values=None):
    return mp.matrix([[number(entry, values) for entry in row] for row in matrix.tolist()])


def is_true(relation, values):
    if isinstance(relation, sp.logic.boolalg.BooleanAtom):
        return bool(relation)
    try:
        gap = snapped(number(relation.lhs, values) - number(relation.rhs, values))
    except ZeroDivisionError:
        return False
    if relation.rel_op in ("==", "!="):
        return (gap == 0) == (relation.rel_op == "==")
    return not mp.im(gap) and bool(relation.func(int(mp.sign(gap)), 0))


def close(got, wanted):
    size = (lambda x: mp.mnorm(x, 1)) if isinstance(wanted, mp.matrix) else abs
    return size(got - wanted) <= TINY * (1 + size(wanted))


def rank(matrix):
    return sum(value > TINY for value in mp.svd(matrix, compute_uv=False))
