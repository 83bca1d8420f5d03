"""The transition matrix: e^{At} or Aᵏ."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.jobs.record import Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.solver import SomeSolver
    from symmodes.marking.judges import SomeJudges


_PARTS = (Part("value", "motion"), Part("eigenvalues", "list"), Part("series", "motion", ("S",)))
_OPTIONS = ("terms", "properties")


def _solver() -> SomeSolver:
    from symmodes.jobs.transition.solver import SOLVER

    return SOLVER


def _judges() -> SomeJudges:
    from symmodes.jobs.transition.judge import JUDGES

    return JUDGES


EXPM = Job(
    "expm",
    _solver,
    _judges,
    parts=_PARTS,
    subject="matrix",
    options=_OPTIONS,
    methods=("auto", "jordan", "complex", "sylvester", "cayley-hamilton", "laplace", "series"),
    has_value_at=True,
    question="Find the state transition matrix in closed form{method}.",
)
POWER = Job(
    "power",
    _solver,
    _judges,
    parts=_PARTS,
    subject="matrix",
    options=_OPTIONS,
    methods=("auto", "jordan", "complex", "sylvester", "cayley-hamilton", "z", "series"),
    has_value_at=True,
    is_discrete=True,
    question="Find the state transition matrix in closed form, valid from step 0{method}.",
)
