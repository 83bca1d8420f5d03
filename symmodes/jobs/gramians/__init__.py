"""The controllability and observability Gramians of a stable system."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.jobs.record import Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.gramians.solution import Gramians
    from symmodes.jobs.solver import Solver
    from symmodes.marking.judges import Judges


def _solver() -> Solver[Gramians]:
    from symmodes.jobs.gramians.solver import SOLVER

    return SOLVER


def _judges() -> Judges[Gramians]:
    from symmodes.jobs.gramians.judge import JUDGES

    return JUDGES


GRAMIANS = Job(
    "gramians",
    _solver,
    _judges,
    parts=(
        Part("controllability", aliases=("W_c", "Wc", "W_r", "Wr")),
        Part("observability", aliases=("W_o", "Wo")),
    ),
    question="Find the controllability and observability Gramians.",
)
