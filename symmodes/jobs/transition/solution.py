"""The jobs expm and power."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy as sp

from symmodes.algebra.cases.given import Given
from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.modal import expressions
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.jobs.solution import MAX_RECHECKED_ORDER, MatrixSolution, require
from symmodes.jobs.transition.choice import choose_method
from symmodes.spectral.spectrum import Spectrum
from symmodes.trace.defined import Transition
from symmodes.trace.recorder import letter, text
from symmodes.trace.sheet import LARGE, Sheet

if TYPE_CHECKING:
    from symmodes.jobs.transition.method import Method
    from symmodes.trace.steps import Text


def obeys_transition_law(spectrum: Spectrum, form: ModalSum) -> bool:
    """X′ = AX or X[k + 1] = AX[k], from X = I."""
    starts_right = form.exact_after(0) == spectrum.field.identity(spectrum.order)
    return starts_right and not form.advanced() - form.after(spectrum.matrix)


class TransitionMatrix(MatrixSolution):
    """The answer comes from the residues of the resolvent. The derivation finds it again by its method."""

    def __init__(self, given: Given) -> None:
        super().__init__(given)
        self._method_name = given.options.get("method", "auto")
        if self._method_name == "series":
            choose_method(self.spectrum, given.time, "series")

    @cached_property
    def form(self) -> ModalSum:
        return self.spectrum.transition(self.given.time)

    @cached_property
    def rows(self) -> Rows:
        return expressions.to_rows(self.form)

    @cached_property
    def _method(self) -> Method:
        return choose_method(self.spectrum, self.given.time, self._method_name)

    @cached_property
    def _goal(self) -> Transition:
        from symmodes.jobs.working.eigenvalues import matrix_name

        return Transition(matrix_name(self.spectrum), self.rows, self.given.time)

    def title(self) -> Text:
        name = Transition(letter("A"), (), self.given.time).notation()
        return text("The matrix power " if self.given.discrete else "The matrix exponential ", name)

    def divisors(self) -> Iterable[sp.Expr]:
        return expressions.divisors(self.form)

    def verify(self) -> None:
        law = "A^(k+1) = A·A^k, A^0 = I" if self.given.discrete else "X′ = AX, X(0) = I"
        require(obeys_transition_law(self.spectrum, self.form), law)
        if self.spectrum.order <= MAX_RECHECKED_ORDER:
            from symmodes.trace.check.values import Valuer

            self.given.setting.facts.check_by_sides(lambda facts: Valuer(facts.signs)(self._goal))

    def derive(self, sheet: Sheet) -> None:
        from symmodes.jobs.working.summaries import summarise_transition

        if self.spectrum.order > LARGE:
            summarise_transition(sheet, self.spectrum)
        else:
            self._method.record(sheet, self._goal)

    def answer(self, sheet: Sheet) -> None:
        from symmodes.jobs.working.summaries import describe_modes

        if self.spectrum.order <= LARGE:
            sheet.claim(self._goal, *sheet.closed(self._method.result, both=True))
        elif sheet.exact:
            sheet.claim(self._goal, sheet.formula(self.form))
        else:
            describe_modes(sheet, self.title().parts[-1], (self.spectrum.order,) * 2, self.spectrum.minimal)

    def evaluate(self, sheet: Sheet, time: sp.Expr, digits: int) -> None:
        name = Transition(letter("A"), (), self.given.time, time).notation()
        sheet.state_value(name, self.form, time, digits)

    def closed_forms(self) -> Mapping[str, ModalSum]:
        return {"value": self.form}

    def data(self) -> Mapping[str, Any]:
        return {"variable": self.given.time, "value": self.rows}
