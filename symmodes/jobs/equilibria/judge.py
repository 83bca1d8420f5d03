"""Judges a list of equilibria: every point must be one, and none may be missing."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import product

import sympy as sp

from symmodes.algebra.cases.signs import allowed_signs
from symmodes.errors import LimitError
from symmodes.jobs.equilibria.calculator import Values, compared, is_undefined
from symmodes.jobs.equilibria.points import Point
from symmodes.jobs.equilibria.reading import CONDITIONS, read_points
from symmodes.jobs.equilibria.solution import Equilibria
from symmodes.marking import samples
from symmodes.marking.examiner import Examiner
from symmodes.marking.judges import Judges, Submission
from symmodes.marking.verdict import Fault
from symmodes.marking.wording import inline_text

_TRIED_TURNS = 3
_SOUGHT_TURNS = 12
_TRIED_POINTS = 4
_MAX_WHOLE_NUMBERS = 3


class PointsJudge:
    """A family is tried at several of its members, on either side."""

    def __init__(self, exam: Examiner, solution: Equilibria, given: Sequence[Mapping[str, sp.Expr]]) -> None:
        self.exam, self.solution, self.calculator = exam, solution, solution.calculator
        self.given = list(map(self._point, given))

    def _point(self, stated: Mapping[str, sp.Expr]) -> Point:
        """A state that is left out is free, and so is an input that only occurs in the values."""
        model = self.solution.model
        values = {x: stated[x.name] for x in model.variables if x.name in stated}
        used = [x for x in model.inputs if any(value.has(x) for value in values.values())]
        conditions = tuple(compared(*condition) for condition in stated[CONDITIONS])
        return Point({x: x for x in (*model.states, *used)} | values, conditions)

    def _letters(self, values: Values) -> tuple[list[sp.Symbol], list[sp.Symbol]]:
        """Those that are a variable or a variable's whole value are real, and the others whole numbers."""
        letters = sorted(
            {x for value in values.values() for x in value.free_symbols if _is_open(x, self.exam)}, key=str
        )
        real = [x for x in letters if x in self.solution.model.variables or x in values.values()]
        return real, [x for x in letters if x not in real]

    def _members(self, point: Point) -> list[dict[sp.Expr, sp.Expr]]:
        """Some real members of a family, or the point itself."""
        real, whole = self._letters(point.values)
        if len(whole) > _MAX_WHOLE_NUMBERS:
            raise LimitError(f"A family with more than {_MAX_WHOLE_NUMBERS} whole numbers cannot be judged.")
        ranges = [x for x in point.conditions if x.free_symbols <= set(real)]
        choices = samples.points(real, ranges)[:_TRIED_POINTS] if real else [{}]
        members = (
            point.with_values({**chosen, **turns})
            for chosen in choices
            for turns in _turns(whole, _TRIED_TURNS)
        )
        return [dict(member.values) for member in members if self._is_real(member) and self._meets(member)]

    def _is_real(self, member: Point) -> bool:
        values = member.values.values()
        return not any(is_undefined(x) or x.has(sp.I) or self.exam.is_complex(x) for x in values)

    def _meets(self, member: Point) -> bool:
        signs = self.calculator.facts.signs
        return all(signs(x.lhs - x.rhs) & allowed_signs(x) for x in member.conditions)

    def _holds(self, family: Point, member: Values) -> bool:
        real, whole = self._letters(family.values)
        holders = {value: variable for variable, value in family.values.items() if value in real}
        holders |= {letter: letter for letter in real if letter in member}
        chosen = {letter: member.get(variable, letter) for letter, variable in holders.items()}
        for turns in _turns(whole, _SOUGHT_TURNS):
            candidate = family.with_values({**chosen, **turns})
            gaps = [value - member[x] for x, value in candidate.values.items() if x in member]
            if self.exam.vanish(gaps) and self._meets(candidate):
                return True
        return False

    def is_among(self, point: Point, family: Point) -> bool:
        return all(self._holds(family, member) for member in self._members(point))

    def _text(self, member: Values) -> str:
        shown = (x for x in member if x not in self.solution.model.fixed or x in self.solution.model.states)
        return ", ".join(f"{inline_text(x)} = {inline_text(member[x])}" for x in shown)

    def stray(self) -> Fault | None:
        model = self.solution.model
        for number, family in enumerate(self.given, 1):
            ours = self.solution.points
            if not family.conditions and not set(family.free) & set(model.states):
                # A formula in the inputs need not say for which of them it holds.
                ours = [_for_any_input(point, model.inputs) for point in ours]
            for member in self._members(family):
                if not any(self._holds(point, member) for point in ours):
                    if self.solution.open:
                        raise LimitError(
                            "Not every equilibrium of this model is known, so the list cannot be judged."
                        )
                    return Fault(
                        f"{self._text(member)} is not an equilibrium.",
                        f"Put point {number} into the equations.",
                    )
        return None

    def missing(self) -> Fault | None:
        for point in self.solution.points:
            if not (members := self._members(point)):
                raise LimitError("No member of a family of equilibria was found to try the answer on.")
            for member in members:
                if not any(self._holds(family, member) for family in self.given):
                    return Fault(
                        f"An equilibrium is missing: {self._text(member)}.", "There are more equilibria."
                    )
        if self.solution.open:
            raise LimitError("These are equilibria, but the list cannot be shown to be complete.")
        return None


def _turns(letters: Sequence[sp.Symbol], reach: int) -> Iterator[dict[sp.Expr, sp.Expr]]:
    """Values for whole numbers, the smallest first. Several of them each range less far."""
    most = reach // max(len(letters), 1)
    for numbers in sorted(
        product(range(-most, most + 1), repeat=len(letters)), key=lambda x: sum(map(abs, x))
    ):
        yield dict(zip(letters, map(sp.Integer, numbers)))


def _for_any_input(point: Point, inputs: Sequence[sp.Symbol]) -> Point:
    return Point(point.values, tuple(x for x in point.conditions if not x.has(*inputs)))


def _is_open(symbol: sp.Basic, exam: Examiner) -> bool:
    return type(symbol) is sp.Symbol and symbol not in exam.parameters


def _judge(submission: Submission[Equilibria], name: str) -> Fault | None:
    judge = PointsJudge(submission.exam, submission.solution, submission.answer[name])
    return judge.stray() or judge.missing()


JUDGES = Judges(_judge, readers={"points": read_points})
