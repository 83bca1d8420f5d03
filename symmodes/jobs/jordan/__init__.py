"""The Jordan form and a modal matrix."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.jobs.record import CHAIN_TABLES, CHARACTERISTIC, EIGENVALUES, EIGENVECTORS, MINIMAL, Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.solver import SomeSolver
    from symmodes.marking.judges import SomeJudges


def _solver() -> SomeSolver:
    from symmodes.jobs.jordan.solver import SOLVER

    return SOLVER


def _judges() -> SomeJudges:
    from symmodes.jobs.jordan.judge import JUDGES

    return JUDGES


JORDAN = Job(
    "jordan",
    _solver,
    _judges,
    parts=(
        Part("J"),
        Part("V"),
        Part("V_inverse", aliases=("V^-1", "V⁻¹", "Vinv")),
        CHARACTERISTIC,
        MINIMAL,
        EIGENVALUES,
        EIGENVECTORS,
        *CHAIN_TABLES,
    ),
    subject="matrix",
    options=("real",),
    question="Find the {real}Jordan form of the state matrix, and a modal matrix that gives it.",
)
