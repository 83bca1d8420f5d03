"""Judges an answer to the job."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import sympy as sp

from symmodes.errors import InputError, LimitError
from symmodes.jobs.equilibria.judge import PointsJudge
from symmodes.jobs.equilibria.reading import read_points
from symmodes.jobs.judging.spectra import Roots
from symmodes.jobs.linearize.solution import Linearization
from symmodes.marking.entries import Slip, judge_entries
from symmodes.marking.judges import Judges, Submission
from symmodes.marking.verdict import Fault
from symmodes.reading.problem import completed


def _judge(submission: Submission[Linearization], name: str) -> Fault | None:
    exam, solution, given = submission.exam, submission.solution, submission.answer[name]
    if name == "point":
        points = PointsJudge(exam, solution, given)
        return points.stray() or points.missing()
    local = solution.only
    matrices, kind = solution.system_at(local).rows, local.classification
    assert kind is not None
    if name == "eigenvalues":
        if kind.factors is None:
            raise LimitError("The eigenvalues at this point are not known exactly. Check A instead.")
        countings = [[order for _, order in kind.factors], [1] * len(kind.factors)]
        return Roots(exam, kind.field, kind.factors).judge(list(given), countings)
    if name == "stability":
        if kind.stability is None:
            raise InputError(
                "The stability depends on the parameters. Give them values, or assume their signs."
            )
        message = f"The right word is {kind.stability}, not {given}."
        return None if given == kind.stability else Fault(message, "Look at where the eigenvalues lie.")
    right = sp.Matrix(completed(matrices)[name])
    return judge_entries(exam, name, given, right, partial(_slips, name, right, solution.given.discrete))


def _slips(name: str, right: sp.Matrix, discrete: bool) -> Iterator[Slip]:
    if name == "A" and discrete:
        message = "The answer is the Jacobian of f − x, which only the equilibrium equations use."
        yield right - sp.eye(right.rows), Fault(message, "Differentiate the right sides as they stand.")


JUDGES = Judges(_judge, readers={"point": read_points})
