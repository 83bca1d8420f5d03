"""The characteristic and minimal polynomials."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from symmodes.jobs.record import CHAIN_TABLES, CHARACTERISTIC, EIGENVALUES, EIGENVECTORS, MINIMAL, Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.solver import SomeSolver
    from symmodes.marking.judges import SomeJudges


def _both_solver() -> SomeSolver:
    from symmodes.jobs.poly.solver import BOTH

    return BOTH


def _characteristic_alone_solver() -> SomeSolver:
    from symmodes.jobs.poly.solver import CHARACTERISTIC_ALONE

    return CHARACTERISTIC_ALONE


def _minimal_alone_solver() -> SomeSolver:
    from symmodes.jobs.poly.solver import MINIMAL_ALONE

    return MINIMAL_ALONE


def _judges() -> SomeJudges:
    from symmodes.jobs.poly.judge import JUDGES

    return JUDGES


_METHODS = ("auto", "ranks", "resolvent")

POLY = Job(
    "poly",
    _both_solver,
    _judges,
    parts=(
        replace(CHARACTERISTIC, aliases=(*CHARACTERISTIC.aliases, "P")),
        MINIMAL,
        EIGENVALUES,
        EIGENVECTORS,
        *CHAIN_TABLES,
    ),
    subject="matrix",
    options=("time_constants",),
    methods=_METHODS,
    question="Find the characteristic and minimal polynomials, and each eigenvalue's multiplicities.",
)
CHARPOLY = Job(
    "charpoly",
    _characteristic_alone_solver,
    _judges,
    parts=(Part("characteristic", "polynomial"), Part("eigenvalues", "list")),
    subject="matrix",
)
MINPOLY = Job(
    "minpoly",
    _minimal_alone_solver,
    _judges,
    parts=(Part("minimal", "polynomial"), Part("eigenvalues", "list")),
    subject="matrix",
    methods=_METHODS,
)
