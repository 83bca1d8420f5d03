"""How the job is posed, solved and written down."""

from __future__ import annotations

from symmodes.jobs.designing.poles import pose_with_poles
from symmodes.jobs.place.solution import Placement
from symmodes.jobs.place.steps import derive_placement, state_placement
from symmodes.jobs.solver import Solver

SOLVER = Solver(Placement, derive_placement, state_placement, pose_with_poles)
