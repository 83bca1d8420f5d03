"""Decimals for the roots of an equation that has no formula. Each is proved by a change of sign."""

from __future__ import annotations

from itertools import pairwise

import sympy as sp
from flint import acb, fmpq

from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.errors import LimitError

REACH = 20
"""Roots are sought this far on either side of 0."""

_CELLS = 401
_HALVINGS = 44
_DIGITS = 6
_PRECISION = 128


def bracketed_roots(expr: sp.Expr, unknown: sp.Symbol, conditions: tuple[sp.Rel, ...]) -> list[sp.Float]:
    """The roots that a scan meets, at which the conditions hold. There may be others."""
    with working_precision(_PRECISION):
        try:
            return _Scan(expr, unknown, conditions).roots()
        except LimitError:
            return []


def _ball(low: fmpq, high: fmpq) -> acb:
    return acb(acb(low).real.union(acb(high).real))


class _Scan:
    def __init__(self, expr: sp.Expr, unknown: sp.Symbol, conditions: tuple[sp.Rel, ...]) -> None:
        self.expr, self.unknown, self.conditions = expr, unknown, conditions

    def _sign(self, expr: sp.Expr, ball: acb) -> int:
        """0 where it is not sure to be real and of one sign."""
        value = balls.Evaluator({self.unknown: ball})(expr)
        return int(value.real > 0) - int(value.real < 0) if value.imag.is_zero() else 0

    def roots(self) -> list[sp.Float]:
        grid = [fmpq(REACH * (2 * i - _CELLS), _CELLS) for i in range(_CELLS + 1)]
        signs = [self._sign(self.expr, acb(x)) for x in grid]
        cells = (ends for ends, (a, b) in zip(pairwise(grid), pairwise(signs)) if a * b < 0)
        return [root for ends in cells if (root := self._narrowed(*ends)) is not None]

    def _narrowed(self, low: fmpq, high: fmpq) -> sp.Float | None:
        first = self._sign(self.expr, acb(low))
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            if not (sign := self._sign(self.expr, acb(middle))):
                return None
            low, high = (middle, high) if sign == first else (low, middle)
        whole = _ball(low, high)
        is_continuous = balls.Evaluator({self.unknown: whole})(self.expr).is_finite()
        margins = ((x, x.lhs - x.rhs if x.rel_op == "!=" else x.gts - x.lts) for x in self.conditions)
        is_allowed = all(
            self._sign(margin, whole) in ((1, -1) if x.rel_op == "!=" else (1,)) for x, margin in margins
        )
        ends = {sp.Float(sp.Rational(int(x.p), int(x.q)), _DIGITS) for x in (low, high)}
        return ends.pop() if is_continuous and is_allowed and len(ends) == 1 else None
