"""The derivation of a model's equilibria."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from symmodes.jobs.equilibria.answer import EquilibriaStatement, is_shift
from symmodes.jobs.equilibria.moves import Move, Option
from symmodes.jobs.equilibria.points import Point
from symmodes.jobs.equilibria.search import Dead, Fork
from symmodes.trace.recorder import claim, listed, text
from symmodes.trace.steps import Text

_MAX_WRITTEN_FORKS = 40
_MAX_WRITTEN_OPERATIONS = 80


def _size(tree: Fork | Dead | Point) -> int:
    return 1 + sum(map(_size, tree.outcomes)) if isinstance(tree, Fork) else 0


class EquilibriaWriter(EquilibriaStatement):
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
            needs_no_words = all(_needs_no_words(*branch) for branch in live)
            if needs_no_words and label and len(self.model.variables) > 1:
                sentences += [self._ending(_end_of(outcome)) for _, outcome in live]
            self.sheet.say(listed(sentences, " ", " "))
            if not needs_no_words:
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


def _is_read_off(move: Move) -> bool:
    return move.reason == "solves" and len(move.used) == 1 and is_shift(move.used[0][0])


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


def _end_of(outcome: Fork | Dead | Point) -> Dead | Point:
    """Of a branch that leaves no more choice."""
    return _end_of(outcome.outcomes[0]) if isinstance(outcome, Fork) else outcome


def _is_unreal(conditions: Sequence[sp.Rel], outcome: Fork | Dead | Point) -> bool:
    """Whether an option was no real solution in the first place."""
    return isinstance(outcome, Dead) and outcome.broken in (x for x in conditions if x.rel_op != "!=")
