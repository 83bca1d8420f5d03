"""Formulas in s or z as fractions of polynomials, with no typed factor cancelled."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import sympy as sp

from symmodes.algebra.linear.fields import Field
from symmodes.algebra.linear.polynomials import Poly
from symmodes.errors import InputError
from symmodes.reading.limits import MAX_ORDER, too_large
from symmodes.reading.models.forms import check_sizes, model_field
from symmodes.reading.models.mentions import DELAY
from symmodes.reading.models.record import Fraction, Typed


class Ratio(NamedTuple):
    top: Poly
    bottom: Poly

    def reduced(self) -> Ratio:
        common = self.top.gcd(self.bottom)
        return Ratio(self.top // common, self.bottom // common)

    def monic(self) -> Ratio:
        lead = self.bottom[self.bottom.degree()]
        return Ratio(self.top / lead, self.bottom / lead)


class _Quotient(NamedTuple):
    """typed × clearing. The second holds the common denominators of sums, which nobody typed as factors."""

    typed: Ratio
    clearing: Ratio


class Lowest(sp.Function):
    """A formula whose common factors are to be cancelled, as minreal asks."""

    is_commutative = True


class Delay(sp.Function):
    """A negative power of z. It is no typed pole: z⁻¹/(1 − z⁻¹) has one state."""

    is_commutative = True


def field_for(formulas: Iterable[sp.Expr], variable: sp.Symbol) -> Field:
    return model_field([leaf for formula in formulas for leaf in _constants(formula, variable)])


def _constants(expr: sp.Expr, variable: sp.Symbol) -> Iterator[sp.Expr]:
    if not expr.has(variable):
        yield evaluated(expr)
    elif expr.is_Add or expr.is_Mul or isinstance(expr, Lowest | Delay):
        for part in expr.args:
            yield from _constants(part, variable)
    elif expr.is_Pow and expr.exp.is_Integer:
        yield from _constants(expr.base, variable)
    elif any(x.exp.has(variable) for x in expr.atoms(sp.exp, sp.Pow)):
        raise InputError(DELAY)
    elif expr != variable:
        raise InputError(
            f"a transfer function must be a ratio of polynomials in {variable}, with whole powers"
        )


def evaluated(expr: sp.Expr) -> sp.Expr:
    """A formula that was built unevaluated, as SymPy would have built it."""
    if isinstance(expr, Lowest | Delay):
        return evaluated(expr.args[0])
    return expr.func(*map(evaluated, expr.args)) if expr.is_Add or expr.is_Mul or expr.is_Pow else expr


def typed_of(expr: sp.Expr, variable: sp.Symbol) -> Typed:
    """The factors above and below the main bar."""
    if expr.is_Mul:
        parts = [typed_of(factor, variable) for factor in expr.args]
        return Typed(sp.Mul(*(x.top for x in parts)), sp.Mul(*(x.bottom for x in parts)))
    if expr.is_Pow and expr.exp.is_Integer and expr.exp < 0:
        top, bottom = typed_of(expr.base, variable)
        return Typed(bottom**-expr.exp, top**-expr.exp)
    return Typed(evaluated(expr), sp.S.One)


def ratio_of(expr: sp.Expr, variable: sp.Symbol, field: Field) -> Ratio:
    """The formula over a monic denominator."""
    return _Multiplier(variable, field).ratio(expr).monic()


def fraction_of(ratio: Ratio, field: Field) -> Fraction:
    top, bottom = (tuple(map(field.to_sympy, poly.coeffs())) for poly in ratio)
    return Fraction(top or (sp.S.Zero,), bottom)


class _Multiplier:
    def __init__(self, variable: sp.Symbol, field: Field) -> None:
        self._variable, self._field = variable, field
        self._one = field.poly([field.one])
        self._unit = Ratio(self._one, self._one)

    def ratio(self, expr: sp.Expr) -> Ratio:
        typed, clearing = self._quotient(expr)
        clearing = clearing.reduced()
        over, under = Ratio(clearing.top, typed.bottom).reduced()
        return self._product(Ratio(typed.top, under), Ratio(over, clearing.bottom))

    def _quotient(self, expr: sp.Expr) -> _Quotient:
        field = self._field
        if expr == self._variable:
            return _Quotient(Ratio(field.poly([field.zero, field.one]), self._one), self._unit)
        if not expr.has(self._variable):
            return _Quotient(Ratio(field.poly([field.convert(evaluated(expr))]), self._one), self._unit)
        if isinstance(expr, Lowest):
            return _Quotient(self.ratio(expr.args[0]).reduced(), self._unit)
        if expr.is_Add or isinstance(expr, Delay):
            return self._sum([self.ratio(term) for term in expr.args])
        if expr.is_Mul:
            return self._of_factors([self._quotient(factor) for factor in expr.args])
        if abs(expr.exp) > MAX_ORDER:
            raise too_large("the degree", MAX_ORDER)
        base = self._quotient(expr.base)
        if expr.exp < 0:
            if base.typed.top.degree() < 0:
                raise InputError("division by zero")
            base = _Quotient(*(Ratio(part.bottom, part.top) for part in base))
        return self._of_factors([base] * abs(int(expr.exp)))

    def _of_factors(self, factors: list[_Quotient]) -> _Quotient:
        typed = clearing = self._unit
        for factor in factors:
            typed, clearing = self._product(typed, factor.typed), self._product(clearing, factor.clearing)
        return _Quotient(typed, clearing)

    def _sum(self, terms: list[Ratio]) -> _Quotient:
        top, bottom = terms[0]
        for term in terms[1:]:
            ours, theirs = Ratio(bottom, term.bottom).reduced()
            first = self._product(Ratio(top, bottom), Ratio(theirs, theirs))
            top, bottom = first.top + term.top * ours, first.bottom
        return _Quotient(Ratio(top, self._one), Ratio(self._one, bottom))

    def _product(self, left: Ratio, right: Ratio) -> Ratio:
        if max(a.degree() + b.degree() for a, b in zip(left, right)) > MAX_ORDER:
            raise too_large("the degree", MAX_ORDER)
        product = Ratio(left.top * right.top, left.bottom * right.bottom)
        check_sizes([*product.top.coeffs(), *product.bottom.coeffs()], self._field)
        return product
