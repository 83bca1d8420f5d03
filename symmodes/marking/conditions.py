"""Compares two verdicts: true, false, or conditions on the parameters.

They are proved to agree by trying each sign of their quantities in turn, and proved to differ by values of
the parameters at which both are worked out exactly. Where neither proof is found, a LimitError says so.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice, pairwise, product

import sympy as sp
from sympy.logic.boolalg import Boolean

from symmodes.algebra.cases.facts import Facts, relation
from symmodes.algebra.cases.signs import allowed_signs
from symmodes.errors import LimitError
from symmodes.marking import samples
from symmodes.marking.examiner import Examiner
from symmodes.marking.verdict import Fault
from symmodes.marking.wording import condition_text, inline_text, joined_by_and

_MOST_BRANCHES, _MOST_LINES = 2_000, 150
_ROUND_VALUES = tuple(map(sp.S, (1, 0, -1, 2, -2, sp.S.Half, 3, 10)))
_OPERATORS = {-1: "<", 0: "==", 1: ">"}


def judge_verdict(
    exam: Examiner, adjective: str, given: Boolean | bool, right: Boolean | bool, subject: str = "the system"
) -> Fault | None:
    """Whether the two hold at the same values of the parameters, among those that the assumptions allow.

    `adjective` is what they say of the `subject`, such as "controllable".
    """
    given, right = (_in_case(exam, sp.S(verdict)) for verdict in (given, right))
    difference = (given & ~right) | (right & ~given)
    if given == right:
        return None
    hint = f"Look again at whether {subject} is {adjective}."
    opening = f"{subject[0].upper()}{subject[1:]} is"
    if difference is sp.true and not right.free_symbols:
        return Fault(f"{opening} {_said(adjective, right)}.", hint)
    point = _point_where(difference, exam.facts)
    if point is None:
        if _is_swept(difference, exam.facts) or _never_holds(difference, exam.facts):
            return None
        raise LimitError("The condition could be neither proved nor refuted. Write it with polynomials.")
    values = joined_by_and(f"{name} = {inline_text(value)}" for name, value in point.items())
    message = f"At {values}, {subject} is {_said(adjective, _truth(right, point))}."
    if right.free_symbols:
        message += f" It is {adjective} exactly when {condition_text(right)}."
    return Fault(message, f"Look at the values for which {subject} is {adjective}, and at their ends.")


def _said(adjective: str, truth: Boolean | bool | None) -> str:
    return adjective if truth else f"not {adjective}"


def _in_case(exam: Examiner, verdict: Boolean) -> Boolean:
    """With the values that the case gives to parameters, and with no absolute value."""
    changes = {}
    for atom in verdict.atoms(sp.Rel):
        try:
            changes[atom] = _compared(exam.given.setting.scalar(atom.lhs - atom.rhs), atom.rel_op)
        except ZeroDivisionError:
            changes[atom] = sp.false
    return verdict.xreplace(changes)


def _compared(quantity: sp.Expr, operator: str) -> Boolean:
    """`quantity operator 0`, with a branch for each sign of what stands between bars."""
    for size in quantity.atoms(sp.Abs):
        inner = size.args[0]
        if inner.free_symbols and inner.is_real:
            above = _compared(inner, ">=") & _compared(quantity.xreplace({size: inner}), operator)
            below = _compared(inner, "<") & _compared(quantity.xreplace({size: -inner}), operator)
            return above | below
    if quantity.free_symbols:
        return relation(quantity, operator)
    return sp.S(Facts().signs(quantity) <= allowed_signs(sp.Rel(quantity, 0, operator, evaluate=False)))


def _is_swept(condition: Boolean, facts: Facts) -> bool:
    """Whether, in one parameter, the condition fails at every root of its quantities and between them."""
    region = sp.And(condition, *facts.relations, evaluate=False)
    quantities = [atom.lhs - atom.rhs for atom in region.atoms(sp.Rel)]
    if len(region.free_symbols) != 1:
        return False
    (name,) = region.free_symbols
    if not name.is_real or not all(x.is_polynomial(name) for x in quantities):
        return False
    polys = [sp.Poly(x, name) for x in quantities]
    if not all(poly.degree() == 1 or poly.domain in (sp.ZZ, sp.QQ) for poly in polys):
        return False
    roots = sorted({sp.S.Zero, *(root for poly in polys for root in _real_roots(poly))}, key=float)
    stops = [roots[0] - 1, *roots, *((low + high) / 2 for low, high in pairwise(roots)), roots[-1] + 1]
    is_in_order = all(Facts().signs(high - low) <= {0, 1} for low, high in pairwise(roots))
    return is_in_order and all(_truth(region, {name: stop}) is False for stop in stops)


def _never_holds(condition: Boolean, facts: Facts) -> bool:
    """True only with a proof."""
    waiting = [(condition, facts)]
    for _ in range(_MOST_BRANCHES):
        if not waiting:
            return True
        condition, facts = waiting.pop()
        condition = condition.xreplace(dict(_settled(condition, facts)))
        if condition is sp.false:
            continue
        if condition is sp.true:
            if facts.are_contradictory():
                continue
            return False
        atom = min(condition.atoms(sp.Rel), key=lambda x: (sp.count_ops(x), str(x)))
        quantity = atom.lhs - atom.rhs
        for sign in facts.signs(quantity):
            truth = sp.S(sign in allowed_signs(atom))
            waiting.append(
                (condition.xreplace({atom: truth}), facts.plus(relation(quantity, _OPERATORS[sign])))
            )
    return False


def _settled(condition: Boolean, facts: Facts) -> Iterator[tuple[sp.Rel, Boolean]]:
    for atom in condition.atoms(sp.Rel):
        try:
            signs = facts.signs(atom.lhs - atom.rhs)
        except ZeroDivisionError:
            signs = frozenset()
        if not signs & allowed_signs(atom):
            yield atom, sp.false
        elif signs <= allowed_signs(atom):
            yield atom, sp.true


def _point_where(condition: Boolean, facts: Facts) -> samples.Point | None:
    """Values that meet the facts and the condition. They are looked for along lines, in exact arithmetic."""
    region = sp.And(condition, *facts.relations, evaluate=False)
    names = sorted(region.free_symbols, key=str)
    quantities = [atom.lhs - atom.rhs for atom in region.atoms(sp.Rel)]
    for moving, fixed in islice(_lines(names, facts), _MOST_LINES):
        for value in _stops([quantity.xreplace(fixed) for quantity in quantities], moving):
            point = {name: fixed.get(name, value) for name in names}
            if all(map(samples.is_declared, point, point.values())) and _truth(region, point):
                return point
    return None


def _lines(names: Sequence[sp.Symbol], facts: Facts) -> Iterator[tuple[sp.Symbol, samples.Point]]:
    """A parameter that moves, and the values of the others."""
    if len(names) == 1:
        yield names[0], {}
        return
    round_points = (dict(zip(names, values)) for values in _round_tuples(len(names)))
    seen = set()
    for point in (*islice(round_points, 40), *samples.points(names, facts.relations)):
        for moving in names:
            fixed = {name: point[name] for name in names if name != moving}
            if (key := tuple(fixed.items())) not in seen:
                seen.add(key)
                yield moving, fixed


def _round_tuples(size: int) -> Iterator[tuple[sp.Expr, ...]]:
    """The simplest first."""
    for count in range(1, len(_ROUND_VALUES) + 1):
        newest = _ROUND_VALUES[count - 1]
        yield from (values for values in product(_ROUND_VALUES[:count], repeat=size) if newest in values)


def _stops(quantities: Sequence[sp.Expr], moving: sp.Symbol) -> list[sp.Expr]:
    """The real zeros and poles of the quantities, with a number in each gap between them."""
    roots = {sp.S.Zero}
    for quantity in quantities:
        if quantity.has(moving) and quantity.is_rational_function(moving):
            for side in sp.fraction(sp.together(quantity)):
                roots.update(_real_roots(sp.Poly(side, moving)))
    # Floats only put the trial values in order.
    ordered = sorted(roots, key=float)
    between = [
        sp.Rational((float(low) + float(high)) / 2).limit_denominator(10**9)
        for low, high in pairwise(ordered)
    ]
    ends = [sp.floor(float(ordered[0])) - 1, sp.ceiling(float(ordered[-1])) + 1]
    return list(dict.fromkeys([*_ROUND_VALUES[:5], *ends, *ordered, *between, *_ROUND_VALUES[5:]]))


def _real_roots(poly: sp.Poly) -> list[sp.Expr]:
    if poly.degree() < 1:
        return []
    if poly.domain.is_QQ or poly.domain.is_ZZ:
        return list(poly.real_roots())
    return [root for root in sp.roots(poly) if root.is_real] if poly.degree() <= 2 else []


def _truth(condition: Boolean, point: samples.Point) -> bool | None:
    """None where a quantity has no real value at the point, or its sign is not found."""
    truths = {}
    with suppress(LimitError, ZeroDivisionError):
        for atom in condition.atoms(sp.Rel):
            value = (atom.lhs - atom.rhs).xreplace(point)
            if value.has(sp.nan, sp.zoo) or len(signs := Facts().signs(value)) != 1:
                return None
            truths[atom] = sp.S(signs <= allowed_signs(atom))
        return bool(condition.xreplace(truths))
    return None
