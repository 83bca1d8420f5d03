"""The initial state that leads to a later one, or that gives an output."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.jobs.record import Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.solver import SomeSolver
    from symmodes.marking.judges import SomeJudges


def _solver() -> SomeSolver:
    from symmodes.jobs.initial_state.solver import SOLVER

    return SOLVER


def _judges() -> SomeJudges:
    from symmodes.jobs.initial_state.judge import JUDGES

    return JUDGES


INITIAL_STATE = Job(
    "initial_state",
    _solver,
    _judges,
    parts=(Part("x0"), Part("reversible", "verdict")),
    inputs=("x", "at", "u", "y"),
)
