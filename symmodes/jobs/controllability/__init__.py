"""Whether the input can steer the state, and which eigenvalues feedback cannot move."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.jobs.record import Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.controllability.solution import Controllability
    from symmodes.jobs.deciding.rank_test import RankVerdict
    from symmodes.jobs.solver import Solver
    from symmodes.marking.judges import Judges


def _solver() -> Solver[Controllability]:
    from symmodes.jobs.controllability.solver import SOLVER

    return SOLVER


def _judges() -> Judges[RankVerdict]:
    from symmodes.jobs.controllability.judge import JUDGES

    return JUDGES


CONTROLLABILITY = Job(
    "controllability",
    _solver,
    _judges,
    parts=(
        Part("controllable", "verdict", ("reachable",)),
        Part("stabilizable", "verdict", ("stabilisable",)),
        Part("null_controllable", "verdict"),
        Part("matrix", aliases=("M_c", "Mc", "M_r", "Mr", "Co", "ctrb")),
        Part("rank"),
        Part("determinant", aliases=("det",)),
        Part("fixed", "list", ("uncontrollable",)),
    ),
    needs_input="The test of controllability",
    question="Decide whether the system is controllable, and whether it is stabilisable.",
)
