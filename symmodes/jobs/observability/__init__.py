"""Whether the output shows the state, and which eigenvalues it hides."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.jobs.record import Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.deciding.rank_test import RankVerdict
    from symmodes.jobs.observability.solution import Observability
    from symmodes.jobs.solver import Solver
    from symmodes.marking.judges import Judges


def _solver() -> Solver[Observability]:
    from symmodes.jobs.observability.solver import SOLVER

    return SOLVER


def _judges() -> Judges[RankVerdict]:
    from symmodes.jobs.observability.judge import JUDGES

    return JUDGES


OBSERVABILITY = Job(
    "observability",
    _solver,
    _judges,
    parts=(
        Part("observable", "verdict"),
        Part("detectable", "verdict"),
        Part("matrix", aliases=("M_o", "Mo", "Ob", "obsv")),
        Part("rank"),
        Part("determinant", aliases=("det",)),
        Part("fixed", "list", ("unobservable",)),
    ),
    question="Decide whether the system is observable, and whether it is detectable.",
)
