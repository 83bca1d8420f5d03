"""The response of the state and the output to an initial state and an input."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.jobs.record import Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.solver import SomeSolver
    from symmodes.marking.judges import SomeJudges


_ABBREVIATIONS = {"free": "zi", "forced": "zs", "transient": "tr", "steady": "ss"}


def _parts_of(signal: str) -> list[Part]:
    pieces = [
        Part(f"{signal}_{piece}", "motion", (f"{signal}_{short}",)) for piece, short in _ABBREVIATIONS.items()
    ]
    return [Part(signal, "motion"), *pieces]


def _solver() -> SomeSolver:
    from symmodes.jobs.response.solver import SOLVER

    return SOLVER


def _judges() -> SomeJudges:
    from symmodes.jobs.response.judge import JUDGES

    return JUDGES


RESPONSE = Job(
    "response",
    _solver,
    _judges,
    parts=(*_parts_of("y"), *_parts_of("x"), Part("x0")),
    inputs=("x0", "u", "t0"),
    methods=("auto", "lagrange", "modal", "steady", "laplace", "z"),
    has_value_at=True,
    question="Find the response from the given initial state{step}.",
)
