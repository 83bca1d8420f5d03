"""The transfer matrix, with its poles and zeros."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.jobs.record import Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.solver import SomeSolver
    from symmodes.marking.judges import SomeJudges


def _solver() -> SomeSolver:
    from symmodes.jobs.transfer.solver import SOLVER

    return SOLVER


def _judges() -> SomeJudges:
    from symmodes.jobs.transfer.judge import JUDGES

    return JUDGES


TRANSFER = Job(
    "transfer",
    _solver,
    _judges,
    parts=(
        Part("G", "rational", ("H", "W", "g")),
        Part("poles", "list"),
        Part("zeros", "list"),
        Part("dc_gain"),
        Part("transmission_zeros", "list"),
        Part("equation"),
        Part("initial_values"),
    ),
    inputs=("x0",),
    needs_input="The transfer matrix",
    question="Find the transfer {function} in lowest terms, and account for any mode that cancels.",
)
