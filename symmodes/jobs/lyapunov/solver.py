"""How the job is posed, solved and written down."""

from __future__ import annotations

import re
from dataclasses import replace

import sympy as sp

from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.errors import InputError
from symmodes.jobs.lyapunov.solution import Lyapunov
from symmodes.jobs.lyapunov.steps import derive_lyapunov, state_lyapunov
from symmodes.jobs.solver import Request, Solver
from symmodes.reading.intake import Intake, system_problem
from symmodes.reading.problem import Problem

_NAMED_FUNCTION = re.compile(r"^\s*V(?:\([^()]*\))?\s*=")


def _pose(request: Request) -> Problem:
    given = {name: source for name, source in request.inputs.items() if source is not None}
    if len(given) > 1:
        raise InputError("Q and P are both given. Give Q to solve for P, or a candidate P to find its Q.")
    system = request.system
    intake, rows = Intake(system, sources=given.values()), dict(system.rows)
    for name, source in given.items():
        read = intake.matrix(_NAMED_FUNCTION.sub("", source) if isinstance(source, str) else source, name)
        rows[name] = _square(name, _of_quadratic_form(name, read, system), len(rows["A"]))
    return system_problem(request.job, replace(intake.problem("system", rows, system.time), options={}), {})


def _of_quadratic_form(name: str, rows: Rows, system: Problem) -> Rows:
    """The matrix of V = x1^2 + x2^2, where one formula in the states is given. Anything else stays."""
    order, (formula, *others) = len(system.rows["A"]), entries_of(rows)
    labels = system.labels.states or [f"x{i + 1}" for i in range(order)]
    by_name = {symbol.name.replace("_", ""): symbol for symbol in formula.free_symbols - system.parameters}
    states = [by_name.get(label.replace("_", ""), sp.Dummy()) for label in labels]
    if others or not formula.has(*states):
        return rows
    matrix = (sp.hessian(formula, states) / 2).applyfunc(sp.expand)
    if matrix.has(*states) or sp.expand(formula - (matrix * sp.Matrix(states)).dot(states)) != 0:
        raise InputError(f"{name} must be a matrix, or a quadratic form in the states {', '.join(labels)}.")
    return tuple(map(tuple, matrix.tolist()))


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
