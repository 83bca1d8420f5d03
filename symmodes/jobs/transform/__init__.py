"""A system in other coordinates."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from symmodes.jobs.record import Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.solver import Solver
    from symmodes.marking.judges import Judges


def _solver() -> Solver[Any]:
    from symmodes.jobs.transform.solver import SOLVER

    return SOLVER


def _judges() -> Judges[Any]:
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
