"""A system sampled with a zero-order hold."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.jobs.record import Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.discretize.solution import Sampling
    from symmodes.jobs.solver import Solver
    from symmodes.marking.judges import Judges


def _solver() -> Solver[Sampling]:
    from symmodes.jobs.discretize.solver import SOLVER

    return SOLVER


def _judges() -> Judges[Sampling]:
    from symmodes.jobs.discretize.judge import JUDGES

    return JUDGES


DISCRETIZE = Job(
    "discretize",
    _solver,
    _judges,
    parts=(
        Part("A", aliases=("A_d", "Ad", "Phi", "Φ")),
        Part("B", aliases=("B_d", "Bd", "Gamma", "Γ")),
        Part("C", aliases=("C_d", "Cd")),
        Part("D", aliases=("D_d", "Dd")),
    ),
    inputs=("T",),
    required=("T",),
)
