"""How the job is posed, solved and written down."""

from __future__ import annotations

from symmodes.jobs.kalman.solution import Kalman
from symmodes.jobs.kalman.steps import derive_kalman, state_kalman
from symmodes.jobs.solver import Solver

SOLVER = Solver(Kalman, derive_kalman, state_kalman)
