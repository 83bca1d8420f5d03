"""A function of a matrix, f(A)."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.jobs.record import EIGENVALUES, Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.solver import SomeSolver
    from symmodes.marking.judges import SomeJudges


def _solver() -> SomeSolver:
    from symmodes.jobs.funm.solver import SOLVER

    return SOLVER


def _judges() -> SomeJudges:
    from symmodes.jobs.funm.judge import JUDGES

    return JUDGES


FUNM = Job(
    "funm",
    _solver,
    _judges,
    parts=(Part("value", aliases=("F", "f(A)")), EIGENVALUES),
    subject="matrix",
    inputs=("f",),
    required=("f",),
    methods=("auto", "sylvester", "cayley-hamilton", "jordan"),
    question="Find f(A) for the given function f.",
)
