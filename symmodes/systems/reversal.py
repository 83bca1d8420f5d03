"""The job initial_state: the state at time 0 from a later one, where the motion is reversible."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy as sp

from symmodes.algebra import expressions
from symmodes.algebra.cases import divisors_of
from symmodes.algebra.evaluation import exact_at
from symmodes.algebra.modal_sums import ModalSum
from symmodes.algebra.symbols import Rows, entries_of
from symmodes.errors import InputError
from symmodes.spectral.solution import Given, require
from symmodes.systems.motion import Motion
from symmodes.trace.recorder import text

if TYPE_CHECKING:
    from symmodes.trace.sheet import Sheet
    from symmodes.trace.steps import Text


class InitialState(Motion):
    def __init__(self, given: Given) -> None:
        self.at = given.scalar("at")
        super().__init__(given, sp.S.Zero)
        if given.discrete and self.at != 0 and not self.A.det():
            raise InputError("The motion is not reversible: A is singular.")

    @cached_property
    def rows(self) -> Rows:
        back = sp.Matrix(exact_at(self.spectrum.transition(self.time), -self.at))
        free = sp.Matrix(self.given.rows["x"]) - sp.Matrix(exact_at(self.forced, self.at))
        return tuple((sp.expand(x),) for x in back * free)

    def title(self) -> Text:
        return text("The initial state")

    def divisors(self) -> Iterable[sp.Expr]:
        return divisors_of(entries_of(self.rows))

    def verify(self) -> None:
        self.require_motion(self.forced, self.field.zeros(self.A.height, 1), is_forced=True)

    def derive(self, sheet: Sheet) -> None:
        pass

    def answer(self, sheet: Sheet) -> None:
        sheet.show("x_0", self.rows)

    def data(self) -> Mapping[str, Any]:
        return {"x0": self.rows}
