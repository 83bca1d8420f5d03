"""How the job is posed, solved and written down."""

from __future__ import annotations

from symmodes.jobs.designing.poles import pose_with_poles
from symmodes.jobs.observer.solution import Observer
from symmodes.jobs.observer.steps import derive_observer, state_observer
from symmodes.jobs.solver import Solver

SOLVER = Solver(Observer, derive_observer, state_observer, pose_with_poles)
