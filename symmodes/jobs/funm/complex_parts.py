"""The real and the imaginary part of an elementary function at a complex point, on principal branches."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.cases.facts import Facts, is_real
from symmodes.algebra.expr.symbols import unaliased
from symmodes.algebra.linear.fields import Undecided
from symmodes.algebra.linear.polynomials import Pair

_MAX_MULTIPLIED_POWER = 8
_ZERO, _ONE = sp.S.Zero, sp.S.One
_QUOTIENTS = {sp.tan: (sp.sin, sp.cos), sp.cot: (sp.cos, sp.sin), sp.tanh: (sp.sinh, sp.cosh)}


class ComplexParts:
    """Splits formulas in `variable` at `point`. SymPy's own way does not know the case's facts."""

    def __init__(self, variable: sp.Symbol, point: Pair, facts: Facts) -> None:
        self._variable, self._point, self._facts = variable, point, facts

    def __call__(self, expr: sp.Expr) -> Pair:
        """Raises Undecided where a branch depends on a sign that is open."""
        if expr == self._variable:
            return self._point
        if not expr.has(self._variable):
            return Pair(expr, _ZERO) if is_real(expr) else Pair(*expr.as_real_imag())
        if expr.is_Pow:
            return self._power(self(expr.base), expr.exp)
        first, *rest = map(self, expr.args)
        if expr.is_Add:
            return Pair(
                sp.Add(first.real, *(x.real for x in rest)), sp.Add(first.imag, *(x.imag for x in rest))
            )
        if expr.is_Mul:
            for factor in rest:
                first = first * factor
            return first
        return self._applied(type(expr), first)

    def _applied(self, function: type, value: Pair) -> Pair:
        a, b = value.real, value.imag
        if function in _QUOTIENTS:
            top, bottom = (self._applied(part, value) for part in _QUOTIENTS[function])
            return top * _reciprocal(bottom)
        if function is sp.log:
            return Pair(sp.log(_square_size(value)) / 2, self._angle(value))
        if function is sp.exp:
            return Pair(sp.exp(a) * sp.cos(b), sp.exp(a) * sp.sin(b))
        if function is sp.sin:
            return Pair(sp.sin(a) * sp.cosh(b), sp.cos(a) * sp.sinh(b))
        if function is sp.cos:
            return Pair(sp.cos(a) * sp.cosh(b), -sp.sin(a) * sp.sinh(b))
        if function is sp.sinh:
            return Pair(sp.sinh(a) * sp.cos(b), sp.cosh(a) * sp.sin(b))
        return Pair(sp.cosh(a) * sp.cos(b), sp.sinh(a) * sp.sin(b))

    def _power(self, base: Pair, exponent: sp.Expr) -> Pair:
        if exponent.is_Integer and abs(exponent) <= _MAX_MULTIPLIED_POWER:
            raised = (base if exponent > 0 else _reciprocal(base)) ** abs(int(exponent))
            return Pair(sp.expand(raised.real), sp.expand(raised.imag))
        square = _square_size(base)
        if square == 0:
            return Pair(_ZERO**exponent, _ZERO)
        if exponent.is_Rational and exponent.q == 2 and self._signs(base.imag) in ({1}, {-1}):
            (side,), size = self._signs(base.imag), sp.sqrt(square)
            root = Pair(sp.sqrt((size + base.real) / 2), side * sp.sqrt((size - base.real) / 2))
            return self._power(root, sp.Integer(exponent.p))
        if exponent.has(self._variable) or not is_real(exponent):
            return self._applied(sp.exp, self(exponent) * self._applied(sp.log, base))
        size, angle = square ** (exponent / 2), self._angle(base) * exponent
        return Pair(size * sp.cos(angle), size * sp.sin(angle))

    def _signs(self, value: sp.Expr) -> frozenset[int]:
        return self._facts.signs(unaliased(value))

    def _angle(self, value: Pair) -> sp.Expr:
        """In (−π, π]."""
        x, y = self._signs(value.real) - {0}, self._signs(value.imag) - {0}
        if not y:
            if len(x) > 1:
                raise Undecided(unaliased(value.real))
            return sp.pi if x == {-1} else _ZERO
        if x == {1} and 0 not in self._signs(value.real):
            return sp.atan(value.imag / value.real)
        if len(y) == 1 and not x:
            return min(y) * sp.pi / 2
        if len(y) == 1 and self._signs(value.real) == {-1}:
            return min(y) * sp.pi + sp.atan(value.imag / value.real)
        return sp.atan2(value.imag, value.real)


def _square_size(value: Pair) -> sp.Expr:
    return sp.expand(unaliased(value.real**2 + value.imag**2))


def _reciprocal(value: Pair) -> Pair:
    square = _square_size(value)
    return Pair(value.real / square, -value.imag / square)
