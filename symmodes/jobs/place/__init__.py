"""The job place."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from symmodes.jobs.record import Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.solver import Solver
    from symmodes.marking.judges import Judges


def _solver() -> Solver[Any]:
    from symmodes.jobs.place.solver import SOLVER

    return SOLVER


def _judges() -> Judges[Any]:
    from symmodes.jobs.place.judge import JUDGES

    return JUDGES


PLACE = Job(
    "place",
    _solver,
    _judges,
    parts=(Part("K"),),
    inputs=("poles",),
    required=("poles",),
    methods=("auto", "ackermann", "matching", "canonical"),
)
