"""The job realize."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from symmodes.jobs.record import Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.solver import Solver
    from symmodes.marking.judges import Judges


def _solver() -> Solver[Any]:
    from symmodes.jobs.realize.solver import SOLVER

    return SOLVER


def _judges() -> Judges[Any]:
    from symmodes.jobs.realize.judge import JUDGES

    return JUDGES


REALIZE = Job("realize", _solver, _judges, parts=(Part("A"),), options=("form",))
