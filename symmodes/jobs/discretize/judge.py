"""Judges an answer to the job."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp

from symmodes.jobs.discretize.solution import Sampling
from symmodes.jobs.judging.realisations import original_matrices
from symmodes.marking.entries import Slip, judge_entries
from symmodes.marking.examiner import Examiner
from symmodes.marking.judges import Judges, Submission
from symmodes.marking.verdict import Fault


def judge_sampled(exam: Examiner, solution: Sampling, name: str, given: sp.Matrix) -> Fault | None:
    def slips() -> Iterator[Slip]:
        old, period = original_matrices(exam), solution.period
        euler = Fault("The answer is Euler's approximation, not the exact hold.", "It is only approximate.")
        if name == "A":
            yield sp.eye(old["A"].rows) + period * old["A"], euler
            yield (
                (period * old["A"]).applyfunc(sp.exp),
                Fault(
                    "The answer takes the exponential of each entry of AT.",
                    "e^(AT) is not taken entry by entry.",
                ),
            )
        if name == "B":
            yield period * old["B"], euler
            yield (
                sp.Matrix(solution.system_rows["A"]) * old["B"],
                Fault("The answer is e^(AT)B, without the integral over the period.", "The input is held."),
            )

    return judge_entries(exam, name, given, sp.Matrix(solution.system_rows[name]), slips)


def _judge(submission: Submission[Sampling], name: str) -> Fault | None:
    return judge_sampled(submission.exam, submission.solution, name, submission.answer[name])


JUDGES = Judges(_judge)
