"""Exercises with a chosen structure, small enough to be worked by hand."""

from __future__ import annotations

import re
import secrets
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from string import ascii_lowercase
from typing import Literal, SupportsIndex

import sympy as sp

from symmodes import progress
from symmodes.algebra.expr.symbols import entries_of
from symmodes.api.results.base import Immutable
from symmodes.api.system import System
from symmodes.errors import InputError, LimitError
from symmodes.exercises.generation import default_largest, variants
from symmodes.exercises.questions import JOBS, checked_jobs, in_dollars, methods_for, problem_text
from symmodes.exercises.recipes import RECIPES, STABLE, Drawn
from symmodes.exercises.request import Request, port_of, wanted_blocks
from symmodes.jobs.registry import JOBS as JOB_RECORDS
from symmodes.kinds import MatrixLike
from symmodes.reading.intake import checked_choice, read_system
from symmodes.reading.prose import phrase
from symmodes.reading.reader import Reader
from symmodes.solving.problem_files import read_problem
from symmodes.solving.statement import system_section
from symmodes.trace.recorder import counted, text
from symmodes.trace.steps import Item, Section, Text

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
        """The system that the questions are about."""
        return System(self.to_toml())

    @property
    def A(self) -> sp.Matrix:
        """The state matrix."""
        return self.system.A

    @cached_property
    def _answer(self) -> Section:
        return Section(text(), answer=question_section(self.to_toml()).intro)


def question_section(problem: str) -> Section:
    """A generated problem as it is set: the system and the questions."""

    file = read_problem(problem, "the exercise")
    if JOB_RECORDS[file.tasks[0].job].subject == "equations":
        system: tuple[Item, ...] = (text("The system is"), *_equations(str(file.system["A"])))
    else:
        stated = read_system(file.system)
        system = system_section(replace(stated, rows={**stated.rows, **stated.options})).answer
    labels = [f"({letter}) " for letter in ascii_lowercase] if len(file.tasks) > 1 else [""]
    questions = (text(label, phrase(task.statement or "")) for label, task in zip(labels, file.tasks))
    return Section(text(file.title or ""), intro=(*system, *questions))


def _equations(model: str) -> list[Text]:
    return [phrase(in_dollars(equation)) for equation in model.split("; ")]


def generate(
    order: int | None = None,
    *,
    eigenvalues: MatrixLike | None = None,
    blocks: MatrixLike | None = None,
    discrete: bool = False,
    inputs: int | None = None,
    outputs: int | None = None,
    hidden_from_input: MatrixLike | None = None,
    hidden_from_output: MatrixLike | None = None,
    jobs: str | Sequence[str] | None = None,
    method: Literal["auto", "jordan", "sylvester", "laplace", "z"] = "auto",
    largest: int | None = None,
    seed: int | None = None,
    count: int = 1,
) -> Exercise:
    """An exercise whose A has small integer entries, and a modal matrix with an integer inverse.

    Parameters
    ----------
    order
        The number of states. It follows from `eigenvalues` or `blocks`, if they are given.
    eigenvalues
        One for each Jordan block, a complex pair once. A letter stands for an integer that is drawn
        for you. By default they are all drawn, real and distinct.
    blocks
        The size of each block; 1 by default.
    discrete
        Whether time is discrete.
    inputs, outputs
        How many columns B has, and how many rows C.
    hidden_from_input, hidden_from_output
        Eigenvalues whose modes B, or C, misses. Every other mode passes the rank test.
    jobs
        What is asked, named as in a problem file.
    method
        How the transition matrix is to be derived.
    largest
        A bound on the entries.
    seed
        The same seed gives the same exercise. By default one is drawn.
    count
        How many `variants` the exercise has, itself included.

    Returns
    -------
    Exercise
        Its `to_toml()` is a problem file, with a slot for each part that is asked for.

    Raises
    ------
    InputError
        If no such system exists, it does not suit the jobs, or too few are found.
    LimitError
        If the order, an eigenvalue or the count is past its limit.

    Examples
    --------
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
    has_ports = any(number or hidden for _, number, hidden in sides) or any(
        RECIPES[job].ports for job in names
    )
    ports = (
        port_of(structure, side, number if has_ports else 0, entries_of(hidden or ()))
        for side, number, hidden in sides
    )
    request, discrete = Request(structure, *ports), bool(discrete)
    names = checked_jobs(request, discrete, names, checked_choice(method, "method", methods_for(discrete)))
    seed = secrets.randbelow(10**6) if seed is None else _whole(seed, "seed", 0)
    count = _whole(count, "count", 1)
    largest = _optional(largest, "largest", 1) or default_largest(request)
    texts = (
        problem_text(f"Exercise {number}" if count > 1 else "Exercise", seed, number, drawn, names, method)
        for number, drawn in enumerate(_drawn(request, names, discrete, seed, largest, count), 1)
    )
    return Exercise(seed, tuple(texts))


def _drawn(
    request: Request, jobs: list[str], discrete: bool, seed: int, largest: int, count: int
) -> list[Drawn]:
    if count > MAX_COUNT:
        raise LimitError(f"{count} variants are past the limit of {MAX_COUNT}. Ask for fewer.")
    demands = {job: demand for job in jobs if (demand := RECIPES[job].demand)}
    numbers = [mode for mode in request.modes if mode.real.is_number and mode.imag.is_number]
    fixed = [complex(int(mode.real), sign * int(mode.imag)) for mode in numbers for sign in (1, -1)]
    for job, demand in demands.items():
        is_crowded = demand is STABLE and discrete and len(request.modes) > 1
        if is_crowded or not demand.holds(fixed, discrete):
            raise InputError(f"The job {job} needs {demand.words}. Ask for other eigenvalues.")
    progress.report("drawing matrices")
    systems = list(islice(variants(request, seed, largest, discrete, list(demands.values())), count))
    if len(systems) == count:
        return systems
    found = counted(len(systems), "matrix", "matrices")
    bounds = f"of this structure with entries up to {largest} and a small integer modal matrix"
    if systems:
        raise InputError(
            f"The search found only {found} {bounds}, not {count}. Raise largest, "
            "or write letters for eigenvalues, so that each variant draws its own."
        )
    raise InputError(
        f"The search found {found} {bounds}. Raise largest, "
        "or ask for a lower order or for eigenvalues closer together."
    )


def _optional(value: object, name: str, least: int) -> int | None:
    return None if value is None else _whole(value, name, least)


def _whole(value: object, name: str, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, SupportsIndex) or int(value) < least:
        raise InputError(f"{name} must be a whole number from {least} up, found {value!r}.")
    return int(value)


def _listed(source: object, name: str) -> list[sp.Expr]:
    if source is None or (isinstance(source, list | tuple) and not source):
        return []
    rows = Reader().matrix(source, name)
    if len(rows) > 1 and len(rows[0]) > 1:
        raise InputError(f"{name} must be a list, found a {len(rows)}×{len(rows[0])} matrix.")
    return entries_of(rows)


def _eigenvalues(source: object, name: str) -> tuple[tuple[sp.Expr, ...], ...] | None:
    """For each item of the list its value, or both of its values if it has a ±."""
    upper, lower = (_listed(_signed(source, sign), name) for sign in "+-")
    return tuple(tuple(dict.fromkeys(pair)) for pair in zip(upper, lower)) or None


def _signed(source: object, sign: str) -> object:
    if isinstance(source, list | tuple):
        return [_PLUS_MINUS.sub(sign, item) if isinstance(item, str) else item for item in source]
    return _PLUS_MINUS.sub(sign, source) if isinstance(source, str) else source


def _sizes(blocks: object) -> list[int] | None:
    return [_whole(size, "A block size", 1) for size in _listed(blocks, "blocks")] or None


def _job_names(jobs: object) -> list[str]:
    if jobs is None:
        return []
    if isinstance(jobs, str):
        jobs = re.findall(r"[^\s,]+", jobs)
    return [
        checked_choice(job, "A job", JOBS) for job in (jobs if isinstance(jobs, list | tuple) else [jobs])
    ]
