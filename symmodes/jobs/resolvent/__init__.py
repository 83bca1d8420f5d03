"""The resolvent (sI − A)⁻¹."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from symmodes.jobs.record import CHARACTERISTIC, Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.solver import SomeSolver
    from symmodes.marking.judges import SomeJudges


def _solver() -> SomeSolver:
    from symmodes.jobs.resolvent.solver import SOLVER

    return SOLVER


def _judges() -> SomeJudges:
    from symmodes.jobs.resolvent.judge import JUDGES

    return JUDGES


RESOLVENT = Job(
    "resolvent",
    _solver,
    _judges,
    parts=(
        Part("value", "rational", ("resolvent", "Phi", "Φ")),
        Part("adjugate", "rational", ("adj",)),
        replace(CHARACTERISTIC, aliases=(*CHARACTERISTIC.aliases, "P", "det")),
    ),
    subject="matrix",
    options=("discrete",),
    question="Find the resolvent of the state matrix, as its adjugate over its determinant.",
)
