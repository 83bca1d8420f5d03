"""Conditions on the parameters, rewritten as the fewest and plainest relations that say the same."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations

import sympy as sp

from symmodes.algebra.cases.facts import Facts, is_real, relation, split_complex
from symmodes.algebra.expr.symbols import text_of

_MAX_SIZE = 150
"""In operations. Longer conditions are left as they are, as no rewriting would make them plain."""
_MAX_COMPARED = 12
"""More conditions than this are rewritten each on its own, as the work grows with their square."""


def simplified(conditions: Iterable[sp.Rel], facts: Facts) -> list[sp.Rel]:
    """Inequalities that hold at the same points as these, wherever the facts do."""
    kept = [condition for condition in dict.fromkeys(conditions) if condition.free_symbols]
    if sum(map(sp.count_ops, kept)) > _MAX_SIZE:
        return sorted(kept, key=_place)
    if len(kept) > _MAX_COMPARED:
        alone = (plain for condition in kept for plain in _plain(condition, facts))
        return sorted(dict.fromkeys(map(presented, alone)), key=_place)
    # Each is rewritten in the light of the others, the longest first, as the short ones settle its factors.
    for condition in sorted(kept, key=sp.count_ops, reverse=True):
        others = [other for other in kept if other != condition]
        kept = list(dict.fromkeys([*others, *_plain(condition, facts.plus(*others))]))
    kept = facts.independent(sorted(_with_sines(kept), key=sp.count_ops))
    return sorted(map(presented, kept), key=_place)


def _place(condition: sp.Rel) -> tuple[object, ...]:
    names = sorted(symbol.name for symbol in condition.free_symbols)
    return condition.rel_op == "!=", len(names), names, condition.rel_op.startswith("<"), text_of(condition)


def _plain(condition: sp.Rel, facts: Facts) -> list[sp.Rel]:
    quantity, operator = condition.lhs - condition.rhs, condition.rel_op
    defined = nonzero(quantity.as_numer_denom()[1], facts)
    facts = facts.plus(*defined)
    if operator == "!=":
        return [*defined, *nonzero(quantity, facts)]
    if operator in ("<", ">") or not facts.vanishing_factors([quantity]):
        return [*defined, *conditions_for_sign(quantity, operator[0], facts)]
    core = facts.core(quantity)
    is_same = core.free_symbols and not nonzero(quantity, facts.plus(relation(core, "!=")))
    return [*defined, relation(core, operator)] if is_same else [condition]


def nonzero(quantity: sp.Expr, facts: Facts) -> list[sp.Rel]:
    """What it takes, beside the facts, for a quantity not to be zero."""
    found = []
    for factor in facts.vanishing_factors([quantity]):
        if not is_real(factor) and (halves := split_complex(factor)) is not None:
            found += nonzero(halves[0] ** 2 + halves[1] ** 2, facts)
        else:
            found.append(relation(factor, "!="))
    return found


def conditions_for_sign(quantity: sp.Expr, operator: str, facts: Facts) -> list[sp.Rel]:
    """What it takes, beside the facts, for a real quantity to be "<" or ">" zero."""
    if facts.implies(relation(quantity, operator)):
        return []
    side = relation(facts.core(quantity), operator)
    strict = [side] if side.free_symbols or not facts.implies(side) else []
    return [*strict, *nonzero(quantity, facts.plus(*strict))]


def _with_sines(conditions: list[sp.Rel]) -> list[sp.Rel]:
    """cos θ ≠ 1 and cos θ ≠ −1 make sin θ ≠ 0."""
    for cosine in {condition.lhs for condition in conditions if isinstance(condition.lhs, sp.cos)}:
        ends = [relation(cosine - end, "!=") for end in (1, -1)]
        if all(end in conditions for end in ends):
            conditions = [*(c for c in conditions if c not in ends), relation(sp.sin(cosine.args[0]), "!=")]
    return conditions


def presented(condition: sp.Rel) -> sp.Rel:
    """The same relation as a textbook writes it: ζ² < 1, (a − d)² + 4bc > 0, q ≠ 0 for e^q ≠ 1."""
    quantity, operator = condition.lhs - condition.rhs, condition.rel_op
    if quantity.is_Mul and len(sp.Add.make_args(expanded := sp.expand(quantity))) == 2:
        quantity = expanded
    shown = relation(with_square(quantity), operator)
    scale, growth = shown.lhs.as_coeff_Mul()
    if growth.is_Symbol and scale > 0 and shown.rhs.is_number:
        return sp.Rel(growth, shown.rhs / scale, shown.rel_op, evaluate=False)
    if isinstance(growth, sp.exp) and is_real(growth) and shown.rhs.is_Rational and shown.rhs / scale > 0:
        return relation(growth.args[0] - sp.log(shown.rhs / scale), shown.rel_op)
    is_turned = shown.rhs.free_symbols and min(shown.free_symbols, key=str) not in shown.lhs.free_symbols
    return relation(-with_square(quantity), operator) if is_turned and operator in ("==", "!=") else shown


def with_square(quantity: sp.Expr) -> sp.Expr:
    """A sum of four terms, of which three are gathered into a square if they make one."""
    terms = sp.Add.make_args(quantity)
    for three in combinations(terms, 3) if len(terms) == 4 and quantity.is_polynomial() else ():
        a, b, c = three
        if not any(x * x == 4 * y * z for x, y, z in ((a, b, c), (b, a, c), (c, a, b))):
            continue
        number, factors = sp.factor_list(sp.Add(*three))
        if [exponent for _, exponent in factors] == [2]:
            base = factors[0][0]
            first = min(base.free_symbols, key=str)
            is_turned = all(term.could_extract_minus_sign() for term in base.args if term.has(first))
            return quantity - sp.Add(*three) + number * (-base if is_turned else base) ** 2
    return quantity
