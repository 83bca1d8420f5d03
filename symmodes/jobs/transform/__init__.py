"""A system in other coordinates."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.jobs.record import Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.solver import SomeSolver
    from symmodes.marking.judges import SomeJudges


def _solver() -> SomeSolver:
    from symmodes.jobs.transform.solver import SOLVER

    return SOLVER


def _judges() -> SomeJudges:
    from symmodes.jobs.transform.judge import JUDGES

    return JUDGES


TARGETS = ("diagonal", "real", "jordan", "controllable", "observable")

NEW_MATRICES = (
    Part("A", aliases=("Abar", "Ā")),
    Part("B", aliases=("Bbar", "B̄")),
    Part("C", aliases=("Cbar", "C̄")),
    Part("D", aliases=("Dbar", "D̄")),
)

TRANSFORM = Job(
    "transform",
    _solver,
    _judges,
    parts=(*NEW_MATRICES, Part("P", aliases=("V",))),
    inputs=("P",),
    options=("to",),
)
