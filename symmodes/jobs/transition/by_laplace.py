"""e^{At} = ℒ⁻¹{(sI − A)⁻¹} and A^k = 𝒵⁻¹{z(zI − A)⁻¹}."""

from __future__ import annotations

from functools import cached_property

from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.jobs.transition.method import Method
from symmodes.jobs.working.eigenvalues import (
    derive_eigenvalues,
    pencil,
    poles_of,
    state_polar,
)
from symmodes.jobs.working.partial_fractions import Fractions
from symmodes.jobs.working.resolvent import derive_resolvent, in_lowest_terms
from symmodes.trace.defined import Inverted
from symmodes.trace.formulas import Formula, Power
from symmodes.trace.recorder import times
from symmodes.trace.sheet import Sheet


class ByLaplace(Method):
    @cached_property
    def result(self) -> ModalSum:
        return in_lowest_terms(self.spectrum.resolvent(factors=self.spectrum.factors)).modes(self.time)

    def record(self, sheet: Sheet, goal: Formula) -> None:
        sheet.use_frequency()
        spectrum, s = self.spectrum, sheet.frequency
        resolvent = Power(pencil(spectrum, s), -1)
        derive_eigenvalues(sheet, spectrum)
        fractions = Fractions(sheet, derive_resolvent(sheet, spectrum), self.result)
        with sheet.step("Partial fractions"):
            sheet.claim(resolvent, fractions.expansion())
            fractions.record_coefficients()
        with sheet.step("Inverse transform"):
            if sheet.discrete:
                state_polar(sheet, (pole for _, pole in poles_of(sheet, spectrum)))
                sheet.say("Multiply by ", s, ", and use the table:")
            else:
                sheet.say("From the table:")
            sheet.together(fractions.table())
            transform = times(s, resolvent) if sheet.discrete else resolvent
            sheet.claim(goal, Inverted(transform, fractions.inverse(), self.time, s), fractions.inverse())
