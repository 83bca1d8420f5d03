"""How the job is posed, solved and written down."""

from __future__ import annotations

from symmodes.errors import InputError
from symmodes.jobs.discretize.solution import Sampling
from symmodes.jobs.discretize.steps import SamplingWriter
from symmodes.jobs.solver import Request, Solver
from symmodes.reading.problem import Problem
from symmodes.trace.sheet import Sheet


def _pose(request: Request) -> Problem:
    if request.system.discrete:
        raise InputError("The system is discrete already; only a continuous one can be sampled.")
    if request.inputs["T"] is None:
        raise InputError("discretize needs the period T.")
    return request.problem()


def _derive(sheet: Sheet, solution: Sampling) -> None:
    SamplingWriter(sheet, solution).derive()


def _answer(sheet: Sheet, solution: Sampling) -> None:
    SamplingWriter(sheet, solution).answer()


SOLVER = Solver(Sampling, _derive, _answer, _pose)
