"""How equilibria, and the conditions on them, are stated."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import permutations

import sympy as sp

from symmodes.algebra.cases.facts import relation
from symmodes.algebra.expr.symbols import Alias, Root
from symmodes.jobs.equilibria.brackets import REACH, bracketed_roots
from symmodes.jobs.equilibria.points import Point
from symmodes.jobs.equilibria.solution import Equilibria
from symmodes.trace.formulas import Name
from symmodes.trace.glossary import approximately
from symmodes.trace.recorder import Phrase, claim, condition, counted, listed, text, times
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Claim, Relation, Text

_TURNED: dict[Relation, Relation] = {">": "<", "≥": "≤"}


def is_shift(expr: sp.Expr) -> bool:
    """Whether it is x − a, so that its root needs no solving."""
    return bool(expr.as_coeff_Add()[1].is_Symbol)


class EquilibriaStatement:
    def __init__(self, sheet: Sheet, solution: Equilibria) -> None:
        self.sheet, self.solution, self.model = sheet, solution, solution.model
        self._names: dict[sp.Expr, Alias] = {}

    def named(self, expr: sp.Expr) -> sp.Expr:
        """With a name for each root that has no formula. The sheet says what it means."""
        roots = sorted(expr.atoms(Root), key=sp.default_sort_key)
        for root in roots:
            self._names.setdefault(root, Alias(f"xi_{len(self._names) + 1}", root))
        return expr.xreplace(self._names) if roots else expr

    def _relation(self, stated: sp.Rel) -> Claim:
        if stated.rel_op != "==" or (
            stated.rhs == 0 and len(stated.lhs.free_symbols) == 1 and is_shift(stated.lhs)
        ):
            stated = relation(stated.lhs - stated.rhs, stated.rel_op)
        return condition(
            sp.Rel(self.named(stated.lhs), self.named(stated.rhs), stated.rel_op, evaluate=False)
        )

    def relations(self, relations: Iterable[sp.Rel]) -> Text:
        """Joined by "and", with two bounds on one symbol as a chain."""
        claims = list(map(self._relation, relations))
        for low, high in permutations(claims, 2):
            if low.sides[0] == high.sides[0] and low.relations[0] in _TURNED and high.relations[0] in "<≤":
                chain = claim(
                    low.sides[1],
                    _TURNED[low.relations[0]],
                    high.sides[0],
                    high.relations[0],
                    high.sides[1],
                    given=True,
                )
                return listed([chain, *(x for x in claims if x is not low and x is not high)])
        return listed(claims)

    def _zero(self, *factors: sp.Expr) -> Claim:
        return claim(times(*sorted(map(self.named, factors), key=sp.count_ops)), 0, given=True)

    def value(self, variable: sp.Symbol, value: sp.Expr, is_rounded: bool = True) -> Claim:
        shown = self.named(value)
        rounded = approximately(value) if is_rounded and not (value / sp.pi).is_Rational else ()
        return claim(Name(variable.name, shown), shown, *rounded)

    def point(self, point: Point, is_rounded: bool = True, with_given: bool = False) -> Text:
        """x = 0, y = 1; for a family, also what is free in it."""
        values = self.solution.shown_values(point)
        if with_given:
            values |= {x: point.values[x] for x in self.model.fixed}
        stated = [self.value(x, value, is_rounded) for x, value in values.items() if x not in point.free]
        mentioned = [x for x in point.free if x in values or any(v.has(x) for v in values.values())]
        mentioned += [x for x in point.free if x not in mentioned and any(c.has(x) for c in point.conditions)]
        ranges = []
        if turns := point.turns(self.solution.calculator):
            ranges.append(
                text("any whole number " if len(turns) == 1 else "any whole numbers ", listed(turns))
            )
        if mentioned and not point.unsolved:
            ranges.append(text("any ", listed(mentioned)))
        parts: list[Phrase] = [listed(stated, ", ")]
        if ranges:
            parts += [", for " if stated else "", listed(ranges)]
        if point.conditions and not point.unsolved:
            parts += [" with " if ranges else ", if ", self.relations(point.conditions)]
        return text(*parts)

    def answer(self) -> None:
        sheet, solution = self.sheet, self.solution
        points = solution.families
        are_single = not any(
            point.conditions or point.turns(solution.calculator) or set(point.free) & set(self.model.states)
            for point in points
        )
        if not points and not solution.open:
            sheet.say("There is no real equilibrium.")
        elif points and solution.open:
            sheet.say("These are equilibria:" if len(points) > 1 else "This is an equilibrium:")
        elif points and are_single:
            verb = "is" if len(points) == 1 else "are"
            sheet.say(f"There {verb} {counted(len(points), 'equilibrium', 'equilibria')}:")
        elif points:
            sheet.say("The equilibria are:")
        if points:
            sheet.add(*map(self.point, points))
        self.state_open()

    def _state_odd_roots(self) -> None:
        """Some take ∛x to be real for a negative x too, and would expect more equilibria."""
        powers = (x for rate in self.model.rates for x in rate.atoms(sp.Pow) if x.exp.is_Rational)
        bases = {x.base for x in powers if x.exp.q % 2 and x.exp.q > 1 and self.solution.calculator.moves(x)}
        known = self.model.limits
        if open_bases := sorted(
            (x for x in bases if -1 in self.solution.calculator.signs(x, known)), key=str
        ):
            self.sheet.say(
                "Fractional powers are taken only where ",
                self.relations(relation(x, ">=") for x in open_bases),
                ". For a real cube root, write sign(x)*abs(x)^(1/3).",
            )  # fmt: skip

    def state_open(self) -> None:
        """What the list may leave out, and what is known of the equilibria that have no formula."""
        sheet, solution = self.sheet, self.solution
        self._state_odd_roots()
        if solution.open:
            further = "further " if solution.points else ""
            sheet.say(
                f"The list cannot be shown to be complete. Any {further}equilibrium solves what follows."
            )
        for point in solution.open:
            equations = listed([*map(self._zero, point.unsolved), *map(self._relation, point.conditions)])
            values = self.point(point)
            sheet.say(equations, text(", with ", values) if values.parts else "", ".")
            unknowns = point.unsolved[0].free_symbols
            is_numeric = len(point.unsolved) == 1 == len(unknowns) and unknowns <= set(point.free)
            if is_numeric and all(x.free_symbols == unknowns for x in point.conditions):
                (unknown,) = unknowns
                if roots := bracketed_roots(point.unsolved[0], unknown, point.conditions):
                    near = listed([text(unknown, " ≈ ", root) for root in roots])
                    sheet.say(
                        "Between ", -REACH, " and ", REACH, ", changes of sign prove roots at ", near, "."
                    )
