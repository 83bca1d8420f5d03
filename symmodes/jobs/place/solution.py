"""The job place: the state feedback u = −Kx, and the closed loop."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property

from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.linear.matrices import Matrix
from symmodes.errors import InputError
from symmodes.jobs.deciding.rank_test import OF_INPUT
from symmodes.jobs.designing.solution import GainSolution
from symmodes.jobs.solution import Produced, require
from symmodes.spectral.reach import Reach
from symmodes.trace.recorder import counted, text
from symmodes.trace.steps import Text


class Placement(GainSolution):
    words = OF_INPUT
    label = "K"

    def _pair(self) -> Reach:
        order, count = self.A.height, self.wanted.degree()
        if count != order:
            raise InputError(
                f"The system has {counted(order, 'state')}, so it needs {counted(order, 'pole')}, and "
                f"{counted(count, 'is', 'are')} given. List a repeated pole as often as it occurs."
            )
        return Reach(self.A, self.B)

    @cached_property
    def closed_loop(self) -> dict[str, Matrix]:
        """Under u = −Kx + v, from v to y."""
        return {"A": self.A - self.B @ self.gain, "B": self.B, "C": self.C - self.D @ self.gain, "D": self.D}

    @cached_property
    def system_rows(self) -> dict[str, Rows]:
        kept = {"A", "B", *self.given.rows, *(["C"] if self.D else [])}
        return {name: matrix.to_rows() for name, matrix in self.closed_loop.items() if name in kept}

    def title(self) -> Text:
        return text("Pole placement")

    def verify(self) -> None:
        super().verify()
        closed = self.closed_loop
        opened = closed["A"].above(closed["C"]) + closed["B"].above(closed["D"]) @ self.gain
        require(opened == self.A.above(self.C), "the equations of the closed loop")

    def produced(self) -> Produced:
        given = self.given
        return Produced(self.system_rows, given.discrete, given.labels, given.period)

    def data(self) -> Mapping[str, object]:
        return {"K": self.gain.to_rows(), "polynomial": self.polynomial, "system": self.system_rows}
