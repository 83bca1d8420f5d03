"""Judges an answer to the job."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import sympy as sp

from symmodes.jobs.funm.solution import MatrixFunction
from symmodes.jobs.judging.parts import judge_spectral_part
from symmodes.marking.entries import Slip, judge_entries
from symmodes.marking.judges import Judges, Submission
from symmodes.marking.verdict import Fault


def _judge(submission: Submission[MatrixFunction], name: str) -> Fault | None:
    if name != "value":
        return judge_spectral_part(submission, name)
    solution, given = submission.solution, submission.answer[name]
    return judge_entries(submission.exam, "f(A)", given, sp.Matrix(solution.rows), partial(_slips, solution))


def _slips(solution: MatrixFunction) -> Iterator[Slip]:
    function, matrix = solution.function, sp.Matrix(solution.given.rows["A"])
    entrywise = matrix.applyfunc(lambda entry: function.expr.xreplace({function.variable: entry}))
    if not entrywise.has(sp.zoo, sp.nan):
        yield entrywise, Fault("The answer applies f to each entry of A.", "Apply f to the eigenvalues.")


JUDGES = Judges(_judge)
