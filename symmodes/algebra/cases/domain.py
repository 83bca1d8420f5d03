"""Where expressions have a value."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import sympy as sp

from symmodes.algebra.cases.facts import is_real, relation
from symmodes.algebra.cases.setting import Setting


def divisors_of(exprs: Iterable[sp.Expr]) -> list[sp.Expr]:
    """What must not be zero for these expressions to have a value, at every time."""
    found: dict[sp.Expr, None] = {}
    seen, waiting = set(), list(exprs)
    while waiting:
        expr = waiting.pop()
        if expr.is_Atom or expr in seen or isinstance(expr, sp.RootSum):
            continue
        seen.add(expr)
        if expr.is_Pow and not expr.exp.is_positive:
            found[expr.base] = None
        elif isinstance(expr, sp.tan | sp.sec):
            found[sp.cos(expr.args[0])] = None
        waiting += expr.args
    return list(found)


def within_domain(inputs: Sequence[sp.Expr], setting: Setting, time: frozenset[sp.Symbol]) -> Setting:
    """Narrows a setting to where the inputs are defined, and real if they are written so."""
    inputs = [setting.scalar(expr) for expr in inputs]
    divisors = [
        x
        for x in divisors_of(e.replace(_is_sequence, lambda _: sp.Dummy()) for e in inputs)
        if not x.has(*time)
    ]
    factors = setting.facts.vanishing_factors(x for x in divisors if not x.atoms(sp.Dummy))
    if sp.S.Zero in factors:
        raise ZeroDivisionError
    setting = setting.given(*(relation(factor, "!=") for factor in factors))
    for part in sorted({p for expr in inputs for p in expr.atoms(sp.Pow, sp.log)}, key=sp.count_ops):
        inner = part.args[0]
        is_restricted = isinstance(part, sp.log) or not part.exp.is_integer
        is_parametric = inner.free_symbols and is_real(inner) and not inner.has(*time)
        if is_restricted and is_parametric and 1 in setting.facts.signs(inner):
            setting = setting.given(relation(inner, ">" if isinstance(part, sp.log) else ">="))
    return setting


def _is_sequence(expr: sp.Expr) -> bool:
    """aᵏ has a value at a = 0 too."""
    return bool(expr.is_Pow and expr.exp.free_symbols and expr.exp.is_nonnegative)
