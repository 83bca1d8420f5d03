"""How the job is posed, solved and written down."""

from __future__ import annotations

from dataclasses import replace

from symmodes.algebra.cases.given import Given
from symmodes.jobs.modes.naming import read_names
from symmodes.jobs.modes.second_order import (
    SecondOrder,
    derive_second_order,
    is_second_order,
    state_second_order,
)
from symmodes.jobs.modes.solution import Modes
from symmodes.jobs.modes.steps import derive_modes, state_modes
from symmodes.jobs.solver import Request, Solver
from symmodes.reading.problem import Problem
from symmodes.trace.sheet import Sheet


def _pose(request: Request) -> Problem:
    options = dict(request.options)
    if "modes" in options:
        options["modes"] = read_names(options["modes"], request.system)
    return replace(request, options=options).problem()


def _solve(given: Given) -> Modes:
    modes = Modes(given)
    return SecondOrder(given) if is_second_order(modes) else modes


def _derive(sheet: Sheet, solution: Modes) -> None:
    if isinstance(solution, SecondOrder):
        derive_second_order(sheet, solution)
    else:
        derive_modes(sheet, solution)


def _answer(sheet: Sheet, solution: Modes) -> None:
    if isinstance(solution, SecondOrder):
        state_second_order(sheet, solution)
    else:
        state_modes(sheet, solution)


SOLVER = Solver(_solve, _derive, _answer, _pose)
