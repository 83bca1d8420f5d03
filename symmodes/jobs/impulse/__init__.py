"""The impulse responses of the state and the output."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.jobs.record import Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.solver import SomeSolver
    from symmodes.marking.judges import SomeJudges


def _solver() -> SomeSolver:
    from symmodes.jobs.impulse.solver import SOLVER

    return SOLVER


def _judges() -> SomeJudges:
    from symmodes.jobs.impulse.judge import JUDGES

    return JUDGES


IMPULSE = Job(
    "impulse",
    _solver,
    _judges,
    parts=(Part("y", "motion", ("W", "w", "h", "g")), Part("x", "motion", ("H",))),
    has_value_at=True,
    needs_input="The impulse response",
    question="Find the impulse responses of the state and of the output.",
)
