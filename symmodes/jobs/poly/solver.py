"""How the jobs are posed, solved and written down."""

from __future__ import annotations

from dataclasses import replace

from symmodes.errors import InputError
from symmodes.jobs.poly import steps
from symmodes.jobs.poly.solution import Characteristic, Minimal, Polynomials
from symmodes.jobs.solver import Request, Solver
from symmodes.reading.problem import Problem


def _pose(request: Request) -> Problem:
    """An option at its default is left out of the problem."""
    if not isinstance(request.options.get("time_constants", False), bool):
        raise InputError("time_constants must be true or false.")
    options = {name: value for name, value in request.options.items() if value not in ("auto", False)}
    return replace(request, options=options).problem()


BOTH = Solver(Polynomials, steps.derive_polynomials, steps.state_both, _pose)
CHARACTERISTIC_ALONE = Solver(Characteristic, steps.derive_characteristic, steps.state_characteristic)
MINIMAL_ALONE = Solver(Minimal, steps.derive_minimal, steps.state_minimal, _pose)
