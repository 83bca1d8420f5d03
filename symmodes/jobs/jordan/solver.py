"""How the job is posed, solved and written down."""

from __future__ import annotations

from dataclasses import replace

from symmodes.jobs.jordan.solution import JordanForm
from symmodes.jobs.jordan.steps import derive_jordan, state_jordan
from symmodes.jobs.solver import Request, Solver
from symmodes.reading.problem import Problem


def _pose(request: Request) -> Problem:
    return replace(request, options={"real": bool(request.options.get("real"))}).problem()


SOLVER = Solver(JordanForm, derive_jordan, state_jordan, _pose)
