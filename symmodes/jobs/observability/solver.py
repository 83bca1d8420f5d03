"""How the job is posed, solved and written down."""

from __future__ import annotations

from symmodes.jobs.deciding.rank_steps import derive_rank_test, state_rank_test
from symmodes.jobs.observability.solution import Observability
from symmodes.jobs.solver import Solver

SOLVER: Solver[Observability] = Solver(Observability, derive_rank_test, state_rank_test)
