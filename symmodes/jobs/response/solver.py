"""How the job is posed, solved and written down."""

from __future__ import annotations

from symmodes.jobs.response.answer import state_response
from symmodes.jobs.response.posing import pose_response
from symmodes.jobs.response.solution import Response
from symmodes.jobs.response.steps import derive_response
from symmodes.jobs.solver import Solver

SOLVER = Solver(Response, derive_response, state_response, pose_response)
