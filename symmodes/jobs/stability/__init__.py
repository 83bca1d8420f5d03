"""Asymptotic, marginal and BIBO stability, for all values of the parameters at once."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.jobs.record import CHARACTERISTIC, Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.solver import Solver
    from symmodes.jobs.stability.solution import Stability
    from symmodes.marking.judges import Judges


def _solver() -> Solver[Stability]:
    from symmodes.jobs.stability.solver import SOLVER

    return SOLVER


def _judges() -> Judges[Stability]:
    from symmodes.jobs.stability.judge import JUDGES

    return JUDGES


STABILITY = Job(
    "stability",
    _solver,
    _judges,
    parts=(
        Part("asymptotic", "verdict", ("stable", "asymptotically_stable")),
        Part("marginal", "verdict", ("marginally_stable",)),
        Part("bounded", "verdict"),
        Part("bibo", "verdict", ("BIBO", "bibo_stable")),
        Part("stability", "word", words=("asymptotically stable", "marginally stable", "unstable")),
        CHARACTERISTIC,
    ),
    question="Decide whether the system is asymptotically stable, marginally stable or unstable.",
)
