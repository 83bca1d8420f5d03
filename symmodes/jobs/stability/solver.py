"""How the job is posed, solved and written down."""

from __future__ import annotations

from symmodes.jobs.solver import Solver
from symmodes.jobs.stability.solution import Stability
from symmodes.jobs.stability.steps import derive_stability, state_stability

SOLVER = Solver(Stability, derive_stability, state_stability)
