"""How the job is posed, solved and written down."""

from __future__ import annotations

from symmodes.jobs.modes.solution import Modes
from symmodes.jobs.modes.steps import derive_modes, state_modes
from symmodes.jobs.solver import Solver

SOLVER = Solver(Modes, derive_modes, state_modes)
