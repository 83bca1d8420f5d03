"""The observer, of full or of reduced order, whose error has chosen poles."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.jobs.record import Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.observer.solution import Observer
    from symmodes.jobs.solver import Solver
    from symmodes.marking.judges import Judges


def _solver() -> Solver[Observer]:
    from symmodes.jobs.observer.solver import SOLVER

    return SOLVER


def _judges() -> Judges[Observer]:
    from symmodes.jobs.observer.judge import JUDGES

    return JUDGES


OBSERVER = Job(
    "observer",
    _solver,
    _judges,
    parts=(Part("L"), Part("polynomial", "polynomial", ("p_d", "wanted")), *map(Part, "FGHMN")),
    inputs=("poles",),
    required=("poles",),
    methods=("auto", "ackermann", "matching", "canonical"),
    question="Find an observer gain L that puts the eigenvalues of A − LC at {poles}.",
)
