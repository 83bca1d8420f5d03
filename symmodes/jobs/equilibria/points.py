"""Equilibria, and families of them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product

import sympy as sp

from symmodes.algebra.cases.conditions import simplified
from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import Root, parameters_of
from symmodes.algebra.linear.polynomials import horner
from symmodes.algebra.zero.decimals import decimal
from symmodes.jobs.equilibria.calculator import Calculator, Values, compared

_MAX_LISTED_TURNS = 40


@dataclass(frozen=True)
class Point:
    """A value for each variable. It is a family if these hold whole numbers, or variables that are free.

    A free variable is its own value. The family's members are those that meet the `conditions`, and at
    which the `unsolved` expressions, for whose roots no formula was found, are zero.
    """

    values: Values
    conditions: tuple[sp.Rel, ...] = ()
    unsolved: tuple[sp.Expr, ...] = ()

    @property
    def free(self) -> list[sp.Symbol]:
        return [variable for variable, value in self.values.items() if value == variable]

    def mentions(self, *symbols: sp.Symbol) -> bool:
        return any(x.has(*symbols) for x in (*self.values.values(), *self.conditions, *self.unsolved))

    def turns(self, calculator: Calculator) -> list[sp.Symbol]:
        """The symbols that stand for any whole number, in the order in which they occur."""
        found = (x for value in self.values.values() for x in sorted(value.free_symbols, key=str))
        return [x for x in dict.fromkeys(found) if x.is_integer and x in calculator.moving]

    def with_values(self, values: Values) -> Point:
        """The member, or the smaller family, with these values of its free symbols."""

        def put(expr: sp.Expr) -> sp.Expr:
            return expr.xreplace(values)

        conditions = (sp.Rel(put(x.lhs), put(x.rhs), x.rel_op, evaluate=False) for x in self.conditions)
        changed = {
            x: sp.expand_mul(put(value)) if value.has(*values) else value for x, value in self.values.items()
        }
        return Point(changed, tuple(conditions), tuple(map(put, self.unsolved)))


def distinct(
    calculator: Calculator, found: Iterable[Point], variables: Sequence[sp.Symbol], names: Sequence[sp.Symbol]
) -> list[Point]:
    """The points in the model's own variables, each once. `names` are for their whole numbers."""
    points: list[Point] = []
    for point in found:
        conditions = tuple(simplified(point.conditions, calculator.facts))
        own = Point({x: point.values[x] for x in variables}, conditions, point.unsolved)
        own = _with_plain_turns(calculator, own)
        points += _within_bounds(calculator, own.with_values(dict(zip(own.turns(calculator), names))))
    kept: list[Point] = []
    for point in points:
        if not any(contains(calculator, other, point) for other in kept):
            kept = [*(other for other in kept if not contains(calculator, point, other)), point]
    if all(balls.is_constant(value) for point in kept for value in point.values.values()):
        kept.sort(key=lambda point: [decimal(value, 15) for value in point.values.values()])
    return kept


def _with_plain_turns(calculator: Calculator, point: Point) -> Point:
    """y = 2πm for y = 2πn − 2πm, where m occurs nowhere else."""
    for turns in point.turns(calculator):
        holders = [value for value in point.values.values() if value.has(turns)]
        if len(holders) > 1 or any(x.has(turns) for x in (*point.conditions, *point.unsolved)):
            continue
        step = holders[0].diff(turns) if holders else sp.S.Zero
        if step.is_number and step != 0:
            shares = ((x, holders[0].diff(x) / step) for x in point.turns(calculator) if x != turns)
            absorbed = sp.Add(*(share * other for other, share in shares if share.is_Integer))
            point = point.with_values({turns: turns * balls.sign(step) - absorbed})
    return point


def _within_bounds(calculator: Calculator, point: Point) -> Iterator[Point]:
    """The members of a family whose conditions leave few values to a whole number; or else the family."""
    for turns in point.turns(calculator):
        lows: list[int] = []
        highs: list[int] = []
        for condition in (x for x in point.conditions if x.rel_op != "!="):
            margin = condition.gts - condition.lts
            slope = margin.diff(turns)
            if margin.free_symbols == {turns} and not slope.free_symbols and slope != 0:
                edge = int(decimal(-margin.xreplace({turns: sp.S.Zero}) / slope, 15))
                (lows if balls.sign(slope) > 0 else highs).append(edge)
        if lows and highs and min(highs) - max(lows) < _MAX_LISTED_TURNS:
            for number in range(max(lows) - 1, min(highs) + 2):
                member = point.with_values({turns: sp.Integer(number)})
                verdicts = [calculator.settle(condition) for condition in member.conditions]
                if not any(verdict is False for verdict in verdicts):
                    left = tuple(verdict for verdict in verdicts if verdict is not True)
                    yield from _within_bounds(calculator, Point(member.values, left, member.unsolved))
            return
    yield point


def contains(calculator: Calculator, family: Point, point: Point) -> bool:
    """Whether every member of `point` is sure to be one of `family`."""
    if family.unsolved or point.unsolved:
        return family == point
    member = family.with_values({x: point.values[x] for x in family.free if x != point.values[x]})
    for turns in family.turns(calculator):
        variable = next((x for x, value in member.values.items() if value.has(turns)), None)
        slope = sp.S.Zero if variable is None else member.values[variable].diff(turns)
        if slope != 0 and not slope.has(turns):
            start = member.values[variable].xreplace({turns: sp.S.Zero})
            number = sp.expand((point.values[variable] - start) / slope)
            member = member.with_values({turns: number}) if number.is_integer else member
    known = point.conditions
    if not all(calculator.vanishes(member.values[x] - value, known) for x, value in point.values.items()):
        return False
    facts = calculator.facts.plus(*known)
    return all(facts.implies(compared(x.lhs - x.rhs, x.rel_op)) for x in member.conditions)


def separations(calculator: Calculator, points: Sequence[Point]) -> Iterator[sp.Expr]:
    """What must not be zero for the single points to be distinct. Families may overlap."""
    single = [point for point in points if not point.turns(calculator)]
    for first, second in combinations(single, 2):
        gaps = [calculator.tidy(_gap(first.values[x], value)) for x, value in second.values.items()]
        apart = [gap for gap in gaps if gap != 0 and not calculator.moves(gap)]
        if apart and all(parameters_of([gap]) and 0 in calculator.signs(gap) for gap in apart):
            yield min(apart, key=lambda gap: (gap.has(Root), sp.count_ops(gap)))


def _gap(a: sp.Expr, b: sp.Expr) -> sp.Expr:
    """Something that is zero if a = b, and that holds no numbered root if that can be helped."""
    if isinstance(a, Root) and isinstance(b, Root) and a.args[1:] == b.args[1:]:
        return a.args[0] - b.args[0]
    for root, other in ((a, b), (b, a)):
        if isinstance(root, Root) and not other.has(Root):
            return horner([*root.args[1:], sp.S.One], other)
    return a - b


def merged(calculator: Calculator, points: Sequence[Point]) -> list[Point]:
    """With families that lie half a period apart as one: 2nπ and π + 2nπ are nπ."""
    for first, second in combinations(points, 2):
        for turns, shift in product(first.turns(calculator), (sp.S.Half, -sp.S.Half)):
            if _is_linear(first, turns) and first.with_values({turns: turns + shift}) == second:
                whole = first.with_values({turns: turns / 2})
                return merged(calculator, [whole if x is first else x for x in points if x is not second])
    return list(points)


def _is_linear(point: Point, turns: sp.Symbol) -> bool:
    return not any(value.diff(turns).has(turns) for value in point.values.values())
