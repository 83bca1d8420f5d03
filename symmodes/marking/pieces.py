"""Writes a function that is given piece by piece with steps, as closed forms are."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

import sympy as sp
from sympy.logic.boolalg import Boolean

from symmodes.algebra.expr.symbols import is_discrete
from symmodes.errors import InputError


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


def gates(conditions: Sequence[Boolean], letter: sp.Symbol, time: sp.Symbol, start: sp.Expr) -> list[sp.Expr]:
    """For each piece, 1 where it is the first whose condition holds. They call the time `letter`."""
    found, left = [], sp.S.One
    for condition in conditions:
        atoms = {atom: _from_start(atom, letter, time, start) for atom in condition.atoms(sp.Rel)}
        gate = _indicator(condition.xreplace(atoms), time)
        if gate is None:
            raise InputError(f"each piece needs a range of {time}, as in 0 for {time} < 1")
        found.append(left * gate)
        left *= 1 - gate
    return found


def _from_start(relation: sp.Rel, letter: sp.Symbol, time: sp.Symbol, start: sp.Expr) -> Boolean:
    """The relation as it is from the start on. In continuous time, t > 0 takes in an impulse at 0."""
    gap = relation.lhs - relation.rhs
    slope = gap.diff(letter)
    if not is_discrete(time) and slope in (1, -1) and relation.rel_op not in ("==", "!="):
        holds_later = (slope == 1) == relation.rel_op.startswith(">")
        switch = sp.expand(letter - gap / slope)
        if (switch - start).is_nonpositive:
            return sp.S(holds_later)
        return sp.Rel(time, switch, ">=" if holds_later else "<", evaluate=False)
    return relation.xreplace({letter: time})


def _indicator(condition: sp.Basic, time: sp.Symbol) -> sp.Expr | None:
    """1 where the condition holds, and 0 elsewhere."""
    if condition is sp.true:
        return sp.S.One
    if condition is sp.false:
        return sp.S.Zero
    if isinstance(condition, sp.And | sp.Or):
        parts = [gate for part in condition.args if (gate := _indicator(part, time)) is not None]
        if len(parts) < len(condition.args):
            return None
        return prod(parts) if isinstance(condition, sp.And) else 1 - prod(1 - gate for gate in parts)
    if not condition.is_Relational or not condition.has(time):
        return None
    if condition.rel_op in ("==", "!="):
        if not is_discrete(time):
            return None
        impulse = sp.KroneckerDelta(condition.lhs, condition.rhs)
        return impulse if condition.rel_op == "==" else 1 - impulse
    gap = condition.gts - condition.lts
    return sp.Heaviside(gap, 1) if condition.rel_op.endswith("=") else 1 - sp.Heaviside(-gap, 1)
