"""Judges an answer to a solved problem."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from symmodes.api.answer_parts import named_parts
from symmodes.api.answers import AnswerReader
from symmodes.api.intake import read_time
from symmodes.api.outcome import Outcome
from symmodes.api.tasks import Work
from symmodes.teaching.marking import Marker
from symmodes.teaching.verdict import Verdict


def check_work(work: Work, answer: Any) -> Verdict:
    """Judges an answer to a task of a problem file or of the command line."""
    return check_outcome(work.outcome, answer, {"at": work._at})


def check_outcome(outcome: Outcome, answer: Any, parts: Mapping[str, Any]) -> Verdict:
    """`answer` is the job's main part, or a mapping of parts; `parts` are further ones.

    With `at` among the `parts`, a function of time may be answered by its value at that time.
    """
    problem, parts = outcome.problem, dict(parts)
    at = parts.pop("at", None)
    time = None if at is None else read_time(problem, at)
    given = named_parts(problem.job, answer, parts, time)
    exact, rounded = (AnswerReader(problem, mark)(given) for mark in (False, True))
    marker = Marker(problem.job, problem.parameters, exact, rounded, time)
    return marker([case.case for case in outcome.cases])
