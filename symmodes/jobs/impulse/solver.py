"""How the job is posed, solved and written down."""

from __future__ import annotations

from symmodes.jobs.impulse.solution import Impulse
from symmodes.jobs.impulse.steps import derive_impulse, state_impulse
from symmodes.jobs.solver import Solver

SOLVER = Solver(Impulse, derive_impulse, state_impulse)
