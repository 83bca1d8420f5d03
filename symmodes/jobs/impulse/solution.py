"""The job impulse: the responses H of the state and W of the output to a unit impulse at each input."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy as sp

from symmodes.algebra.modal import expressions
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.jobs.response.inputs import spike
from symmodes.jobs.response.motion import delayed, require_kernel
from symmodes.jobs.response.solution import Forms
from symmodes.jobs.system_solution import SystemSolution
from symmodes.trace.recorder import letter, text

if TYPE_CHECKING:
    from symmodes.trace.sheet import Sheet
    from symmodes.trace.steps import Text


class Impulse(SystemSolution):
    """H = e^{At}B, or A^{k−1}B from step 1 on, and W = CH + Dδ."""

    @cached_property
    def kernel(self) -> ModalSum:
        return self.input_resolvent.modes(self.given.time)

    @cached_property
    def x(self) -> ModalSum:
        return delayed(self.kernel, sp.S.One, gated=True) if self.given.discrete else self.kernel

    @cached_property
    def y(self) -> ModalSum:
        return self.x.after(self.C) + spike(self.D, self.given.time, sp.S.Zero)

    def closed_forms(self) -> Mapping[str, ModalSum]:
        return Forms(self, "xy")

    def title(self) -> Text:
        return text("The impulse response")

    def divisors(self) -> Iterable[sp.Expr]:
        return expressions.divisors(self.x)

    def verify(self) -> None:
        require_kernel(self, self.x)

    def evaluate(self, sheet: Sheet, time: sp.Expr, digits: int) -> None:
        for label, form in self.shown_forms().items():
            sheet.state_value(replace(letter(label, time), brackets=sheet.discrete), form, time, digits)

    def shown_forms(self) -> dict[str, ModalSum]:
        return {"H": self.x, "W": self.y} if self.has_output else {"H": self.x}

    def data(self) -> Mapping[str, Any]:
        return {
            "variable": self.given.time,
            "x": expressions.to_rows(self.x),
            "y": expressions.to_rows(self.y),
        }
