"""Counterexamples for a response to an unspecified input: what holds for every u holds for these."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import sympy as sp
from sympy.core.function import AppliedUndef

from symmodes.algebra.expr.symbols import is_discrete

_STEPS = 5


def probes(expr: sp.Expr, time: sp.Symbol, start: sp.Expr) -> Iterator[sp.Expr]:
    """Expressions with no unspecified function, each of which vanishes if `expr` does."""
    functions = sorted({call.func for call in expr.atoms(AppliedUndef)}, key=str)
    if functions:
        yield _without_empty_integrals(_at_input(expr, lambda _: sp.S.Zero))
    for function in functions:
        if is_discrete(time):
            yield from _first_steps(expr, function, time, start)
        elif (kernel := _kernel(expr, function, time, start)) is not None:
            yield kernel


def _at_input(expr: sp.Expr, value: Callable[[sp.Expr], sp.Expr]) -> sp.Expr:
    return expr.replace(lambda x: isinstance(x, AppliedUndef), value)


def _without_empty_integrals(expr: sp.Expr) -> sp.Expr:
    return expr.replace(
        lambda x: isinstance(x, sp.Integral | sp.Sum) and x.function == 0, lambda _: sp.S.Zero
    )


def _first_steps(expr: sp.Expr, function: sp.Basic, time: sp.Symbol, start: sp.Expr) -> Iterator[sp.Expr]:
    """With one input 3ᵏ and the others 0."""

    def is_short(x: sp.Basic) -> bool:
        if not isinstance(x, sp.Sum) or len(x.limits) > 1:
            return False
        count = x.limits[0][2] - x.limits[0][1] + 1
        return bool(count.is_Integer and 0 <= count <= 2 * _STEPS)

    def added(x: sp.Sum) -> sp.Expr:
        index, low, high = x.limits[0]
        return sp.Add(*(x.function.xreplace({index: low + i}) for i in range(high - low + 1)))

    driven = _at_input(expr, lambda call: 3 ** call.args[0] if call.func == function else sp.S.Zero)
    for step in range(_STEPS):
        yield driven.xreplace({time: start + step}).replace(is_short, added)


def _kernel(expr: sp.Expr, function: sp.Basic, time: sp.Symbol, start: sp.Expr) -> sp.Expr | None:
    """With a unit impulse in one input, halfway from the start to the time; None unless that is plain."""
    moment, weight, values = (start + time) / 2, sp.Dummy(), {}
    for integral in expr.atoms(sp.Integral):
        (variable, *bounds), *others = integral.limits
        calls = integral.function.atoms(AppliedUndef)
        if others or bounds != [start, time] or any(call.args != (variable,) for call in calls):
            return None
        body = _at_input(integral.function, lambda call: weight if call.func == function else sp.S.Zero)
        if body.diff(weight).has(weight) or body.xreplace({weight: 0}) != 0:
            return None
        values[integral] = body.diff(weight).xreplace({variable: moment})
    outer = expr.xreplace(values)
    if any(call.args != (time,) for call in outer.atoms(AppliedUndef)):
        return None
    return _at_input(outer, lambda _: sp.S.Zero)
