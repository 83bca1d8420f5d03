"""The job impulse: the responses H of the state and W of the output to a unit impulse at each input."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property

import sympy as sp

from symmodes.algebra.modal import expressions
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.jobs.response.inputs import spike
from symmodes.jobs.response.motion import delayed, require_kernel
from symmodes.jobs.response.solution import Forms
from symmodes.jobs.solution import require
from symmodes.jobs.system_solution import SystemSolution
from symmodes.trace.recorder import letter, text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Text

_LABELS = {"x": "H", "y": "W"}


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

    def part(self, name: str) -> ModalSum:
        return self.x if name == "x" else self.y

    def closed_forms(self) -> Mapping[str, ModalSum]:
        return Forms(self.part, "xy")

    @property
    def shown(self) -> list[str]:
        """Of x and y, those that are shown. The state of a model with named outputs is only a means."""
        if self.given.ask:
            return [name for name in "xy" if name in self.given.ask]
        if self.given.labels.outputs:
            return ["y"]
        return ["x", "y"] if self.has_output else ["x"]

    def shown_forms(self) -> dict[str, ModalSum]:
        return {_LABELS[name]: self.part(name) for name in self.shown}

    def title(self) -> Text:
        return text("The impulse response")

    def divisors(self) -> Iterable[sp.Expr]:
        return expressions.divisors(self.y if self.given.ask == ("y",) else self.x)

    def verify(self) -> None:
        require_kernel(self, self.x)
        start = (sp.S.One, True) if self.given.discrete else (sp.S.Zero, False)
        require(all((part.origin, part.gated) == start for part in self.x.parts), "the time of the impulse")
        direct = self.y - self.x.after(self.C)
        if self.given.discrete:
            is_pulse = all(
                not part.factor[0] and len(part.terms) == 1 and part.origin == 0 for part in direct.parts
            )
            require(is_pulse and direct.exact_after(0) == self.D, "W = CH + Dδ")
        else:
            pulses = ((sp.S.Zero, self.D),) if self.D else ()
            require(not direct.parts and direct.impulses == pulses, "W = CH + Dδ")

    def evaluate(self, sheet: Sheet, time: sp.Expr, digits: int) -> None:
        for label, form in self.shown_forms().items():
            sheet.state_value(replace(letter(label, time), brackets=sheet.discrete), form, time, digits)

    def data(self) -> Mapping[str, object]:
        forms = {name: expressions.to_rows(self.part(name)) for name in self.given.ask or "xy"}
        return {"variable": self.given.time, **forms}
