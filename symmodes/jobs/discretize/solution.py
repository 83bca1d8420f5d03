"""The job discretize: the exact model of a system whose input is held between samples."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING

import sympy as sp
from flint import acb

from symmodes.algebra.cases.given import Given
from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr.symbols import Rows, entries_of, parameters_of
from symmodes.algebra.linear.fields import Undecided
from symmodes.algebra.modal import expressions
from symmodes.algebra.modal.evaluation import exact_at
from symmodes.algebra.modal.modal_sums import ModalSum, Ratio
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.modal.numbers import folded
from symmodes.errors import InputError
from symmodes.jobs.discretize.reference import PRECISION, Reference, agree
from symmodes.jobs.solution import Produced, require
from symmodes.jobs.system_solution import SystemSolution
from symmodes.jobs.transition.solution import obeys_transition_law
from symmodes.reading.problem import completed
from symmodes.trace.recorder import text

if TYPE_CHECKING:
    from symmodes.trace.steps import Text


def _is_sum_of_numbers(entry: sp.Expr) -> bool:
    return entry.has(sp.RootSum) and not parameters_of([entry])


class Sampling(SystemSolution):
    def __init__(self, given: Given) -> None:
        self.period = given.scalar("T")
        # A period in the field would take a rational A off FLINT. It is there only to keep its name apart.
        is_apart = expressions.bound_symbol(frozenset()).name not in {
            x.name for x in self.period.free_symbols
        }
        is_rational = all(x.is_Rational for name in "AB" for x in entries_of(given.rows.get(name, ())))
        super().__init__(given, () if is_apart and is_rational else self.period.free_symbols)
        signs = given.setting.facts.signs(self.period)
        if 1 not in signs:
            raise InputError(f"The period T must be positive, found {self.period}.")
        if signs != {1}:
            raise Undecided(self.period)

    @cached_property
    def transition(self) -> ModalSum:
        return self.spectrum.transition(self.given.time)

    @cached_property
    def held(self) -> ModalSum:
        """The integral of e^{At}B from 0, whose transform is (sI − A)⁻¹B/s. It needs no A⁻¹."""
        step = Ratio((self.field.identity(self.B.width),), [(self.field.poly([0, 1]), 1)])
        return (self.input_resolvent @ step).modes(self.given.time)

    @cached_property
    def system_rows(self) -> dict[str, Rows]:
        # Nested roots inside cosines would keep the next job busy for minutes. Sums over roots it refuses.
        rows, naming = completed(self.given.rows), Naming(self.field, with_formulas=False)
        held = exact_at(self.held, self.period, naming) if self.B else rows["B"]
        return rows | {"A": exact_at(self.transition, self.period, naming), "B": held}

    @cached_property
    @balls.sharing_roots()
    def folded_rows(self) -> dict[str, Rows]:
        """For further work, in which a sum over roots shows as its digits."""
        return {
            name: tuple(tuple(folded(x) if _is_sum_of_numbers(x) else x for x in row) for row in rows)
            for name, rows in self.system_rows.items()
        }

    def title(self) -> Text:
        return text("Sampling with a zero-order hold")

    def divisors(self) -> Iterable[sp.Expr]:
        forms = {"A": self.transition, "B": self.held}
        wanted = [form for name, form in forms.items() if name in self.given.ask or not self.given.ask]
        return [divisor for form in wanted for divisor in expressions.divisors(form)]

    def verify_hold(self) -> None:
        slope = self.held.advanced() - self.transition.before(self.B)
        require(not slope and not self.held.exact_after(0), "B_d = ∫ e^(At) B dt")

    def verify(self) -> None:
        require(obeys_transition_law(self.spectrum, self.transition), "X′ = AX, X(0) = I")
        self.verify_hold()
        rows, matrices = self.system_rows, (self.A, self.B, self.C, self.D)
        require(self.field.convert_rows(rows["C"]) == self.C, "C_d = C")
        require(self.field.convert_rows(rows["D"]) == self.D, "D_d = D")
        letters = parameters_of(entries_of(*(matrix.to_rows() for matrix in matrices)))
        if not letters and (self.period.is_Symbol or balls.is_constant(self.period)):
            self._verify_values()

    @balls.sharing_roots()
    def _verify_values(self) -> None:
        """The matrices as users get them, against the series. A letter for the period is given a value."""
        period = sp.S.One if self.period.is_Symbol else self.period
        with working_precision(PRECISION):
            reference = Reference(self, period)
            evaluate = balls.Evaluator({self.period: acb(1)} if self.period.is_Symbol else None)
            for name, truth, law in (("A", reference.A, "e^(AT)"), ("B", reference.B, "∫ e^(At) B dt")):
                require(
                    agree(list(map(evaluate, entries_of(self.system_rows[name]))), truth), f"{name}_d = {law}"
                )

    def produced(self) -> Produced | None:
        """None where B_d or A_d was left out, since the cases then do not say where it holds."""
        if self.field.parameters and self.given.ask and not {"A", "B"} <= set(self.given.ask):
            return None
        rows = {name: self.folded_rows[name] for name in "ABCD" if name in self.given.rows}
        continuous = {name: self.given.rows[name] for name in rows}
        return Produced(rows, True, self.given.labels, self.period, continuous)

    def data(self) -> Mapping[str, object]:
        asked = {name: rows for name, rows in self.system_rows.items() if name in self.given.ask}
        return {"T": self.period, "system": asked or self.system_rows}
