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
from symmodes.reading.defaults import with_defaults
from symmodes.reading.intake import checked_choice, matrix_problem
from symmodes.reading.places import quoted
from symmodes.reading.problem import Problem


def pose_on_matrix(job: str, source: object, assume: object = None, **given: object) -> Problem:
    """A job on A alone. It takes what it needs of `given`, such as `inputs`, `outputs` and `result`."""
    record = JOBS[job]
    options = _options(record, given)
    matrix = matrix_problem(
        job,
        source,
        assume,
        record.is_discrete,
        inputs=given.get("inputs"),
        outputs=given.get("outputs"),
        result=bool(given.get("result")),
    )
    inputs = {name: given.get(name) for name in record.inputs}
    return record.solver().pose(Request(job, matrix, inputs, options))


def pose_on_system(job: str, system: Problem, **given: object) -> Problem:
    """What the system's source states of x0, u and t0 stands where `given` leaves them out."""
    record = JOBS[job]
    options = _options(record, given)
    system, inputs = with_defaults(system, {name: given.get(name) for name in record.inputs})
    if record.needs_input and not {"B", "D"} & system.rows.keys():
        slips = "".join(f" {note}" for note in system.notes if "not used as B" in note)
        raise InputError(f"{record.needs_input} needs an input, and the system has none. Give B too.{slips}")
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


def asking(problem: Problem, ask: object) -> Problem:
    """The problem in which these parts of the answer are asked for, by any of their names."""
    job = JOBS[problem.job]
    names = [ask] if isinstance(ask, str) else ask
    if not isinstance(names, list | tuple) or not all(isinstance(name, str) for name in names):
        raise InputError(f'ask must name parts of the answer, as in ask = ["{job.part_names[0]}"].')
    words = [word.strip() for name in names for word in name.split(",")]
    for word in words:
        if word not in job.part_names and word not in job.aliases:
            raise InputError(
                f"{quoted(word)} is not a part of an answer to {job.name}; "
                f"ask for any of {', '.join(job.part_names)}."
            )
    return replace(problem, ask=tuple(dict.fromkeys(job.aliases.get(word, word) for word in words)))
