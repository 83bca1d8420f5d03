"""Lyapunov's equation, and what its solution or a candidate proves."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.jobs.record import Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.lyapunov.solution import Lyapunov
    from symmodes.jobs.solver import Solver
    from symmodes.marking.judges import Judges


def _solver() -> Solver[Lyapunov]:
    from symmodes.jobs.lyapunov.solver import SOLVER

    return SOLVER


def _judges() -> Judges[Lyapunov]:
    from symmodes.jobs.lyapunov.judge import JUDGES

    return JUDGES


LYAPUNOV = Job(
    "lyapunov",
    _solver,
    _judges,
    parts=(
        Part("P"),
        Part("Q"),
        Part("minors", aliases=("Delta", "Δ")),
        Part(
            "proves",
            "word",
            ("stability",),
            ("asymptotically stable", "marginally stable", "unstable", "nothing"),
        ),
    ),
    inputs=("Q", "P"),
    question="Solve Lyapunov's equation with Q = I, and say what the solution proves.",
)
