"""Exercises with a chosen structure, small enough to be worked by hand."""

from __future__ import annotations

import re
import secrets
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import Any

import sympy as sp

from symmodes import progress
from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.api.results.base import Immutable
from symmodes.api.system import System
from symmodes.errors import InputError, LimitError
from symmodes.exercises.generation import default_largest, variants
from symmodes.exercises.questions import JOBS, JOBS_WITH_INPUT, methods_for, problem_text, tasks_for
from symmodes.exercises.request import Request, port_of, wanted_blocks
from symmodes.reading.intake import checked_choice, read_system
from symmodes.reading.reader import Reader
from symmodes.solving.problem_files import read_problem
from symmodes.trace.recorder import counted, text
from symmodes.trace.steps import Section

MAX_COUNT = 1_000
_PLUS_MINUS = re.compile(r"±|\+/?-|\\pm\b")


class Exercise(Immutable):
    """A generated system and the questions on it. `seed` makes it again."""

    seed: int
    _texts: tuple[str, ...]
    _index: int

    def __init__(self, seed: int, texts: tuple[str, ...], index: int = 0) -> None:
        self.__dict__.update(seed=seed, _texts=texts, _index=index)

    @cached_property
    def variants(self) -> tuple[Exercise, ...]:
        """All `count` exercises that were generated together, each with an A of its own."""
        indices = range(len(self._texts))
        return tuple(self if i == self._index else Exercise(self.seed, self._texts, i) for i in indices)

    def to_toml(self) -> str:
        """The problem file, which holds no answers."""
        return self._texts[self._index]

    @cached_property
    def system(self) -> System:
        return System(self.to_toml())

    @property
    def A(self) -> sp.Matrix:
        return self.system.A

    @cached_property
    def _answer(self) -> Section:
        return Section(text(), answer=question_section(self.to_toml()).intro)


def question_section(problem: str) -> Section:
    """A generated problem as it is set: the system and the questions."""
    from symmodes.solving.statement import system_section

    file = read_problem(problem, "the exercise")
    stated = read_system(file.system)
    system = system_section(replace(stated, rows={**stated.rows, **stated.options})).answer
    labels = [f"({letter}) " for letter in "abcdefghi"] if len(file.tasks) > 1 else [""]
    questions = (text(label, task.statement or "") for label, task in zip(labels, file.tasks))
    return Section(text(file.title or ""), intro=(*system, *questions))


def generate(
    order: int | None = None,
    *,
    eigenvalues: Any = None,
    blocks: Any = None,
    discrete: bool = False,
    inputs: int | None = None,
    outputs: int | None = None,
    hidden_from_input: Any = None,
    hidden_from_output: Any = None,
    jobs: str | Sequence[str] | None = None,
    method: str = "auto",
    largest: int | None = None,
    seed: int | None = None,
    count: int = 1,
) -> Exercise:
    """An exercise whose A has small integer entries, and a modal matrix with an integer inverse.

    - eigenvalues: one for each Jordan block, a complex pair once. A letter stands for an integer that is
      drawn for you. By default they are all drawn, real and distinct.
    - blocks: the size of each block; 1 by default
    - inputs, outputs: the columns of B and the rows of C
    - hidden_from_input, hidden_from_output: eigenvalues. Every other mode passes the rank test.
    - jobs: what is asked, as in a problem file; method: how the transition matrix is to be derived
    - largest: a bound on the entries
    - count: how many `variants` the exercise has, itself included

    >>> exercise = generate(eigenvalues="2, -1", blocks=[2, 1], seed=1)
    >>> exercise.A.jordan_form()[1]
    Matrix([
    [-1, 0, 0],
    [ 0, 2, 1],
    [ 0, 0, 2]])
    """
    names = _job_names(jobs)
    order = _optional(order, "order", 1)
    structure = wanted_blocks(order, _eigenvalues(eigenvalues, "eigenvalues"), _sizes(blocks))
    sides = [
        ("input", _optional(inputs, "inputs", 0), _eigenvalues(hidden_from_input, "hidden_from_input")),
        ("output", _optional(outputs, "outputs", 0), _eigenvalues(hidden_from_output, "hidden_from_output")),
    ]
    has_ports = any(number or hidden for _, number, hidden in sides) or set(names) & set(JOBS_WITH_INPUT)
    ports = (
        port_of(structure, side, number if has_ports else 0, entries_of(hidden or ()))
        for side, number, hidden in sides
    )
    request, discrete = Request(structure, *ports), bool(discrete)
    tasks = tasks_for(request, discrete, names, checked_choice(method, "method", methods_for(discrete)))
    seed = secrets.randbelow(10**6) if seed is None else _whole(seed, "seed", 0)
    count = _whole(count, "count", 1)
    systems = _drawn(request, seed, _optional(largest, "largest", 1) or default_largest(request), count)
    titles = [f"Exercise {number}" for number in range(1, count + 1)] if count > 1 else ["Exercise"]
    texts = (problem_text(title, seed, system, discrete, tasks) for title, system in zip(titles, systems))
    return Exercise(seed, tuple(texts))


def _drawn(request: Request, seed: int, largest: int, count: int) -> list[dict[str, Rows]]:
    if count > MAX_COUNT:
        raise LimitError(f"{count} variants are past the limit of {MAX_COUNT}. Ask for fewer.")
    progress.report("drawing matrices")
    systems = list(islice(variants(request, seed, largest), count))
    if len(systems) < count:
        found = counted(len(systems), "matrix", "matrices")
        remedy = (
            "write letters for eigenvalues, so that each variant draws its own"
            if systems
            else "ask for a lower order or for eigenvalues closer together"
        )
        raise InputError(
            f"The search found {'only ' * bool(systems)}{found} of this structure with entries up to "
            f"{largest} and a small integer modal matrix{f', not {count}' * bool(systems)}. Raise largest, "
            f"or {remedy}."
        )
    return systems


def _optional(value: Any, name: str, least: int) -> int | None:
    return None if value is None else _whole(value, name, least)


def _whole(value: Any, name: str, least: int) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__") or value < least:
        raise InputError(f"{name} must be a whole number from {least} up, found {value!r}.")
    return int(value)


def _listed(source: Any, name: str) -> list[sp.Expr]:
    if source is None or (isinstance(source, list | tuple) and not source):
        return []
    rows = Reader().matrix(source, name)
    if len(rows) > 1 and len(rows[0]) > 1:
        raise InputError(f"{name} must be a list, found a {len(rows)}×{len(rows[0])} matrix.")
    return entries_of(rows)


def _eigenvalues(source: Any, name: str) -> tuple[tuple[sp.Expr, ...], ...] | None:
    """For each item of the list its value, or both of its values if it has a ±."""
    upper, lower = (_listed(_signed(source, sign), name) for sign in "+-")
    return tuple(tuple(dict.fromkeys(pair)) for pair in zip(upper, lower)) or None


def _signed(source: Any, sign: str) -> Any:
    if isinstance(source, list | tuple):
        return [_PLUS_MINUS.sub(sign, item) if isinstance(item, str) else item for item in source]
    return _PLUS_MINUS.sub(sign, source) if isinstance(source, str) else source


def _sizes(blocks: Any) -> list[int] | None:
    return [_whole(size, "A block size", 1) for size in _listed(blocks, "blocks")] or None


def _job_names(jobs: Any) -> list[str]:
    if not isinstance(jobs, list | tuple):
        jobs = [] if jobs is None else re.findall(r"[^\s,]+", jobs) if isinstance(jobs, str) else [jobs]
    return [checked_choice(job, "A job", JOBS) for job in jobs]
