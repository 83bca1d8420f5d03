"""The Kalman decomposition and a minimal realisation."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.jobs.record import Job, Part
from symmodes.jobs.transform import NEW_MATRICES

if TYPE_CHECKING:
    from symmodes.jobs.solver import SomeSolver
    from symmodes.marking.judges import SomeJudges


def _solver() -> SomeSolver:
    from symmodes.jobs.kalman.solver import SOLVER

    return SOLVER


def _judges() -> SomeJudges:
    from symmodes.jobs.kalman.judge import JUDGES

    return JUDGES


KALMAN = Job(
    "kalman",
    _solver,
    _judges,
    parts=(
        Part("sizes", "list"),
        Part("reachable", aliases=("X_r",)),
        Part("unobservable", aliases=("X_n",)),
        Part("minimal_order"),
        *NEW_MATRICES,
        Part("P"),
        *(Part(f"{name}_m") for name in "ABCD"),
    ),
    needs_input="The Kalman decomposition",
    question="Find the Kalman decomposition, and a minimal realisation.",
)
