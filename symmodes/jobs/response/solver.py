"""How the job is posed, solved and written down."""

from __future__ import annotations

from dataclasses import replace

from symmodes.jobs.response.answer import state_response
from symmodes.jobs.response.solution import Response
from symmodes.jobs.response.steps import derive_response
from symmodes.jobs.solver import Request, Solver
from symmodes.reading.problem import Problem


def _pose(request: Request) -> Problem:
    inputs = dict(request.inputs)
    if isinstance(inputs["t0"], int) and inputs["t0"] == 0:
        del inputs["t0"]
    return replace(request, inputs=inputs).problem()


SOLVER = Solver(Response, derive_response, state_response, _pose)
