"""Checks a job's raw options, and poses its Problem without solving it."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from symmodes.algebra.symbols import entries_of, parameters_of
from symmodes.api.intake import checked_choice, matrix_problem, system_problem
from symmodes.api.problem import Problem
from symmodes.errors import InputError

MATRIX_JOBS = ("charpoly", "minpoly", "poly", "jordan", "expm", "power")
METHODS = {
    "expm": ("auto", "jordan", "sylvester", "laplace", "series"),
    "power": ("auto", "jordan", "sylvester", "z", "series"),
    "response": ("auto", "lagrange", "modal", "steady", "laplace", "z"),
}
TRANSFORM_TARGETS = ("diagonal", "real", "jordan")

_PARTS = {
    "modes": ("x0",),
    "response": ("x0", "u", "t0"),
    "initial_state": ("x", "at", "u"),
    "transform": ("P",),
    "discretize": ("T",),
}
_NEED_INPUT = {
    "impulse": "The impulse response",
    "transfer": "The transfer matrix",
    "kalman": "The Kalman decomposition",
}


def _method(job: str, given: dict[str, Any]) -> dict[str, Any]:
    if job not in METHODS:
        return {}
    return {"method": checked_choice(given.get("method", "auto"), "method", METHODS[job])}


def pose_on_matrix(job: str, source: Any, assume: Any = None, **given: Any) -> Problem:
    """One of MATRIX_JOBS. It takes what it needs of `method` and `real`."""
    options = {"real": bool(given.get("real"))} if job == "jordan" else _method(job, given)
    return matrix_problem(job, source, assume, job == "power", **options)


def pose_on_system(job: str, system: Problem, **given: Any) -> Problem:
    """Any other job. What the system's source states of x0 and u stands where `given` leaves them out."""
    options = _method(job, given)
    stated = {**system.options, **{name: value for name, value in given.items() if value is not None}}
    parts = {name: stated.get(name) for name in _PARTS.get(job, ())}
    if job in _NEED_INPUT and not {"B", "D"} & system.rows.keys():
        raise InputError(f"{_NEED_INPUT[job]} needs an input, and the system has none. Give B too.")
    match job:
        case "response" if isinstance(parts["t0"], int) and parts["t0"] == 0:
            del parts["t0"]
        case "initial_state" if parts["x"] is None or parts["at"] is None:
            raise InputError("initial_state needs both the later state x and its time, at.")
        case "discretize" if system.discrete:
            raise InputError("The system is discrete already; only a continuous one can be sampled.")
        case "discretize" if parts["T"] is None:
            raise InputError("discretize needs the period T.")
        case "transform":
            parts["P"], options = _transformation(parts["P"], given.get("to"))
    return _noting_step_index(system_problem(job, replace(system, options={}), parts, **options), system)


def _noting_step_index(problem: Problem, system: Problem) -> Problem:
    """An input in k, and not in t, suggests that the system was meant to be discrete."""
    in_input = {symbol.name for symbol in parameters_of(entries_of(problem.rows.get("u", ())))}
    if problem.discrete or in_input & {"k", "t"} != {"k"} or "k" in {x.name for x in system.parameters}:
        return problem
    note = "Time is continuous, so k in u is a constant. If k is the step index, make the system discrete."
    return replace(problem, notes=(*problem.notes, note))


def _transformation(P: Any, to: Any) -> tuple[Any, dict[str, Any]]:
    if isinstance(P, str) and P.strip().lower() in TRANSFORM_TARGETS and to is None:
        P, to = None, P.strip().lower()
    if (P is None) == (to is None):
        raise InputError(f"transform needs either P or a form to go to: {', '.join(TRANSFORM_TARGETS)}.")
    return P, {} if to is None else {"to": checked_choice(to, "to", TRANSFORM_TARGETS)}
