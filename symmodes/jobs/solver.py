"""The code of one job: how it is posed, solved and written down."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from symmodes.algebra.cases.given import Given
from symmodes.jobs.solution import Solution, WritingSolution
from symmodes.reading.intake import system_problem
from symmodes.reading.problem import Problem
from symmodes.trace.recorder import Recorder
from symmodes.trace.sheet import Sheet

SolutionT = TypeVar("SolutionT", bound=Solution)
WritingT = TypeVar("WritingT", bound=WritingSolution)


@dataclass(frozen=True)
class Request:
    """A job as it was asked for, with its `inputs` and `options` still as the user gave them.

    `system` has been read. It has no matrices where the job is about equations, which are its `source`.
    """

    job: str
    system: Problem
    inputs: Mapping[str, object]
    options: Mapping[str, object]
    source: object = None
    assume: object = None

    def problem(self) -> Problem:
        """Reads the inputs as matrices, signals and times."""
        return system_problem(self.job, replace(self.system, options={}), self.inputs, **self.options)


@dataclass(frozen=True)
class Solver(Generic[SolutionT]):
    """`pose` reads and checks a request without solving it, and `solve` answers it in one parameter case.

    `derive` records the steps, and `answer` the answer, which must make sense without them.
    `state` opens the document, where the usual "The system is …" will not do.
    """

    solve: Callable[[Given], SolutionT]
    derive: Callable[[Sheet, SolutionT], None]
    answer: Callable[[Sheet, SolutionT], None]
    pose: Callable[[Request], Problem] = Request.problem
    state: Callable[[Recorder, Problem], None] | None = None


def self_writing(
    solve: Callable[[Given], WritingT], pose: Callable[[Request], Problem] = Request.problem
) -> Solver[WritingT]:
    """The solver of a small job, whose solution records its own steps and answer."""
    return Solver(
        solve,
        lambda sheet, solution: solution.derive(sheet),
        lambda sheet, solution: solution.answer(sheet),
        pose,
    )


SomeSolver = Solver[Any]
"""That of any job. The functions within one solver agree on their kind of solution."""
