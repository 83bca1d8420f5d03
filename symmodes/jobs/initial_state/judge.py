"""Judges an answer to the job."""

from __future__ import annotations

import sympy as sp

from symmodes.jobs.initial_state.solution import InitialState
from symmodes.marking.entries import judge_entries
from symmodes.marking.judges import Judges, Submission
from symmodes.marking.verdict import Fault


def _judge(submission: Submission[InitialState], name: str) -> Fault | None:
    return judge_entries(submission.exam, "x₀", submission.answer[name], sp.Matrix(submission.solution.rows))


JUDGES = Judges(_judge)
