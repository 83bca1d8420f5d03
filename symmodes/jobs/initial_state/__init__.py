"""The initial state that leads to a later one, or that gives an output."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from symmodes.jobs.record import Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.solver import Solver
    from symmodes.marking.judges import Judges


def _solver() -> Solver[Any]:
    from symmodes.jobs.initial_state.solver import SOLVER

    return SOLVER


def _judges() -> Judges[Any]:
    from symmodes.jobs.initial_state.judge import JUDGES

    return JUDGES


INITIAL_STATE = Job(
    "initial_state",
    _solver,
    _judges,
    parts=(Part("x0"), Part("reversible", "verdict")),
    inputs=("x", "at", "u", "y"),
)
