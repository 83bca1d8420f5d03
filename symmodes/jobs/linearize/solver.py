"""How the job is posed, solved and written down."""

from __future__ import annotations

from functools import partial

from symmodes.jobs.equilibria.model import pose, state_model
from symmodes.jobs.linearize.solution import Linearization
from symmodes.jobs.linearize.steps import LinearizationWriter
from symmodes.jobs.solver import Solver
from symmodes.trace.sheet import Sheet


def _derive(sheet: Sheet, solution: Linearization) -> None:
    LinearizationWriter(sheet, solution).derive()


def _answer(sheet: Sheet, solution: Linearization) -> None:
    LinearizationWriter(sheet, solution).answer()


SOLVER = Solver(Linearization, _derive, _answer, partial(pose, inputs_at_rest=True), state_model)
