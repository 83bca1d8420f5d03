"""How the job is posed, solved and written down."""

from __future__ import annotations

from symmodes.jobs.equilibria.model import pose, state_model
from symmodes.jobs.equilibria.solution import Equilibria
from symmodes.jobs.equilibria.steps import EquilibriaWriter
from symmodes.jobs.solver import Solver
from symmodes.trace.sheet import Sheet


def _derive(sheet: Sheet, solution: Equilibria) -> None:
    EquilibriaWriter(sheet, solution).derive()


def _answer(sheet: Sheet, solution: Equilibria) -> None:
    EquilibriaWriter(sheet, solution).answer()


SOLVER = Solver(Equilibria, _derive, _answer, pose, state_model)
