"""Judges an answer to the job."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import sympy as sp

from symmodes.jobs.judging.parts import judge_spectral_part
from symmodes.jobs.resolvent.solution import Resolvent
from symmodes.marking.entries import Slip, judge_entries
from symmodes.marking.judges import Judges, Submission
from symmodes.marking.verdict import Fault


def _judge(submission: Submission[Resolvent], name: str) -> Fault | None:
    exam, solution, given = submission.exam, submission.solution, submission.answer[name]
    if name == "value":
        return judge_entries(
            exam, "the resolvent", given, sp.Matrix(solution.rows), partial(_slips, solution)
        )
    if name == "adjugate":
        return judge_entries(exam, "the adjugate", given, sp.Matrix(solution.adjugate))
    return judge_spectral_part(submission, name)


def _slips(solution: Resolvent) -> Iterator[Slip]:
    s = solution.given.frequency
    yield (
        sp.Matrix(solution.adjugate),
        Fault("The answer is the adjugate alone.", "Divide by the determinant."),
    )
    yield (
        -sp.Matrix(solution.rows).xreplace({s: -s}),
        Fault(f"The answer inverts {s}I + A in place of {s}I − A.", "Check the signs of the entries of A."),
    )


JUDGES = Judges(_judge)
