"""Writes a function that is given piece by piece with steps, as closed forms are."""

from __future__ import annotations

from math import prod

import sympy as sp

from symmodes.algebra.expr.symbols import is_discrete


def with_steps(expr: sp.Expr, time: sp.Symbol) -> sp.Expr:
    """Each Piecewise whose conditions compare the time, as a sum of gated pieces."""

    def summed(function: sp.Piecewise) -> sp.Expr:
        total, left = sp.S.Zero, sp.S.One
        for value, condition in function.args:
            if (gate := _indicator(condition, time)) is None:
                return function
            total, left = total + left * gate * value, left * (1 - gate)
        return total

    return expr.replace(lambda x: isinstance(x, sp.Piecewise), summed) if expr.has(sp.Piecewise) else expr


def _indicator(condition: sp.Basic, time: sp.Symbol) -> sp.Expr | None:
    """1 where the condition holds, and 0 elsewhere."""
    if condition is sp.true:
        return sp.S.One
    if isinstance(condition, sp.And | sp.Or):
        gates = [gate for part in condition.args if (gate := _indicator(part, time)) is not None]
        if len(gates) < len(condition.args):
            return None
        return prod(gates) if isinstance(condition, sp.And) else 1 - prod(1 - gate for gate in gates)
    if not condition.is_Relational or not condition.has(time):
        return None
    if condition.rel_op in ("==", "!="):
        impulse = sp.KroneckerDelta(condition.lhs, condition.rhs)
        return None if not is_discrete(time) else impulse if condition.rel_op == "==" else 1 - impulse
    gap = condition.gts - condition.lts
    return sp.Heaviside(gap, 1) if condition.rel_op.endswith("=") else 1 - sp.Heaviside(-gap, 1)
