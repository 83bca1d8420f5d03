"""Real numbers whose exact expressions are too long to show, or to carry through SymPy's tree walks.

The coefficients of a sampled system are such: polynomials of hundreds of terms in e^{λT}, cos ωT and
sums over roots. Inside the package each is one atom. Users get its exact meaning.
"""

from __future__ import annotations

from decimal import ROUND_DOWN, Context, Decimal
from functools import cached_property
from math import prod
from typing import SupportsIndex

import sympy as sp
from flint import acb, arb

from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import current_precision, working_precision
from symmodes.algebra.expr import build
from symmodes.algebra.tower.tower import Element, Tower
from symmodes.errors import LimitError

_DIGITS = 6
_PRECISIONS = (192, 1024, 8192)


class Constant(balls.Known):
    """A positive element of a Tower. It prints as its first digits, 0.904837…, and is exact in all else."""

    is_number = is_commutative = is_positive = is_finite = True
    value: Element
    _identity: tuple[object, ...]
    _best: tuple[int, acb]

    def __new__(cls, value: Element) -> Constant:
        constant = super().__new__(cls)
        names = tuple((g.index, g.meaning) for g in value.field.involved(value.top, value.bottom))
        constant.value, constant._best = value, (0, acb(0))
        constant._identity = (*value.spelling, *(part for name in names for part in name))
        return constant

    def _hashable_content(self) -> tuple[object, ...]:
        return self._identity

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[object, ...]:
        return sp.Add, (self.meaning,)

    @cached_property
    def meaning(self) -> sp.Expr:
        return written_out(self.value)

    def ball(self) -> acb:
        reached, ball = self._best
        if reached < current_precision():
            value = self.value
            numbers = {g.index: g.ball() for g in value.field.involved(value.top, value.bottom)}
            top, bottom = (
                sum(prod((x ** e[i] for i, x in numbers.items()), start=acb(c)) for e, c in poly.terms())
                for poly in (value.top, value.bottom)
            )
            ball = top / bottom
            self._best = current_precision(), ball
        return ball

    def _real(self, bits: int) -> arb:
        for precision in balls.precisions(bits + 64):
            with working_precision(precision):
                if (value := self.ball().real).rel_accuracy_bits() > bits:
                    return value
        raise LimitError("Cannot certify the digits of a number that is extremely close to zero.")

    def _eval_evalf(self, prec: int) -> sp.Expr:
        mantissa, exponent = map(int, self._real(prec).mid().man_exp())
        return build.binary_float(mantissa, exponent, prec)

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
        with working_precision(precision):
            ball = constant.ball()
            if not ball.imag.is_zero():
                break
            if not ball.contains(0):
                return constant if ball.real > 0 else -Constant(-value)
    return written_out(value)
