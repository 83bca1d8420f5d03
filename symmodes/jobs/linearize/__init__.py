"""The linear system near an equilibrium."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.jobs.record import EIGENVALUES, SYSTEM_MATRICES, Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.solver import SomeSolver
    from symmodes.marking.judges import SomeJudges


def _solver() -> SomeSolver:
    from symmodes.jobs.linearize.solver import SOLVER

    return SOLVER


def _judges() -> SomeJudges:
    from symmodes.jobs.linearize.judge import JUDGES

    return JUDGES


LINEARIZE = Job(
    "linearize",
    _solver,
    _judges,
    parts=(
        *SYSTEM_MATRICES,
        Part("point", aliases=("points",)),
        EIGENVALUES,
        Part("stability", "word", words=("asymptotically stable", "unstable", "inconclusive")),
    ),
    subject="equations",
    inputs=("at", "given"),
)
