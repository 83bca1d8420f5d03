"""How the job is posed, solved and written down: from a later state, or from the output."""

from __future__ import annotations

from dataclasses import replace

from symmodes.algebra.cases.given import Given
from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.errors import InputError
from symmodes.jobs.initial_state.from_output import FromOutput
from symmodes.jobs.initial_state.output_steps import derive_from_output, state_from_output
from symmodes.jobs.initial_state.reversibility import Reversibility, derive_reversibility, state_reversibility
from symmodes.jobs.initial_state.solution import InitialState
from symmodes.jobs.initial_state.steps import derive_reversal, state_reversal
from symmodes.jobs.solver import Request, Solver
from symmodes.reading.intake import Intake
from symmodes.reading.problem import Problem
from symmodes.trace.sheet import Sheet

Start = Reversibility | FromOutput

_NEEDS = "initial_state needs the output y, or else both the later state x and its time, at."


def _pose(request: Request) -> Problem:
    inputs = dict(request.inputs)
    output = inputs.pop("y")
    if (inputs["x"] is None) != (inputs["at"] is None) and output is None:
        raise InputError(_NEEDS)
    if output is not None and (inputs["x"] is not None or inputs["at"] is not None):
        raise InputError("Give the output y, or the later state x with its time, but not both.")
    problem = replace(request, inputs=inputs).problem()
    if output is None:
        return problem
    intake = Intake(problem, sources=[output])
    rows = _shaped(intake.matrix(output, "y", variable=problem.time, flat="column"), problem)
    return intake.problem(problem.job, {**problem.rows, "y": rows}, problem.time, **problem.options)


def _shaped(rows: Rows, problem: Problem) -> Rows:
    """A row for each output. In discrete time, constants side by side are its first steps."""
    outputs = len(problem.rows.get("C", problem.rows["A"]))
    if len(rows) != outputs or (len(rows) == 1 < outputs):
        rows = tuple(zip(*rows))
    is_constant = not any(entry.has(problem.time) for entry in entries_of(rows))
    if len(rows) == outputs and (len(rows[0]) == 1 or (problem.discrete and is_constant)):
        return rows
    samples = ", or its first steps side by side" if problem.discrete else ""
    raise InputError(
        f"y must have one function of {problem.time} for each of the {outputs} outputs{samples}."
    )


def _solve(given: Given) -> Start:
    if "y" in given.rows:
        if "reversible" in given.ask:
            raise InputError("Reversibility is about a later state, not the output. Leave y out.")
        return FromOutput(given)
    if "reversible" in given.ask:
        verdict = Reversibility(given)
        if verdict.is_singular or "x0" not in given.ask:
            return verdict
    if "x" not in given.rows:
        raise InputError(_NEEDS)
    return InitialState(given)


def _derive(sheet: Sheet, solution: Start) -> None:
    if isinstance(solution, FromOutput):
        derive_from_output(sheet, solution)
    elif isinstance(solution, InitialState):
        derive_reversal(sheet, solution)
    else:
        derive_reversibility(sheet, solution)


def _answer(sheet: Sheet, solution: Start) -> None:
    if isinstance(solution, FromOutput):
        state_from_output(sheet, solution)
    elif isinstance(solution, InitialState):
        state_reversal(sheet, solution)
    else:
        state_reversibility(sheet, solution)


SOLVER = Solver(_solve, _derive, _answer, _pose)
