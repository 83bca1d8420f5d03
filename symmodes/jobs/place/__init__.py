"""The state feedback u = −Kx that gives the closed loop chosen poles."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.jobs.record import Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.place.solution import Placement
    from symmodes.jobs.solver import Solver
    from symmodes.marking.judges import Judges


def _solver() -> Solver[Placement]:
    from symmodes.jobs.place.solver import SOLVER

    return SOLVER


def _judges() -> Judges[Placement]:
    from symmodes.jobs.place.judge import JUDGES

    return JUDGES


PLACE = Job(
    "place",
    _solver,
    _judges,
    parts=(Part("K"), Part("polynomial", "polynomial", ("p_d", "wanted"))),
    inputs=("poles",),
    required=("poles",),
    methods=("auto", "ackermann", "matching", "canonical"),
    needs_input="State feedback",
    question="Find a state feedback u = −Kx that puts the poles of the closed loop at {poles}.",
)
