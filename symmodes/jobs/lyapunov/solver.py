"""How the job is posed, solved and written down."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from symmodes.algebra.expr.symbols import Rows
from symmodes.errors import InputError
from symmodes.jobs.lyapunov.solution import Lyapunov
from symmodes.jobs.lyapunov.steps import derive_lyapunov, state_lyapunov
from symmodes.jobs.solver import Request, Solver
from symmodes.reading.intake import Intake, system_problem
from symmodes.reading.problem import Problem


def _pose(request: Request) -> Problem:
    given = {name: source for name, source in request.inputs.items() if source is not None}
    if len(given) > 1:
        raise InputError("Q and P are both given. Give Q to solve for P, or a candidate P to find its Q.")
    system = request.system
    intake, rows = Intake(system, sources=given.values()), dict(system.rows)
    for name, source in given.items():
        rows[name] = _square(name, intake.matrix(source, name), len(rows["A"]))
    return system_problem(request.job, replace(intake.problem("system", rows, system.time), options={}), {})


def _square(name: str, rows: Rows, order: int) -> Rows:
    """A lone I or 2I, which is read as an imaginary number, is a multiple of the identity."""
    if len(rows) == len(rows[0]) == 1 and rows[0][0].has(sp.I) and not (scale := rows[0][0] / sp.I).has(sp.I):
        return tuple(tuple(scale if i == j else sp.S.Zero for j in range(order)) for i in range(order))
    if len(rows) != order or len(rows[0]) != order:
        raise InputError(
            f"{name} must be {order}×{order} (as A is), found {len(rows)}×{len(rows[0])}. "
            "Give it in full, or as I, 2I or diag(…)."
        )
    return rows


SOLVER = Solver(Lyapunov, derive_lyapunov, state_lyapunov, _pose)
