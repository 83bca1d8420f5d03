"""The Kalman decomposition and a minimal realisation."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from symmodes.jobs.record import SYSTEM_MATRICES, Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.solver import Solver
    from symmodes.marking.judges import Judges


def _solver() -> Solver[Any]:
    from symmodes.jobs.kalman.solver import SOLVER

    return SOLVER


def _judges() -> Judges[Any]:
    from symmodes.jobs.kalman.judge import JUDGES

    return JUDGES


KALMAN = Job(
    "kalman",
    _solver,
    _judges,
    parts=(
        Part("sizes", "list"),
        Part("reachable"),
        Part("unobservable"),
        Part("minimal_order"),
        *SYSTEM_MATRICES,
        *(Part(f"{name}_m") for name in "ABCD"),
    ),
    needs_input="The Kalman decomposition",
    question="Find the Kalman decomposition, and a minimal realisation.",
)
