"""How the jobs are posed, solved and written down."""

from __future__ import annotations

from dataclasses import replace

from symmodes.errors import InputError
from symmodes.jobs.solver import Request, Solver
from symmodes.jobs.transition.solution import TransitionMatrix, checked_terms
from symmodes.jobs.transition.steps import derive_transition, state_transition
from symmodes.reading.problem import Problem
from symmodes.trace.sheet import LARGE


def _pose(request: Request) -> Problem:
    options = dict(request.options)
    if "terms" in options:
        options["terms"] = checked_terms(options["terms"])
    properties = options.pop("properties", False)
    if not isinstance(properties, bool):
        raise InputError("properties must be true or false.")
    if properties and ("terms" in options or len(request.system.rows["A"]) > LARGE):
        raise InputError(
            f"properties checks a closed form up to order {LARGE}, and not its first terms. Leave it out."
        )
    if properties:
        options["properties"] = True
    return replace(request, options=options).problem()


SOLVER = Solver(TransitionMatrix, derive_transition, state_transition, _pose)
