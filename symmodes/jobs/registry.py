"""Every job, by name."""

from __future__ import annotations

from symmodes.jobs.discretize import DISCRETIZE
from symmodes.jobs.impulse import IMPULSE
from symmodes.jobs.initial_state import INITIAL_STATE
from symmodes.jobs.jordan import JORDAN
from symmodes.jobs.kalman import KALMAN
from symmodes.jobs.modes import MODES
from symmodes.jobs.poly import CHARPOLY, MINPOLY, POLY
from symmodes.jobs.record import Job
from symmodes.jobs.response import RESPONSE
from symmodes.jobs.transfer import TRANSFER
from symmodes.jobs.transform import TRANSFORM
from symmodes.jobs.transition import EXPM, POWER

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
    )
}
