"""Judges an answer to the job."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp

from symmodes.jobs.gramians.solution import Gramians
from symmodes.jobs.lyapunov.judge import transposed_slip
from symmodes.marking.entries import Slip, judge_entries
from symmodes.marking.judges import Judges, Submission
from symmodes.marking.verdict import Fault
from symmodes.spectral.lyapunov import Equation


def _judge_part(submission: Submission[Gramians], name: str) -> Fault | None:
    gramian = submission.solution.gramians[name]

    def slips() -> Iterator[Slip]:
        dual = Equation(gramian.equation.A.transposed(), gramian.equation.discrete)
        yield transposed_slip(dual.solution(gramian.Q))

    right = sp.Matrix(gramian.form.matrix.to_rows())
    return judge_entries(submission.exam, f"the {name} Gramian", submission.answer[name], right, slips)


JUDGES = Judges(_judge_part)
