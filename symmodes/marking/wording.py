"""Formulas, counts and lists as a verdict's sentences spell them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

import sympy as sp
from sympy.logic.boolalg import Boolean, BooleanFunction

from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import Root, unaliased
from symmodes.algebra.zero.decimals import decimal
from symmodes.marking.rounding import Rounded
from symmodes.render.formats.text_math import formula_text
from symmodes.render.style import Style

_LONGEST, _LARGEST = 70, 10**15
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def inline_text(expr: sp.Basic) -> str:
    """A formula on one line. A constant that has no short form is given in decimals."""
    plain = unaliased(expr)
    if not expr.has(Rounded) and _is_approximated(plain):
        return f"about {formula_text(decimal(plain, 6), Style())}"
    # SymPy would work out e^0.2 if its exponent became a Float.
    calls = {x: unaliased(x) for x in expr.atoms(sp.Function, sp.Pow) if balls.is_constant(x)}
    decimals = {x: sp.S.One if x.meaning == 1 else sp.Float(x.meaning, x.digits) for x in expr.atoms(Rounded)}
    return formula_text(expr.xreplace({x: y for x, y in calls.items() if x.has(Rounded)} | decimals), Style())


def _is_approximated(expr: sp.Basic) -> bool:
    if not (isinstance(expr, sp.Expr) and balls.is_constant(expr)):
        return False
    is_long = any(max(abs(x.p), x.q) > _LARGEST for x in expr.atoms(sp.Rational))
    return is_long or expr.has(Root, sp.CRootOf, sp.RootSum) or sp.count_ops(expr) > 20


def lambda_is(value: sp.Expr) -> str:
    return f"λ = {inline_text(value)}".replace("= about", "≈")


def called(noun: str, value: sp.Expr) -> str:
    """The eigenvalue 2, or the eigenvalue near 0.682328."""
    return f"the {noun} {inline_text(value).replace('about ', 'near ')}"


def is_short(*exprs: sp.Expr) -> bool:
    """Whether each will fit in a sentence."""
    return all(
        balls.is_constant(expr) or (sp.count_ops(expr) < _LONGEST and len(inline_text(expr)) <= _LONGEST)
        for expr in exprs
    )


def is_exactly_shown(*exprs: sp.Expr) -> bool:
    return is_short(*exprs) and not any(not x.has(Rounded) and _is_approximated(unaliased(x)) for x in exprs)


def relation_text(relation: sp.Rel) -> str:
    operator = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}.get(relation.rel_op, relation.rel_op)
    return f"{inline_text(relation.lhs)} {operator} {inline_text(relation.rhs)}"


def condition_text(condition: Boolean) -> str:
    """Relations joined by "and" and "or"."""
    condition = condition.to_nnf(simplify=False) if isinstance(condition, BooleanFunction) else condition
    if isinstance(condition, sp.And) and (chain := _chain_text(condition.args)):
        return chain
    if isinstance(condition, sp.And):
        texts = (
            f"({condition_text(x)})" if isinstance(x, sp.Or) else condition_text(x) for x in condition.args
        )
        return " and ".join(texts)
    if isinstance(condition, sp.Or):
        return ", or ".join(map(condition_text, condition.args))
    return relation_text(condition)


def _chain_text(bounds: Sequence[Boolean]) -> str:
    """0 < K < 6, if these are two such bounds."""
    if len(bounds) != 2 or not all(getattr(x, "rel_op", "") in ("<", "<=", ">", ">=") for x in bounds):
        return ""
    for lower, upper in (bounds, bounds[::-1]):
        if lower.gts == upper.lts and lower.gts.free_symbols:
            first, second = ("≤" if "=" in x.rel_op else "<" for x in (lower, upper))
            return (
                f"{inline_text(lower.lts)} {first} {inline_text(lower.gts)} {second} {inline_text(upper.gts)}"
            )
    return ""


def joined_by_and(items: Iterable[object]) -> str:
    """a, b and c, as a plain string."""
    *first, last = map(str, items)
    return f"{', '.join(first)} and {last}" if first else last


def in_figures(number: int, noun: str) -> str:
    """1 time, 3 times. A derivation spells its counts in words."""
    return f"1 {noun}" if number == 1 else f"{number} {noun}s"


def subscript(number: int) -> str:
    return str(number).translate(_SUBSCRIPTS)


def size(shape: tuple[int, int]) -> str:
    return f"{shape[0]}×{shape[1]}"


def capitalised(phrase: str) -> str:
    """For the start of a sentence. A name such as x or e^(At) stays as it is."""
    return (
        phrase[0].upper() + phrase[1:]
        if re.match(r"(a|the|row|entry|column|where|without) ", phrase)
        else phrase
    )
