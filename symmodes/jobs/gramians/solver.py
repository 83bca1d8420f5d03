"""How the job is posed, solved and written down."""

from __future__ import annotations

from symmodes.jobs.gramians.solution import Gramians
from symmodes.jobs.gramians.steps import derive_gramians, state_gramians
from symmodes.jobs.solver import Solver

SOLVER = Solver(Gramians, derive_gramians, state_gramians)
