"""How the job is posed, solved and written down."""

from __future__ import annotations

from symmodes.errors import InputError
from symmodes.jobs.initial_state.solution import InitialState
from symmodes.jobs.initial_state.steps import derive_reversal, state_reversal
from symmodes.jobs.solver import Request, Solver
from symmodes.reading.problem import Problem


def _pose(request: Request) -> Problem:
    if request.inputs["x"] is None or request.inputs["at"] is None:
        raise InputError("initial_state needs both the later state x and its time, at.")
    return request.problem()


SOLVER = Solver(InitialState, derive_reversal, state_reversal, _pose)
