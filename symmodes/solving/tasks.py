"""Carries out one task of a problem file or of the command line."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import sympy as sp

from symmodes.algebra.expr.symbols import parameters_of
from symmodes.errors import InputError, LimitError
from symmodes.jobs.registry import JOBS
from symmodes.reading.intake import Intake, checked_digits, read_system, read_time, read_values
from symmodes.reading.problem import Problem
from symmodes.reading.reader import Reader
from symmodes.reading.sources.problems import Task
from symmodes.reading.vocabulary.numerals import has_fraction
from symmodes.solving.document import full_section, system_section
from symmodes.solving.outcome import Outcome, solve
from symmodes.solving.posing import asking, pose_on_equations, pose_on_matrix, pose_on_system
from symmodes.solving.references import References
from symmodes.trace.recorder import claim, listed, text
from symmodes.trace.steps import Claim, Item, Section, Text, Together

_DIGITS = 15


def stated_system(parts: Mapping[str, Any], assume: tuple[str, ...]) -> Problem:
    matrices = {name: parts.get(name) for name in "BCD"}
    return read_system(parts["A"], assume, parts.get("discrete") or None, **matrices)


def _values(subs: Any) -> Mapping[str, Any]:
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


def _time(at: Any) -> Any:
    """The 2 of "t = 2"."""
    return re.sub(r"^\s*[tkn]\s*=", "", at) if isinstance(at, str) else at


def _noting_domain(problem: Problem, system: Mapping[str, Any]) -> Problem:
    """e^(At) of a system that is stated to be discrete is more often a slip than not."""
    source, discrete = system["A"], system.get("discrete")
    if discrete is None and (
        isinstance(source, Path) or (isinstance(source, str) and re.search("[=:]", source))
    ):
        with suppress(InputError, LimitError):  # only A has to be readable
            discrete = Reader().system(source).discrete
    note = "The system is in discrete time, so its transition matrix is a power of A, not this exponential."
    return replace(problem, notes=(*problem.notes, note)) if discrete else problem


class Work:
    """One task, read at the values in its `subs`. It is solved when that is first needed."""

    def __init__(self, task: Task) -> None:
        options, subs = task.options, _values(task.options.get("subs", {}))
        if JOBS[task.job].subject == "matrix":
            general = pose_on_matrix(task.job, task.system["A"], task.assume, **options)
            general = _noting_domain(general, task.system) if task.job == "expm" else general
        elif JOBS[task.job].subject == "equations":
            stated = {name: task.system.get(name) for name in ("inputs", "outputs", "discrete")}
            general = pose_on_equations(task.job, task.system["A"], task.assume, **stated, **options)
        else:
            given = {"x0": task.system.get("x0"), **options}
            general = pose_on_system(task.job, stated_system(task.system, task.assume), **given)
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

    @cached_property
    def outcome(self) -> Outcome:
        return solve(self.problem)

    def section(self, *, exact: bool = False, with_steps: bool = True) -> Section:
        """A document of its own."""
        return References().shortened(self.part(exact, with_steps), "", self.problem.rows.get("A", ()))

    def part(self, exact: bool, with_steps: bool, head: Problem | None = None) -> Section:
        """With all its steps, but without what is known from the system at the `head` of its document."""
        section = full_section(
            self.outcome, exact=exact or self._exact, with_steps=with_steps, at=self._at,
            digits=self._digits, head=head,
        )  # fmt: skip
        known = system_section(head).answer if head else ()
        values = [claim(name, value, given=True) for name, value in self._values.items()]
        opening = (text("We take ", listed(values), "."),) if values else ()
        return replace(section, intro=(*opening, *_unsaid(section.intro, known)))

    def data(self) -> dict[str, Any]:
        return self.outcome.data(self._at, self._digits)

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
