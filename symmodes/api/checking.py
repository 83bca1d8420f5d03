"""Judges an answer to a solved problem."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from symmodes.api.answers import AnswerReader, named_parts
from symmodes.api.outcome import Outcome
from symmodes.teaching.marking import Marker
from symmodes.teaching.verdict import Verdict


def check_outcome(outcome: Outcome, answer: Any, parts: Mapping[str, Any]) -> Verdict:
    """`answer` is the job's main part, or a mapping of parts; `parts` are further ones."""
    problem = outcome.problem
    given = named_parts(problem.job, answer, parts)
    exact, rounded = (AnswerReader(problem, mark)(given) for mark in (False, True))
    return Marker(problem.job, problem.parameters, exact, rounded)([case.case for case in outcome.cases])
