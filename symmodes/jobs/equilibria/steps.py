"""The derivation and the answer of a model's equilibria."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import permutations

import sympy as sp

from symmodes.algebra.cases.facts import relation
from symmodes.algebra.expr.symbols import Alias, Root
from symmodes.jobs.equilibria.brackets import REACH, bracketed_roots
from symmodes.jobs.equilibria.moves import Move, Option
from symmodes.jobs.equilibria.points import Point
from symmodes.jobs.equilibria.search import Dead, Fork
from symmodes.jobs.equilibria.solution import Equilibria
from symmodes.trace.formulas import Name
from symmodes.trace.glossary import approximately
from symmodes.trace.recorder import Phrase, claim, condition, counted, listed, text, times
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Claim, Relation, Text

_TURNED: dict[Relation, Relation] = {">": "<", "≥": "≤"}
_MAX_WRITTEN_FORKS = 40
_MAX_WRITTEN_OPERATIONS = 80


def _size(tree: Fork | Dead | Point) -> int:
    return 1 + sum(map(_size, tree.outcomes)) if isinstance(tree, Fork) else 0


class EquilibriaWriter:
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
            stated.rhs == 0 and len(stated.lhs.free_symbols) == 1 and _is_shift(stated.lhs)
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

    def derive(self) -> None:
        self._state_equations()
        tree = self.solution.tree
        with self.sheet.step("Solve them"):
            if _size(tree) > _MAX_WRITTEN_FORKS and not self.sheet.exact:
                self.sheet.say("They split into too many branches to print. Ask for them with --exact.")
            elif isinstance(tree, Point) and not tree.unsolved:
                self.sheet.say("They hold as they stand.")
            else:
                self._follow(tree, "", None)

    def _state_equations(self) -> None:
        sheet, model = self.sheet, self.model
        with sheet.step("The equilibrium equations"):
            rest = "each state equals its next value" if sheet.discrete else "every derivative is zero"
            given = [claim(*pair, given=True) for pair in model.fixed.items()]
            sheet.say(f"At an equilibrium {rest}", text(". With ", listed(given), ",") if given else ":")
            rights = model.states if sheet.discrete else [sp.S.Zero] * len(model.states)
            sides = ([x.xreplace(model.fixed) for x in pair] for pair in zip(model.rates, rights))
            sheet.together(claim(*pair, given=True) for pair in sides)
            if domain := [
                x for x in self.solution.search.domain if not self.solution.calculator.facts.implies(x)
            ]:
                sheet.say("The model is defined where ", self.relations(domain), ".")

    def _follow(self, tree: Fork | Dead | Point, label: str, last: Option | None) -> None:
        """One paragraph for each run of moves that leave no choice. `last` is the option that led here."""
        sentences = [text(f"Branch {label}: ", self._opening(last), ".")] if last else []
        while isinstance(tree, Fork):
            live = [
                (x, y) for x, y in zip(tree.move.options, tree.outcomes) if not _is_unreal(x.conditions, y)
            ]
            follows_on = _follows_on(last, tree.move)
            if not (follows_on and _is_read_off(tree.move)):
                sentences.append(self._sentence(tree, [self._shown(x.shown) for x, _ in live], follows_on))
            if len(live) == 1:
                last, tree = live[0]
                continue
            self.sheet.say(listed(sentences, " ", " "))
            if not all(_needs_no_words(*branch) for branch in live):
                for number, (option, outcome) in enumerate(live, 1):
                    self._follow(outcome, f"{label}.{number}" if label else str(number), option)
            return
        is_said = isinstance(tree, Point) and not tree.unsolved and len(self.solution.shown_values(tree)) == 1
        self.sheet.say(listed(sentences if is_said else [*sentences, self._ending(tree)], " ", " "))

    def _opening(self, option: Option) -> Text:
        for turns, value in option.values.items():
            if value.has(turns):
                return text("put ", value, " for ", turns)
        return self._shown(option.shown)

    def _shown(self, relations: Sequence[sp.Rel]) -> Text:
        if sp.count_ops(list(relations)) > _MAX_WRITTEN_OPERATIONS and not self.sheet.exact:
            return text("long expressions, which --exact prints")
        return self.relations(relations)

    def _sentence(self, fork: Fork, options: list[Text], follows_on: bool) -> Text:
        move = fork.move
        either = listed(options, ", or ", ", or ") if len(options) > 2 else listed(options, " or ")
        used = listed([self._zero(*factors) for factors in move.used])
        if move.reason in ("solves", "rewrites"):
            used = listed(list(map(self._zero, fork.sources)))
        if sp.count_ops([*move.used, *fork.sources]) > _MAX_WRITTEN_OPERATIONS and not self.sheet.exact:
            used = text("the next equation")
        if not options:
            return text("But ", used, " has no real solution.")
        if move.reason == "signs":
            return text("Take the signs apart: ", either, ".")
        if move.reason == "cycles":
            turns = move.options[0].shown[0].lhs
            return text(
                "The signs repeat, so split ", turns, f" by its remainder on division by {len(options)}."
            )
        if move.reason == "names":
            circle = ", whose squares add up to 1" if move.angle else ", which is not negative"
            return text("Put ", either, circle, ".")
        if move.reason == "eliminates":
            return text("Eliminating the unknowns in turn, by a Gröbner basis, gives ", either, ".")
        if move.reason == "rewrites":
            return text("Write ", used, " as ", either, ".")
        if move.reason == "monotonic":
            return text("The left side of ", used, " is monotonic, so ", either, " is its only root.")
        if move.reason == "obvious":
            return text("One root of ", used, " is ", options[0], ".")
        if not move.used or follows_on:
            return text("So ", either, ".")
        if _is_read_off(move) and fork.sources[0].is_Symbol:
            return text("One equation is ", either, ".")
        return text("From ", used, ", ", either, ".")

    def _ending(self, end: Dead | Point) -> Text:
        if isinstance(end, Point) and end.unsolved:
            return text(
                "We know no formula for the roots of ", listed(list(map(self._zero, end.unsolved))), "."
            )
        if isinstance(end, Point):
            values = {x: end.values[x] for x in self.model.variables}
            values |= {x: sp.expand_mul(value) for x, value in values.items() if value.has(sp.pi)}
            return text("This gives ", self.point(Point(values, end.conditions), is_rounded=False), ".")
        if end.is_repeat:
            return text("An earlier branch has found this already.")
        if end.broken is None:
            return text("The model is not defined there.")
        return text("But ", self._relation(end.broken), " cannot hold, so there is no equilibrium here.")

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

    def state_open(self) -> None:
        """What is known of the equilibria for which no formula was found."""
        sheet, solution = self.sheet, self.solution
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


def _is_shift(expr: sp.Expr) -> bool:
    """Whether it is x − a, so that its root needs no solving."""
    return bool(expr.as_coeff_Add()[1].is_Symbol)


def _is_read_off(move: Move) -> bool:
    return move.reason == "solves" and len(move.used) == 1 and _is_shift(move.used[0][0])


def _follows_on(last: Option | None, move: Move) -> bool:
    """Whether a move solves the very equation that has just been stated."""
    if last is None or move.reason != "solves" or not move.used or len(last.shown) > 1:
        return False
    return any(zero in (move.used[0][0], -move.used[0][0]) for zero in last.zeros)


def _needs_no_words(option: Option, outcome: Fork | Dead | Point) -> bool:
    """Whether an option is the last thing to be found on its branch."""
    if isinstance(outcome, Fork) and _follows_on(option, outcome.move) and _is_read_off(outcome.move):
        outcome = outcome.outcomes[0]
    return isinstance(outcome, Point) and not outcome.unsolved


def _is_unreal(conditions: Sequence[sp.Rel], outcome: Fork | Dead | Point) -> bool:
    """Whether an option was no real solution in the first place."""
    return isinstance(outcome, Dead) and outcome.broken in (x for x in conditions if x.rel_op != "!=")
