"""How the job is posed, solved and written down."""

from __future__ import annotations

from dataclasses import replace

from symmodes.jobs.modes.naming import read_names
from symmodes.jobs.modes.solution import Modes
from symmodes.jobs.modes.steps import derive_modes, state_modes
from symmodes.jobs.solver import Request, Solver
from symmodes.reading.problem import Problem


def _pose(request: Request) -> Problem:
    options = dict(request.options)
    if "modes" in options:
        options["modes"] = read_names(options["modes"], request.system)
    return replace(request, options=options).problem()


SOLVER = Solver(Modes, derive_modes, state_modes, _pose)
