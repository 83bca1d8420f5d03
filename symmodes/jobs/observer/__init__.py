"""The job observer."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from symmodes.jobs.record import Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.solver import Solver
    from symmodes.marking.judges import Judges


def _solver() -> Solver[Any]:
    from symmodes.jobs.observer.solver import SOLVER

    return SOLVER


def _judges() -> Judges[Any]:
    from symmodes.jobs.observer.judge import JUDGES

    return JUDGES


OBSERVER = Job(
    "observer",
    _solver,
    _judges,
    parts=(Part("L"),),
    inputs=("poles",),
    required=("poles",),
    methods=("auto", "ackermann", "matching", "canonical"),
)
