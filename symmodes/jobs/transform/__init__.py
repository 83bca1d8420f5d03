"""A system in other coordinates."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from symmodes.jobs.record import SYSTEM_MATRICES, Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.solver import Solver
    from symmodes.marking.judges import Judges


def _solver() -> Solver[Any]:
    from symmodes.jobs.transform.solver import SOLVER

    return SOLVER


def _judges() -> Judges[Any]:
    from symmodes.jobs.transform.judge import JUDGES

    return JUDGES


TRANSFORM = Job(
    "transform",
    _solver,
    _judges,
    parts=(*SYSTEM_MATRICES, Part("P")),
    inputs=("P",),
    options=("to",),
)
