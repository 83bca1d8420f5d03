"""Checks a job's raw options, and poses its Problem without solving it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from symmodes.algebra.expr import symbols
from symmodes.algebra.expr.symbols import entries_of, parameters_of
from symmodes.errors import InputError
from symmodes.jobs.record import Job
from symmodes.jobs.registry import JOBS
from symmodes.jobs.solver import Request
from symmodes.reading.intake import checked_choice, matrix_problem
from symmodes.reading.problem import Problem


def pose_on_matrix(job: str, source: object, assume: object = None, **given: object) -> Problem:
    """A job on A alone. It takes what it needs of `given`."""
    record = JOBS[job]
    options = _options(record, given)
    matrix = matrix_problem(job, source, assume, record.is_discrete)
    inputs = {name: given.get(name) for name in record.inputs}
    return record.solver().pose(Request(job, matrix, inputs, options))


def pose_on_system(job: str, system: Problem, **given: object) -> Problem:
    """What the system's source states of x0 and u stands where `given` leaves them out."""
    record = JOBS[job]
    options = _options(record, given)
    stated = {**system.options, **{name: value for name, value in given.items() if value is not None}}
    inputs = {name: stated.get(name) for name in record.inputs}
    if record.needs_input and not {"B", "D"} & system.rows.keys():
        raise InputError(f"{record.needs_input} needs an input, and the system has none. Give B too.")
    return _noting_step_index(record.solver().pose(Request(job, system, inputs, options)), system)


def pose_on_equations(job: str, source: object, assume: object = None, /, **given: object) -> Problem:
    """A job on equations that may be nonlinear, which it reads itself.

    It is handed all that is given: its own inputs and options, and `inputs`, `outputs` and `discrete`.
    """
    record = JOBS[job]
    nothing = Problem(job, {}, symbols.t)
    return record.solver().pose(Request(job, nothing, given, _options(record, given), source, assume))


def _options(job: Job, given: Mapping[str, object]) -> dict[str, object]:
    options = {name: given[name] for name in job.options if given.get(name) is not None}
    if job.methods:
        options["method"] = checked_choice(given.get("method", "auto"), "method", job.methods)
    return options


def _noting_step_index(problem: Problem, system: Problem) -> Problem:
    """An input in k, and not in t, suggests that the system was meant to be discrete."""
    in_input = {symbol.name for symbol in parameters_of(entries_of(problem.rows.get("u", ())))}
    if problem.discrete or in_input & {"k", "t"} != {"k"} or "k" in {x.name for x in system.parameters}:
        return problem
    note = "Time is continuous, so k in u is a constant. If k is the step index, make the system discrete."
    return replace(problem, notes=(*problem.notes, note))
