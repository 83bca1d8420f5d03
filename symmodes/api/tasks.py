"""Carries out the tasks of problem files and of the command line."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import sympy as sp

from symmodes.algebra.symbols import parameters_of
from symmodes.api.document import full_section, system_section
from symmodes.api.intake import Intake, checked_digits, read_system, read_time, read_values
from symmodes.api.outcome import Outcome, solve
from symmodes.api.posing import MATRIX_JOBS, pose_on_matrix, pose_on_system
from symmodes.api.problem import Problem
from symmodes.api.references import References, taken_over
from symmodes.errors import InputError, LimitError
from symmodes.reading import ProblemFile, Reader, Task
from symmodes.reading.numerals import has_fraction
from symmodes.reading.places import within
from symmodes.trace.recorder import claim, listed, text
from symmodes.trace.steps import Claim, Item, Section, Text, Together

_DIGITS = 15
_NEED_TRANSITION = ("response", "impulse", "initial_state", "discretize")


def _system(parts: Mapping[str, Any], assume: tuple[str, ...]) -> Problem:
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
        if task.job in MATRIX_JOBS:
            general = pose_on_matrix(task.job, task.system["A"], task.assume, **options)
            general = _noting_domain(general, task.system) if task.job == "expm" else general
        else:
            given = {"x0": task.system.get("x0"), **options}
            general = pose_on_system(task.job, _system(task.system, task.assume), **given)
        self.problem = read_values(general, subs) if subs else general
        intake = Intake(general)
        read = intake.scalar
        self._values = {read(name, "subs"): read(value, name) for name, value in subs.items()}
        if "digits" in options and "at" not in options:
            raise InputError("digits is for the value at a time. Give that time too, with at.")
        self._digits = checked_digits(options.get("digits", _DIGITS))
        self._at: sp.Expr | None = None
        if "at" in options and "at" not in general.rows:
            self._at = read_time(self.problem, read(_time(options["at"]), "at").xreplace(self._values))
            if intake.reader.saw_decimals and not any(map(has_fraction, self.problem.entries)):
                self.problem = replace(self.problem, in_decimals=True)
        self._exact = bool(options.get("exact"))

    @cached_property
    def outcome(self) -> Outcome:
        return solve(self.problem)

    def section(self, *, exact: bool = False, with_steps: bool = True) -> Section:
        """A document of its own."""
        return References().shortened(self.part(exact, with_steps), "", self.problem.rows["A"])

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


def problem_of(task: Task) -> Problem:
    return Work(task).problem


def outcome_of(task: Task) -> Outcome:
    return Work(task).outcome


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


def _paragraphs(prose: str | None) -> list[Text]:
    return [text(" ".join(block.split())) for block in re.split(r"\n\s*\n", prose or "") if block.strip()]


def _label(index: int) -> str:
    """a to z, then aa, ab and so on."""
    return (_label(index // 26 - 1) if index >= 26 else "") + chr(ord("a") + index % 26)


class Paper:
    """A problem file. Every task is read at once, so that a slip in the last costs no long wait."""

    def __init__(self, file: ProblemFile) -> None:
        if not file.tasks:
            raise InputError(f'{file.name} has no task. Add [[task]], and under it a line like job = "expm".')
        self._file = file
        self._works: dict[int, Work] = {}
        for index, task in enumerate(file.tasks):
            if task.job != "plot":
                with self._blaming(index):
                    self._works[index] = Work(task)

    @contextmanager
    def _blaming(self, index: int | None) -> Iterator[None]:
        try:
            yield
        except (InputError, LimitError) as error:
            place = self._file.name if index is None else f"{self._file.name}: task {index + 1}"
            raise within(place, error) from None

    def section(
        self, *, exact: bool = False, with_steps: bool = True, with_figures: bool = True, imaginary: str = "j"
    ) -> Section:
        """One document, which states the system once and derives nothing twice. `imaginary` is for plots."""
        file, references, parts = self._file, References(), []
        with self._blaming(None):
            head = self._shared_system()
        system = system_section(head) if head else Section(text())
        for index, task in enumerate(file.tasks):
            label = f"({_label(index)}) " if len(file.tasks) > 1 else ""
            with self._blaming(index):
                if work := self._works.get(index):
                    part = work.part(exact, with_steps, head)
                    part = self._with_known_transition(index, part, exact) if with_steps else part
                    part = references.shortened(part, f"part {label.strip()}", work.problem.rows["A"])
                else:
                    part = _plot_section(task, with_figures, imaginary)
            heading = text(label, task.title or part.heading)
            parts.append(replace(part, heading=heading, intro=(*_paragraphs(task.statement), *part.intro)))
        source = _paragraphs(file.source and f"Source: {file.source}")
        intro = (*_paragraphs(file.statement), *source, *system.answer)
        return replace(system, heading=text(file.title or ""), intro=intro, sections=tuple(parts), answer=())

    def _with_known_transition(self, index: int, part: Section, exact: bool) -> Section:
        """A part that needs e^{At} or Aᵏ takes it from an earlier one that found it by another method."""
        problem = self._works[index].problem
        if problem.job not in _NEED_TRANSITION:
            return part
        for number, work in self._works.items():
            found = work.problem
            is_same = (found.rows["A"], found.time) == (problem.rows["A"], problem.time)
            if number < index and is_same and found.job in ("expm", "power"):
                if found.options["method"] == "auto":
                    break  # its very steps are cited
                usual = full_section(solve(replace(found, options={"method": "auto"})), exact=exact)
                return taken_over(
                    part, usual, text(f"The transition matrix was found in part ({_label(number)}).")
                )
        return part

    def _shared_system(self) -> Problem | None:
        """As much of the file's system as its tasks use."""
        file = self._file
        jobs = {task.job for task in file.tasks if task.system["A"] == file.system.get("A")}
        if not jobs:
            return None
        if jobs <= set(MATRIX_JOBS):
            return pose_on_matrix(min(jobs), file.system["A"], file.assume)
        return _system(file.system, file.assume)

    def data(self) -> dict[str, Any]:
        """The answers, for JSON, with one entry for each task."""
        tasks = [
            {"title": task.title, **(self._works[index].data() if index in self._works else {"job": "plot"})}
            for index, task in enumerate(self._file.tasks)
        ]
        return {"title": self._file.title, "tasks": tasks}


def _plot_section(task: Task, with_figures: bool, imaginary: str) -> Section:
    from symmodes.api.plotting import task_figures

    return Section(text("Plot"), tuple(task_figures(task, imaginary, with_figures)))


def problem_section(file: ProblemFile, **options: Any) -> Section:
    """A problem file as one document. The options are those of `Paper.section`."""
    return Paper(file).section(**options)


def booklet(sections: Iterable[Section], title: str | None = None) -> Section:
    """Several problems as one document. One that has no title is called by its number."""
    chapters = (
        section if section.heading.parts else replace(section, heading=text(f"Problem {number}"))
        for number, section in enumerate(sections, 1)
    )
    return Section(text(title or ""), sections=tuple(chapters))
