"""How a job hands its judges to the marker."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

import sympy as sp

from symmodes.marking.examiner import Examiner
from symmodes.marking.verdict import Fault

SolutionT = TypeVar("SolutionT")

Answer = Mapping[str, Any]
"""By part: a SymPy matrix, a word, or for a table a list of (eigenvalue or None, its row)."""


@dataclass(frozen=True)
class Submission(Generic[SolutionT]):
    """An answer beside the solution, in one parameter case. With `at`, a motion may be its value then."""

    exam: Examiner
    solution: SolutionT
    answer: Answer
    at: sp.Expr | None


@dataclass(frozen=True)
class Judges(Generic[SolutionT]):
    """`part` judges one part by its name. Those that make sense only `together` go to `whole` at once."""

    part: Callable[[Submission[SolutionT], str], Fault | None] | None = None
    together: tuple[str, ...] = ()
    whole: Callable[[Submission[SolutionT], Answer], Fault | None] | None = None

    def calls(self, submission: Submission[SolutionT]) -> Iterator[Callable[[], Fault | None]]:
        answer = submission.answer
        together = {name: answer[name] for name in self.together if name in answer}
        if together and self.whole:
            yield partial(self.whole, submission, together)
        for name in answer:
            if name not in together and self.part:
                yield partial(self.part, submission, name)
