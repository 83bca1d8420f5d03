"""The natural modes of a system, and its stability."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.jobs.record import EIGENVALUES, EIGENVECTORS, Job, Part

if TYPE_CHECKING:
    from symmodes.jobs.solver import SomeSolver
    from symmodes.marking.judges import SomeJudges


_PARTS = (
    EIGENVALUES,
    EIGENVECTORS,
    Part("stability", "word", words=("asymptotically stable", "marginally stable", "unstable")),
    *(Part(name, "quantities") for name in ("time_constant", "natural_frequency", "damping", "period")),
    Part("kind", "words", words=("aperiodic", "pseudoperiodic", "alternating", "deadbeat")),
    Part("behaviour", "words", words=("convergent", "divergent", "constant", "periodic")),
    Part("excitable", "words", words=("true", "false")),
    Part("observable", "words", words=("true", "false")),
    Part("x", "motion"),
    Part("y", "motion"),
)


def _solver() -> SomeSolver:
    from symmodes.jobs.modes.solver import SOLVER

    return SOLVER


def _judges() -> SomeJudges:
    from symmodes.jobs.modes.judge import JUDGES

    return JUDGES


MODES = Job(
    "modes",
    _solver,
    _judges,
    parts=_PARTS,
    inputs=("x0",),
    options=("modes",),
    question="Find and classify the modes, and decide whether the system is stable.{ports}",
)
