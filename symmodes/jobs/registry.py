"""Every job, by name."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symmodes.jobs.controllability import CONTROLLABILITY
from symmodes.jobs.discretize import DISCRETIZE
from symmodes.jobs.equilibria import EQUILIBRIA
from symmodes.jobs.funm import FUNM
from symmodes.jobs.gramians import GRAMIANS
from symmodes.jobs.impulse import IMPULSE
from symmodes.jobs.initial_state import INITIAL_STATE
from symmodes.jobs.jordan import JORDAN
from symmodes.jobs.kalman import KALMAN
from symmodes.jobs.linearize import LINEARIZE
from symmodes.jobs.lyapunov import LYAPUNOV
from symmodes.jobs.modes import MODES
from symmodes.jobs.observability import OBSERVABILITY
from symmodes.jobs.observer import OBSERVER
from symmodes.jobs.place import PLACE
from symmodes.jobs.poly import CHARPOLY, MINPOLY, POLY
from symmodes.jobs.realize import REALIZE
from symmodes.jobs.record import Job
from symmodes.jobs.resolvent import RESOLVENT
from symmodes.jobs.response import RESPONSE
from symmodes.jobs.stability import STABILITY
from symmodes.jobs.transfer import TRANSFER
from symmodes.jobs.transform import TRANSFORM
from symmodes.jobs.transition import EXPM, POWER

if TYPE_CHECKING:
    from symmodes.jobs.solver import SomeSolver
    from symmodes.reading.problem import Problem

JOBS: dict[str, Job] = {
    job.name: job
    for job in (
        POLY,
        CHARPOLY,
        MINPOLY,
        JORDAN,
        EXPM,
        POWER,
        MODES,
        RESPONSE,
        IMPULSE,
        TRANSFER,
        TRANSFORM,
        DISCRETIZE,
        KALMAN,
        INITIAL_STATE,
        RESOLVENT,
        FUNM,
        REALIZE,
        CONTROLLABILITY,
        OBSERVABILITY,
        STABILITY,
        PLACE,
        OBSERVER,
        LYAPUNOV,
        GRAMIANS,
        EQUILIBRIA,
        LINEARIZE,
    )
}


def solver_of(problem: Problem) -> SomeSolver:
    """That of its job, unless the system was sampled and is better solved from the continuous one."""
    usual = JOBS[problem.job].solver()
    if problem.continuous is None:
        return usual
    from symmodes.jobs.sampled.solvers import solver_for

    return solver_for(problem, usual) or usual
