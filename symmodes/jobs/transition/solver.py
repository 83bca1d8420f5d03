"""How the job is posed, solved and written down."""

from __future__ import annotations

from symmodes.jobs.solver import self_writing
from symmodes.jobs.transition.solution import TransitionMatrix

SOLVER = self_writing(TransitionMatrix)
