"""Judges an answer to the job."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import sympy as sp

from symmodes.errors import InputError
from symmodes.jobs.judging import spectra
from symmodes.jobs.transfer.solution import Transfer
from symmodes.marking.entries import Slip, joined, judge_entries
from symmodes.marking.examiner import Examiner
from symmodes.marking.judges import Judges, Submission
from symmodes.marking.verdict import Fault


def _judge(submission: Submission[Transfer], name: str) -> Fault | None:
    exam, solution, given = submission.exam, submission.solution, submission.answer[name]
    if name == "G":
        right = sp.Matrix(solution.rows)
        return judge_entries(exam, name, given, right, partial(_transfer_slips, exam, solution, right))
    if name == "dc_gain":
        if solution.dc_gain is None:
            return Fault("There is no DC gain: G has a pole there.", "Look at the poles.")
        return judge_entries(exam, "the DC gain", given, sp.Matrix(solution.dc_gain))
    if name == "zeros" and len(solution.entries) > 1:
        raise InputError("zeros can be checked for one input and one output. Check G instead.")
    factors = solution.denominator if name == "poles" else solution.entries[0].zeros
    countings = [[order for _, order in factors], [1] * len(factors)]
    roots = spectra.Roots(exam, solution.field, factors, name[:-1])
    fault = roots.judge(list(given), countings)
    if fault and name == "poles" and (stray := next(filter(roots.is_stray, given), None)) is not None:
        eigenvalues = spectra.Roots(exam, solution.field, solution.spectrum.factors)
        if exam.is_exact and eigenvalues.factor_of(stray) is not None:
            return joined(fault, Fault("It is an eigenvalue of A that cancels in G.", "Reduce G first."))
    return fault


def _transfer_slips(exam: Examiner, solution: Transfer, right: sp.Matrix) -> Iterator[Slip]:
    s, direct = exam.given.frequency, sp.Matrix(solution.D.to_rows())
    yield right - direct, Fault("The answer leaves out the direct term D.", "Remember D.")
    yield (
        direct - (right - direct).xreplace({s: -s}),
        Fault(f"The answer has {s}I + A in place of {s}I − A.", "Check the poles."),
    )


JUDGES = Judges(_judge)
