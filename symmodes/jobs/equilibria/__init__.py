"""The real equilibria of equations that may be nonlinear."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.jobs.record import Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.solver import SomeSolver
    from symmodes.marking.judges import SomeJudges


def _solver() -> SomeSolver:
    from symmodes.jobs.equilibria.solver import SOLVER

    return SOLVER


def _judges() -> SomeJudges:
    from symmodes.jobs.equilibria.judge import JUDGES

    return JUDGES


EQUILIBRIA = Job(
    "equilibria", _solver, _judges, parts=(Part("points"),), subject="equations", inputs=("given",)
)
