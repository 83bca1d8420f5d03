"""The region of the parameters in which a problem is being solved."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

import sympy as sp

from symmodes.algebra.cases.boundaries import tidy, ways_to_vanish
from symmodes.algebra.cases.facts import Facts, is_real
from symmodes.algebra.cases.trigonometry import at_extreme
from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.linear.fields import Field
from symmodes.algebra.tower.entry_field import field_of


@dataclass(frozen=True)
class Setting:
    """A region of the parameters. `values` eliminates some of them, and `facts` are about the others.

    A value may also be that of a sine or a cosine, as in a `Way`. `conditions` tell the region from the
    rest of what the user assumed.
    """

    facts: Facts
    values: tuple[tuple[sp.Expr, sp.Expr], ...] = ()
    conditions: tuple[sp.Rel, ...] = ()

    def scalar(self, expr: sp.Expr) -> sp.Expr:
        """An input of the problem, as it is in this region."""
        result = expr
        for fixed, value in self.values:
            if result.free_symbols & fixed.free_symbols:
                result = (
                    result.xreplace({fixed: value}) if fixed.is_Symbol else at_extreme(result, fixed, value)
                )
        if result == expr:
            return expr
        if result.has(sp.nan, sp.zoo):
            raise ZeroDivisionError
        return tidy(result) if result.is_rational_function() and not result.is_Atom else result

    def rows(self, rows: Rows) -> Rows:
        return tuple(tuple(map(self.scalar, row)) for row in rows) if self.values else rows

    def field(self, exprs: Iterable[sp.Expr]) -> Field:
        """The field of these expressions, which `scalar` or `rows` has already been through."""
        return field_of(exprs, self.facts.signs, branching=True)

    def given(self, *relations: sp.Rel) -> Setting:
        new = [r for r in relations if not self.facts.implies(r)]
        return (
            replace(self, facts=self.facts.plus(*new), conditions=(*self.conditions, *new)) if new else self
        )

    def fixing(self, parameter: sp.Expr, value: sp.Expr) -> Setting:
        """Raises ZeroDivisionError where a fact has no meaning at this value."""
        step = Setting(self.facts, ((parameter, value),))
        facts = [
            sp.Rel(step.scalar(r.lhs - r.rhs), 0, r.rel_op, evaluate=False) for r in self.facts.relations
        ]
        signs = Facts().signs(parameter) if is_real(value) else {-1, 0, 1}
        facts += [sp.Rel(value, 0, op, evaluate=False) for sign, op in _EXCLUDED if sign not in signs]
        for wave, end in self.values:
            # What is put in for a parameter of an angle must keep the angle where it was fixed.
            if not wave.is_Symbol and (left := step.scalar(wave - end)) != wave - end:
                facts.append(sp.Eq(left, 0, evaluate=False))
        values = (*((symbol, step.scalar(old)) for symbol, old in self.values), (parameter, value))
        return Setting(Facts(facts), values, (*self.conditions, sp.Eq(parameter, value, evaluate=False)))


def can_be_reached(zero: sp.Expr, facts: Facts) -> bool:
    """Whether the facts allow `zero = 0`. It is False only where each way to solve that contradicts them."""
    ways = ways_to_vanish(zero, facts) if facts.relations and is_real(zero) and zero.free_symbols else None
    if ways is None:
        return True
    for way in ways:
        try:
            region = Setting(facts).given(*way.provided)
            if way.parameter is not None:
                region = region.fixing(way.parameter, way.value)
            signs = [region.facts.signs(region.scalar(other)) for other in way.zeros]
        except ZeroDivisionError:
            continue
        if all(0 in each for each in signs) and not region.facts.are_contradictory():
            return True
    return False


_EXCLUDED = ((-1, ">="), (0, "!="), (1, "<="))
