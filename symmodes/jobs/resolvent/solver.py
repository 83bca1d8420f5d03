"""How the job is posed, solved and written down."""

from __future__ import annotations

from dataclasses import replace

from symmodes.errors import InputError
from symmodes.jobs.resolvent import steps
from symmodes.jobs.resolvent.solution import Resolvent
from symmodes.jobs.solver import Request, Solver
from symmodes.reading.problem import Problem, time_variable


def _pose(request: Request) -> Problem:
    """In discrete time the variable is z."""
    system = request.system
    is_discrete_source = system.discrete or (system.model is not None and system.model.discrete)
    discrete = request.options.get("discrete", is_discrete_source)
    if not isinstance(discrete, bool):
        raise InputError("discrete must be true or false.")
    problem = replace(request, options={}).problem()
    return replace(problem, time=time_variable(discrete, problem.parameters))


SOLVER = Solver(Resolvent, steps.derive, steps.answer, _pose)
