"""Judges an answer to the job."""

from __future__ import annotations

import sympy as sp

from symmodes.jobs.judging.parts import judge_motion_part
from symmodes.jobs.response.solution import Response
from symmodes.marking.entries import judge_entries
from symmodes.marking.judges import Judges, Submission
from symmodes.marking.verdict import Fault


def _judge(submission: Submission[Response], name: str) -> Fault | None:
    if name == "x0":
        right = sp.Matrix(submission.solution.x0.to_rows())
        return judge_entries(submission.exam, "x₀", submission.answer[name], right)
    return judge_motion_part(submission, name)


JUDGES = Judges(_judge)
