"""e^{At} for A = αI + ωR, where R² = −I turns the series into those of the cosine and the sine."""

from __future__ import annotations

from functools import cached_property

import sympy as sp

from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.jobs.transition.method import Method
from symmodes.jobs.working.eigenvalues import matrix_name
from symmodes.jobs.working.letters import free_letter
from symmodes.trace.defined import Transition
from symmodes.trace.formulas import Formula, Identity, Power
from symmodes.trace.recorder import claim, named, plus, times
from symmodes.trace.sheet import Sheet


class ByRotation(Method):
    @cached_property
    def result(self) -> ModalSum:
        return self.spectrum.transition(self.time)

    def record(self, sheet: Sheet, goal: Formula) -> None:
        field, identity = self.spectrum.field, Identity(2)
        rate, frequency = map(field.to_sympy, self.spectrum.matrix.rows[0])
        side = -1 if frequency.could_extract_minus_sign() else 1
        frequency *= side
        turn = named(free_letter(sheet, "W", "R"), field.matrix([[0, side], [-side, 0]]))
        cosine, sine = sp.cos(frequency * self.time), sp.sin(frequency * self.time)
        rotation = plus(times(cosine, identity), times(sine, turn))
        spin = times(frequency, turn)
        with sheet.step("Split off a rotation"):
            parts = plus(times(rate, identity), spin) if rate != 0 else spin
            sheet.together([claim(matrix_name(self.spectrum), parts), claim(turn, turn.value)])
            sheet.say(
                "As ", claim(Power(turn, 2), times(-1, identity)), ", the even terms of the series add up ",
                "to a cosine times ", identity, ", and the odd terms to a sine times ", turn, ":",
            )  # fmt: skip
            if rate == 0:
                sheet.claim(goal, rotation)
                return
            sheet.claim(
                Transition(spin, ((cosine, side * sine), (-side * sine, cosine)), self.time), rotation
            )
            sheet.say("The two parts commute, so their exponentials multiply:")
            sheet.claim(goal, times(sp.exp(rate * self.time), rotation))
