"""How a job hands its judges to the marker."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Generic, TypeVar

import sympy as sp

from symmodes.marking.examiner import Examiner
from symmodes.marking.verdict import Fault
from symmodes.reading.problem import Problem

SolutionT = TypeVar("SolutionT")

Answer = Mapping[str, Any]
"""By part: a SymPy matrix, a word, a SymPy Boolean, or a table of (eigenvalue or None, its row)."""

PartReader = Callable[[object, Problem, Callable[[object], sp.Expr]], object]
"""Reads a part from its raw source, given the problem and a way to read one value."""


@dataclass(frozen=True)
class Submission(Generic[SolutionT]):
    """An answer beside the solution, in one parameter case. With `at`, a motion may be its value then."""

    exam: Examiner
    solution: SolutionT
    answer: Answer
    at: sp.Expr | None


@dataclass(frozen=True)
class Judges(Generic[SolutionT]):
    """`part` judges one part by its name. Those that make sense only `together` go to `whole` at once.

    `readers` are for parts that a job reads itself, such as an equation. They get its text whole.
    """

    part: Callable[[Submission[SolutionT], str], Fault | None] | None = None
    together: tuple[str, ...] = ()
    whole: Callable[[Submission[SolutionT], Answer], Fault | None] | None = None
    readers: Mapping[str, PartReader] = field(default_factory=dict)

    def calls(self, submission: Submission[SolutionT]) -> Iterator[Callable[[], Fault | None]]:
        answer = submission.answer
        together = {name: answer[name] for name in self.together if name in answer}
        if together and self.whole:
            yield partial(self.whole, submission, together)
        for name in answer:
            if name not in together and self.part:
                yield partial(self.part, submission, name)


SomeJudges = Judges[Any]
"""Those of any job, which are handed only that job's kind of solution."""
