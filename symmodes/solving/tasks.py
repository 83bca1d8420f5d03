"""Carries out one task of a problem file or of the command line."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import cast, get_args

import sympy as sp

from symmodes.algebra.expr.symbols import parameters_of
from symmodes.errors import InputError
from symmodes.jobs.registry import JOBS
from symmodes.reading.intake import (
    Intake,
    check_finite_time,
    checked_choice,
    checked_digits,
    read_system,
    read_time,
    read_values,
)
from symmodes.reading.problem import Problem
from symmodes.reading.sources.problems import Task
from symmodes.reading.vocabulary.numerals import has_fraction
from symmodes.solving.document import CaseChoice, full_section
from symmodes.solving.outcome import Outcome, solve
from symmodes.solving.posing import asking, pose_on_equations, pose_on_matrix, pose_on_system
from symmodes.solving.references import References
from symmodes.solving.statement import system_section
from symmodes.trace.recorder import claim, listed, text
from symmodes.trace.steps import Claim, Item, Section, Text, Together

_DIGITS = 15


def stated_system(parts: Mapping[str, object], assume: tuple[str, ...]) -> Problem:
    others = {name: parts.get(name) for name in ("B", "C", "D", "inputs", "outputs", "period")}
    discrete = True if parts.get("discrete") else None
    return read_system(parts["A"], assume, discrete, result=bool(parts.get("result")), **others)


def _values(subs: object) -> Mapping[str, object]:
    """A table of values, from itself or from texts such as "k = 2, m = 1"."""
    if isinstance(subs, Mapping):
        return subs
    values: dict[str, str] = {}
    for pairs in subs if isinstance(subs, list) else [subs]:
        for pair in re.split(r"[,;](?=[^,;=()]+=)", str(pairs)):
            name, _, value = map(str.strip, pair.partition("="))
            if not name or not value:
                raise InputError(f"subs takes a name and its value, such as k=2; found {pair!r}.")
            if values.setdefault(name, value) != value:
                raise InputError(f"subs gives {name} two values. Keep one.")
    return values


def _time(at: object) -> object:
    """The 2 of "t = 2"."""
    check_finite_time(at, "at")
    return re.sub(r"^\s*[tkn]\s*=", "", at) if isinstance(at, str) else at


def _previous_system(earlier: Sequence[Work]) -> Problem:
    """The system that the latest of these tasks to give one has produced."""
    for work in reversed(earlier):
        if work.outcome.solution.produced() is not None:
            return work.outcome.system()
    raise InputError(
        'system = "previous" needs an earlier task that gives a system, such as discretize or linearize.'
    )


def _posed(task: Task, earlier: Sequence[Work]) -> Problem:
    subject, options = JOBS[task.job].subject, task.options
    if task.previous and subject == "equations":
        raise InputError(f'{task.job} needs equations, and system = "previous" gives matrices.')
    system = task_system(task, earlier)
    if subject == "matrix":
        reading = {name: system.get(name) for name in ("inputs", "outputs", "result", "discrete")}
        return pose_on_matrix(task.job, system["A"], task.assume, **(reading | options))
    if subject == "equations":
        reading = {name: system.get(name) for name in ("inputs", "outputs", "discrete")}
        return pose_on_equations(task.job, system["A"], task.assume, **reading, **options)
    given = {"x0": system.get("x0"), **options}
    return pose_on_system(task.job, stated_system(system, task.assume), **given)


def task_system(task: Task, earlier: Sequence[Work]) -> Mapping[str, object]:
    """The raw parts of a task's system, for `stated_system`."""
    return task.system | {"A": _previous_system(earlier)} if task.previous else task.system


class Work:
    """One task, read at the values in its `subs`. It is solved when that is first needed.

    `earlier` are the tasks before it, for one that says system = "previous".
    """

    def __init__(self, task: Task, earlier: Sequence[Work] = ()) -> None:
        options, subs = task.options, _values(task.options.get("subs", {}))
        general = _posed(task, earlier)
        general = asking(general, options.get("ask", ()))
        self.problem = read_values(general, subs) if subs else general
        intake = Intake(general)
        read = intake.scalar
        self._values = {read(name, "subs"): read(value, name) for name, value in subs.items()}
        if "digits" in options and "at" not in options:
            raise InputError("digits is for the value at a time. Give that time too, with at.")
        self._digits = checked_digits(options.get("digits", _DIGITS))
        self._at: sp.Expr | None = None
        if "at" in options and JOBS[task.job].has_value_at:
            self._at = read_time(self.problem, read(_time(options["at"]), "at").xreplace(self._values))
            if intake.reader.saw_decimals and not any(map(has_fraction, self.problem.entries)):
                self.problem = replace(self.problem, in_decimals=True)
        self._exact = bool(options.get("exact"))
        self._cases: CaseChoice | None = None
        if "cases" in options:
            self._cases = cast(CaseChoice, checked_choice(options["cases"], "cases", get_args(CaseChoice)))

    @cached_property
    def outcome(self) -> Outcome:
        return solve(self.problem)

    def section(self, *, exact: bool = False, with_steps: bool = True) -> Section:
        """A document of its own."""
        return References().shortened(self.part(exact, with_steps), "", self.problem.rows.get("A", ()))

    def part(
        self, exact: bool, with_steps: bool, head: Problem | None = None, cases: CaseChoice | None = None
    ) -> Section:
        """With all its steps, but without what is known from the system at the `head` of its document.

        `cases` holds where the task does not choose.
        """
        section = full_section(
            self.outcome, exact=exact or self._exact, with_steps=with_steps, at=self._at,
            digits=self._digits, head=head, cases=self._cases or cases or "auto",
        )  # fmt: skip
        known = system_section(head).answer if head else ()
        values = [claim(name, value, given=True) for name, value in self._values.items()]
        opening = (text("We take ", listed(values), "."),) if values else ()
        return replace(section, intro=(*opening, *_unsaid(section.intro, known)))

    def data(self, cases: CaseChoice | None = None) -> dict[str, object]:
        return self.outcome.data(self._at, self._digits, self._cases or cases or "auto")

    def idle_names(self) -> set[str]:
        """The parameters that are only assumed about, and that no assumption ties to one in use."""
        problem = self.problem
        used = parameters_of([*problem.entries, *([] if self._at is None else [self._at])])
        for _ in problem.assumptions:
            used |= parameters_of(fact for fact in problem.assumptions if fact.free_symbols & used)
        return {symbol.name for symbol in problem.parameters - used}


def _unsaid(items: tuple[Item, ...], known: tuple[Item, ...]) -> Iterator[Item]:
    if isinstance(items[0], Text) and items[0] not in known:  # other equations, so another system
        known = ()
    said = [member for item in known for member in (item.claims if isinstance(item, Together) else [item])]
    for item in items:
        if isinstance(item, Together):
            new: tuple[Claim, ...] = tuple(member for member in item.claims if member not in said)
            yield from [Together(new)] if len(new) > 1 else new
        elif item not in said:
            yield item
