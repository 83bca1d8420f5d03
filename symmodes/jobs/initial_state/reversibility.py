"""Whether a later state determines the initial one, and which initial states are left where it does not."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property

import sympy as sp
from sympy.logic.boolalg import Boolean

from symmodes.algebra.cases.facts import relation
from symmodes.algebra.cases.given import Given
from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.evaluation import MAX_EXACT_STEPS, exact_at
from symmodes.jobs.response.motion import Motion
from symmodes.jobs.response.states import Solutions, solutions_of, state_solutions
from symmodes.jobs.solution import require
from symmodes.trace.defined import Evaluated
from symmodes.trace.formulas import Apply, Blocks, Exponential, Formula, Name, Power
from symmodes.trace.recorder import claim, condition, counted, grid, letter, listed, minus, text, times
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Text

_MAX_SPELT_ORDER = 6


def _spelt(column: Matrix) -> str:
    return "[" + "; ".join(str(x).replace("**", "^") for x in entries_of(column.to_rows())) + "]"


class Reversibility(Motion):
    """The transition matrix is invertible in continuous time, and in discrete time where A is."""

    def __init__(self, given: Given) -> None:
        super().__init__(given, sp.S.Zero)
        self.at = given.scalar("at")

    @property
    def is_stepwise(self) -> bool:
        """Whether the later time is a known, modest number of steps away."""
        return bool(self.given.discrete and self.at.is_Integer and 0 <= self.at <= MAX_EXACT_STEPS)

    @cached_property
    def is_singular(self) -> bool:
        return self.given.discrete and not self.A.det()

    @cached_property
    def reversible(self) -> Boolean:
        if self.is_singular:
            return sp.false
        determinant = [self.field.to_sympy(self.A.det())] if self.given.discrete else []
        return sp.And(*(relation(x, "!=") for x in self.given.setting.facts.vanishing_factors(determinant)))

    @property
    def has_origins(self) -> bool:
        """Whether the initial states that a singular A takes to x can be listed."""
        is_known = self.is_stepwise and not (self.input.rest or self.field.parameters)
        return self.is_singular and "x" in self.given.rows and is_known

    @cached_property
    def power(self) -> Matrix:
        return self.spectrum.transition(self.time).exact_after(int(self.at))

    @cached_property
    def forced_then(self) -> Matrix:
        return self.field.convert_rows(exact_at(self.forced, self.at))

    @cached_property
    def origins(self) -> Solutions | None:
        return solutions_of(self.power, self.field.convert_rows(self.given.rows["x"]) - self.forced_then)

    def ambiguity(self) -> str:
        """Which initial states, if any, a singular A takes to x."""
        if not self.has_origins:
            return "Initial states that differ by a vector of its kernel lead to the same state."
        if self.origins is None:
            return f"No initial state at all leads to this x at step {self.at}."
        one, freedom = self.origins.particular, self.origins.freedom
        if freedom.width == self.A.height:
            return f"Every initial state leads to this x at step {self.at}, so it cannot be recovered."
        if self.A.height > _MAX_SPELT_ORDER:
            return f"The initial states that lead to this x have {counted(freedom.width, 'free direction')}."
        directions = " and ".join(map(_spelt, freedom.columns()))
        what = "multiple" if freedom.width == 1 else "combination"
        return f"x0 = {_spelt(one)} leads to this x, and so does that plus any {what} of {directions}."

    def title(self) -> Text:
        return text("Reversibility")

    def number_roots(self, sheet: Sheet) -> None:
        """The working needs no eigenvalues."""

    def divisors(self) -> Iterable[sp.Expr]:
        return ()

    def verify(self) -> None:
        if self.given.discrete:
            is_deficient = self.A.rank() < self.A.height
            require(is_deficient == (self.reversible is sp.false), "the rank of A")
        if self.has_origins and self.origins is not None:
            state, freedom = self.origins.particular, self.origins.freedom
            for _ in range(int(self.at)):
                state, freedom = self.A @ state, self.A @ freedom if freedom.width else freedom
            is_reached = state + self.forced_then == self.matrix("x")
            require(is_reached and not freedom, "the later state")

    def data(self) -> Mapping[str, object]:
        data: dict[str, object] = {
            "reversible": bool(self.reversible) if self.reversible.is_Atom else self.reversible
        }
        if self.has_origins and self.origins is not None:
            data |= {"x0": self.origins.particular.to_rows(), "freedom": self.origins.freedom.to_rows()}
        return data


def explain_reversibility(sheet: Sheet, solution: Motion) -> None:
    """The test, as far as the determinant."""
    A = solution.names["A"]
    if sheet.discrete:
        sheet.say(
            "A later state determines the initial one exactly when ", Power(letter("A"), sheet.time),
            " is invertible, that is, when ", A, " is.",
        )  # fmt: skip
        sheet.claim(Apply("det", A), *sheet.numbers(((sheet.field.to_sympy(solution.A.det()),),)))
    else:
        forth, back = (Exponential(times(sign, letter("A"), sheet.time)) for sign in (1, -1))
        sheet.say(
            "In continuous time the motion can always be reversed, as ", forth, " has the inverse ", back, "."
        )


def derive_reversibility(sheet: Sheet, solution: Reversibility) -> None:
    with sheet.step("Is the transition matrix invertible?"):
        explain_reversibility(sheet, solution)
    if not solution.has_origins or solution.A.height > LARGE:
        return
    at, power = solution.at, Power(solution.names["A"], int(solution.at))
    later = Name("x", grid(solution.given.rows["x"]), at, True)
    with sheet.step("The initial states that lead to ", later):
        sheet.claim(power, *sheet.numbers(solution.power))
        free: Formula = later
        if solution.input:
            forced = Name("x_forced", Evaluated(letter("x"), solution.forced, at), at, True)
            sheet.say(
                "From rest the input leads to ", claim(forced, *sheet.numbers(solution.forced_then)), "."
            )
            free = minus(later, forced)
        unknown = replace(letter("x", sp.S.Zero), brackets=True)
        equation = claim(times(power, unknown), free, given=True)
        if solution.origins is None:
            ranks = (Apply("rank", x) for x in (Blocks(((power, free),)), power))
            sheet.say(
                "The equation ", equation, " has no solution, as ", claim(next(ranks), ">", next(ranks)), "."
            )
        else:
            rank = claim(Apply("rank", power), solution.A.height - solution.origins.freedom.width)
            free_count = counted(solution.origins.freedom.width, "direction")
            sheet.say("As ", rank, ", the equation ", equation, f" leaves {free_count} free.")


def state_reversibility(sheet: Sheet, solution: Reversibility) -> None:
    verdict = solution.reversible
    if verdict is sp.true:
        sheet.say("The system is reversible.")
    elif verdict is not sp.false:
        conditions = listed([condition(x) for x in sp.And.make_args(verdict)])
        sheet.say("The system is reversible exactly when ", conditions, ".")
    elif (
        not solution.has_origins
        or solution.origins is None
        or solution.origins.freedom.width == solution.A.height
    ):
        sheet.say("The system is not reversible: ", letter("A"), " is singular. ", solution.ambiguity())
    else:
        sheet.say("The system is not reversible: ", letter("A"), " is singular. One initial state is")
        state_solutions(sheet, solution.origins, f"which is lost within {counted(int(solution.at), 'step')}")
