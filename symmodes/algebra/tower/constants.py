"""Real numbers whose exact expressions are too long to show, or to carry through SymPy's tree walks.

The coefficients of a sampled system are such: polynomials of hundreds of terms in e^{λT}, cos ωT and
sums over roots. Inside the package each is one atom. Users get its exact meaning.
"""

from __future__ import annotations

from decimal import ROUND_DOWN, Context, Decimal
from functools import cached_property
from math import prod
from typing import Any

import sympy as sp
from flint import acb, arb, ctx

from symmodes.algebra.certified import balls
from symmodes.algebra.tower.tower import Element, Tower

_DIGITS = 6
_PRECISIONS = (192, 1024, 8192)


class Constant(balls.Known):
    """A positive element of a Tower. It prints as its first digits, 0.904837…, and is exact in all else."""

    is_number = is_commutative = is_positive = is_finite = True
    value: Element
    _identity: tuple[Any, ...]
    _best: tuple[int, acb]

    def __new__(cls, value: Element) -> Constant:
        constant = super().__new__(cls)
        names = tuple((g.index, g.meaning) for g in value.field.involved(value.top, value.bottom))
        constant.value, constant._best = value, (0, acb(0))
        constant._identity = (*value.spelling, *(part for name in names for part in name))
        return constant

    def _hashable_content(self) -> tuple[Any, ...]:
        return self._identity

    def __reduce_ex__(self, protocol: Any) -> Any:
        return self.meaning.__reduce_ex__(protocol)

    @cached_property
    def meaning(self) -> sp.Expr:
        return written_out(self.value)

    def ball(self) -> acb:
        if self._best[0] < ctx.prec:
            value = self.value
            numbers = {g.index: g.ball() for g in value.field.involved(value.top, value.bottom)}
            top, bottom = (
                sum(prod((x ** e[i] for i, x in numbers.items()), start=acb(c)) for e, c in poly.terms())
                for poly in (value.top, value.bottom)
            )
            self._best = ctx.prec, top / bottom
        return self._best[1]

    def _real(self, bits: int) -> arb:
        for precision in balls.precisions(bits + 64):
            with ctx.workprec(precision):
                if (value := self.ball().real).rel_accuracy_bits() > bits:
                    break
        return value

    def _eval_evalf(self, prec: int) -> sp.Expr:
        mantissa, exponent = map(int, self._real(prec).mid().man_exp())
        return sp.Float((0, mantissa, exponent, mantissa.bit_length()), precision=prec)

    @cached_property
    def digits(self) -> Decimal:
        """Cut short, not rounded."""
        return Context(_DIGITS, ROUND_DOWN).create_decimal(self._real(128).str(35, radius=False))

    def _sympystr(self, printer: object) -> str:
        return f"{self.digits:f}…"


def written_out(value: Element) -> sp.Expr:
    top, bottom = (Tower.expression(value.field, poly) for poly in (value.top, value.bottom))
    return top / bottom


def as_constant(value: Element) -> sp.Expr:
    """A real number as ± one Constant. One that is complex or may be zero is written out."""
    constant = Constant(value)
    for precision in _PRECISIONS:
        with ctx.workprec(precision):
            ball = constant.ball()
            if not ball.imag.is_zero():
                break
            if not ball.contains(0):
                return constant if ball.real > 0 else -Constant(-value)
    return written_out(value)
