"""A realisation of a system's transfer matrix, in a chosen form."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.jobs.record import Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.solver import SomeSolver
    from symmodes.marking.judges import SomeJudges


def _solver() -> SomeSolver:
    from symmodes.jobs.realize.solver import SOLVER

    return SOLVER


def _judges() -> SomeJudges:
    from symmodes.jobs.realize.judge import JUDGES

    return JUDGES


SUBSCRIPTS = {
    "controllable": "c", "observable": "o", "diagonal": "d", "jordan": "J", "real": "r", "minimal": "m",
}  # fmt: skip
"""Each form, and what tells its matrices from those of the given system."""

FORMS = tuple(SUBSCRIPTS)

REALIZE = Job(
    "realize",
    _solver,
    _judges,
    parts=tuple(
        Part(x, aliases=(f"{x}bar", *(f"{x}_{mark}" for mark in SUBSCRIPTS.values()))) for x in "ABCD"
    ),
    options=("form",),
    needs_input="A realisation",
    question="Find the transfer {function}, and realise it in controllable canonical form.",
)
