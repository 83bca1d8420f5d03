"""Carries out the tasks of problem files and of the command line."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from symmodes.api.intake import checked_digits, read_system, read_time, read_values
from symmodes.api.outcome import Outcome, solve
from symmodes.api.posing import MATRIX_JOBS, pose_on_matrix, pose_on_system
from symmodes.api.problem import Problem
from symmodes.errors import InputError
from symmodes.reading import Task
from symmodes.trace.steps import Section

_DIGITS = 15


def problem_of(task: Task) -> Problem:
    """The task as it was read, at the values in its `subs`."""
    system, options = dict(task.system), task.options
    source, x0 = system.pop("A"), system.pop("x0", None)
    if task.job in MATRIX_JOBS:
        problem = pose_on_matrix(task.job, source, task.assume, **options)
    else:
        stated = read_system(source, task.assume, system.pop("discrete", None) or None, **system)
        problem = pose_on_system(task.job, stated, **{"x0": x0, **options})
    return read_values(problem, _values(options["subs"])) if options.get("subs") else problem


def _values(subs: Any) -> Mapping[str, Any]:
    """A table of values, from itself or from texts such as "k = 2, m = 1"."""
    if isinstance(subs, Mapping):
        return subs
    values: dict[str, str] = {}
    for text in subs if isinstance(subs, list) else [subs]:
        for pair in re.split(r"[,;](?=[^,;=()]+=)", str(text)):
            name, _, value = map(str.strip, pair.partition("="))
            if not name or not value:
                raise InputError(f"subs takes a name and its value, such as k=2; found {pair!r}.")
            if values.setdefault(name, value) != value:
                raise InputError(f"subs gives {name} two values. Keep one.")
    return values


def outcome_of(task: Task) -> Outcome:
    return solve(problem_of(task))


class Work:
    """A task, solved and checked, with the time at which its answer is wanted."""

    def __init__(self, task: Task) -> None:
        problem, options = problem_of(task), task.options
        if "digits" in options and "at" not in options:
            raise InputError("digits is for the value at a time. Give that time too, with at.")
        self._digits = checked_digits(options.get("digits", _DIGITS))
        self._at = read_time(problem, options["at"]) if "at" in options and "at" not in problem.rows else None
        self._exact = bool(options.get("exact"))
        self.outcome = solve(problem)

    def section(self, *, exact: bool = False, with_steps: bool = True) -> Section:
        from symmodes.api.document import section_of

        return section_of(
            self.outcome, exact=exact or self._exact, with_steps=with_steps, at=self._at, digits=self._digits
        )

    def data(self) -> dict[str, Any]:
        return self.outcome.data(self._at, self._digits)
