"""Judges an answer to the job."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.modal.expressions import to_rows
from symmodes.jobs.judging.parts import judge_motion_part, judge_spectral_part
from symmodes.jobs.transition.solution import TransitionMatrix
from symmodes.marking.entries import judge_entries
from symmodes.marking.judges import Judges, Submission
from symmodes.marking.verdict import Fault


def _judge(submission: Submission[TransitionMatrix], name: str) -> Fault | None:
    solution = submission.solution
    # Where only the first terms are wanted, an answer without a name is their sum.
    if name == "series" or (name == "value" and "value" not in solution.closed_forms()):
        right = sp.Matrix(to_rows(solution.series))
        given = submission.answer[name]
        if submission.at is not None and not given.has(solution.given.time):
            right = right.xreplace({solution.given.time: submission.at})
        return judge_entries(submission.exam, "the sum of the first terms", given, right)
    if name == "value":
        return judge_motion_part(submission, name)
    return judge_spectral_part(submission, name)


JUDGES = Judges(_judge)
