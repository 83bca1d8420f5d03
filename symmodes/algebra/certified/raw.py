"""Sums and products that are only written down: nothing is flattened, sorted or combined.

A zero test reads each expression once, into a field or a ball, so SymPy's canonical form would be
wasted on it. Equal raw expressions need not look alike, and none is shown to a user.
"""

from __future__ import annotations

from collections.abc import Mapping
from operator import is_

import sympy as sp

from symmodes.algebra.certified import balls, conjugates
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import k, n, parameters_of, t

_ZERO, _ONE = sp.S.Zero, sp.S.One
_VALUES_AT_ZERO = {sp.exp: _ONE, sp.cos: _ONE, sp.sin: _ZERO}


def total(*terms: sp.Expr) -> sp.Expr:
    kept = [term for term in terms if term is not _ZERO]
    if len(kept) < 2:
        return kept[0] if kept else _ZERO
    for term in kept:
        if not term.is_Rational:
            return build.bare(sp.Add, *kept)
    return sum(kept[1:], kept[0])


def product(*factors: sp.Expr) -> sp.Expr:
    """A factor 0 is kept, so that it hides no division by zero in another."""
    kept = [factor for factor in factors if factor is not _ONE]
    if len(kept) < 2:
        return kept[0] if kept else _ONE
    if len(kept) == 2 and kept[0].is_Rational and kept[1].is_Rational:
        return kept[0] * kept[1]
    return build.bare(sp.Mul, *kept)


def power(base: sp.Expr, exponent: int) -> sp.Expr:
    if exponent == 0:
        return _ONE
    if exponent == 1:
        return base
    return base**exponent if base.is_Rational else build.bare(sp.Pow, base, sp.Integer(exponent))


def negated(expr: sp.Expr) -> sp.Expr:
    return -expr if expr.is_Rational else build.bare(sp.Mul, sp.S.NegativeOne, expr)


def conjugate(expr: sp.Expr) -> sp.Expr:
    if expr.is_Add or expr.is_Mul:
        return build.bare(type(expr), *map(conjugate, expr.args))
    return expr if expr.is_Number else conjugates.conjugate(expr)


def real_part(expr: sp.Expr) -> sp.Expr:
    mirrored = conjugate(expr)
    return expr if mirrored == expr else product(sp.S.Half, total(expr, mirrored))


def imaginary_part(expr: sp.Expr) -> sp.Expr:
    mirrored = conjugate(expr)
    return _ZERO if mirrored == expr else product(sp.S.Half, sp.I, total(mirrored, negated(expr)))


class Substitution:
    """Replaces subexpressions, and reads each part only once. The arguments of functions stay canonical."""

    def __init__(self, changes: Mapping[sp.Expr, sp.Expr]) -> None:
        self._changes, self._done = changes, dict(changes)

    def __call__(self, expr: sp.Expr) -> sp.Expr:
        if expr.is_Number:
            return expr
        if (done := self._done.get(expr)) is None:
            done = self._done[expr] = self._rebuilt(expr)
        return done

    def _rebuilt(self, expr: sp.Expr) -> sp.Expr:
        if expr.is_Add or expr.is_Mul:
            args = list(map(self, expr.args))
            is_same = all(map(is_, args, expr.args))
            return expr if is_same else (total if expr.is_Add else product)(*args)
        if expr.is_Atom:
            return expr
        if expr.is_Pow and expr.exp.is_Integer:
            base = self(expr.base)
            if parameters_of([base]).isdisjoint((t, k, n)):  # a function of time is known by its look
                return expr if base is expr.base else power(base, int(expr.exp))
        if type(expr) in _VALUES_AT_ZERO and self._vanishes(expr.args[0]):
            return _VALUES_AT_ZERO[type(expr)]
        if isinstance(expr, sp.RootSum):
            coefficients = [c.xreplace(self._changes) for c in balls.lower_coefficients(expr.poly)]
            return build.root_sum([*coefficients, _ONE], expr.fun.variables[0], self(expr.fun.expr))
        return expr.func(*map(self, expr.args)) if expr.has(sp.RootSum) else expr.xreplace(self._changes)

    def _vanishes(self, argument: sp.Expr) -> bool:
        """Whether it is like λt at t = 0. SymPy would first ask all that it can about λ."""
        factors = sp.Mul.make_args(argument)
        if not any(x.is_Symbol and self._changes.get(x) is _ZERO for x in factors):
            return False
        # Any other factor must stay finite: neither a power nor a function of what is replaced.
        compounds = [x for x in factors if not x.is_Atom]
        is_plain = not any(x.is_Pow or x.is_Add for x in compounds)
        return is_plain and parameters_of(compounds).isdisjoint(self._changes)


class Renamer:
    """Puts one name for another. Expressions that shared a part still share it afterwards."""

    def __init__(self) -> None:
        self._substitutions: dict[tuple[sp.Expr, sp.Expr], Substitution] = {}

    def __call__(self, expr: sp.Expr, old: sp.Expr, new: sp.Expr) -> sp.Expr:
        return self._substitutions.setdefault((old, new), Substitution({old: new}))(expr)
