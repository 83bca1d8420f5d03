"""How the job is posed, solved and written down."""

from __future__ import annotations

from dataclasses import replace

from symmodes.jobs.funm.answer import answer
from symmodes.jobs.funm.reading import with_function
from symmodes.jobs.funm.solution import MatrixFunction
from symmodes.jobs.funm.steps import derive
from symmodes.jobs.solver import Request, Solver
from symmodes.reading.problem import Problem


def _pose(request: Request) -> Problem:
    return with_function(replace(request, inputs={}).problem(), request.inputs.get("f"))


SOLVER = Solver(MatrixFunction, derive, answer, _pose)
