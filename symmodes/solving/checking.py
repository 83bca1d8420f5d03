"""Judges an answer to a solved problem."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from symmodes.jobs.registry import JOBS
from symmodes.marking.marker import Marker
from symmodes.marking.verdict import Verdict
from symmodes.reading.intake import read_time
from symmodes.solving.answers.parts import named_parts
from symmodes.solving.answers.reader import AnswerReader
from symmodes.solving.outcome import Outcome
from symmodes.solving.tasks import Work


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
    marker = Marker(JOBS[problem.job].judges(), problem.parameters, exact, rounded, time)
    return marker([case.case for case in outcome.cases])
