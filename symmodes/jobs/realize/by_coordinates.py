"""The forms of a transfer matrix that a change of coordinates gives more readily than its entries do."""

from __future__ import annotations

from collections.abc import Iterable

import sympy as sp

from symmodes.algebra.cases.splitting import divisors_of
from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.jobs.kalman.solution import Kalman
from symmodes.jobs.kalman.steps import derive_minimal_part
from symmodes.jobs.realize.solution import Realization
from symmodes.jobs.transform.change import modal_rows
from symmodes.jobs.transform.solution import Similarity
from symmodes.trace.sheet import Sheet


class MinimalPart(Realization, Kalman):
    """The reachable, observable part of the Kalman decomposition."""

    def matrices_for(self, sheet: Sheet | None) -> dict[str, Rows]:
        return self.minimal_rows

    def divisors(self) -> Iterable[sp.Expr]:
        return [*Kalman.divisors(self), *divisors_of(entries_of(*self.minimal_rows.values()))]

    def derive(self, sheet: Sheet) -> None:
        derive_minimal_part(sheet, self)


class ModalForm(Realization, Similarity):
    """The system in the basis of its chains, for several inputs and outputs and a repeated pole."""

    def label(self, part: str) -> str:
        return part if part == "D" else f"{part}bar"

    def matrices_for(self, sheet: Sheet | None) -> dict[str, Rows]:
        return self.system_rows if sheet is None else modal_rows(self, self.shown_basis(sheet))
