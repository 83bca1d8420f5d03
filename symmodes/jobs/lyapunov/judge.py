"""Judges an answer to the job."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp

from symmodes.algebra.linear.matrices import Matrix
from symmodes.jobs.lyapunov.solution import Lyapunov
from symmodes.marking.entries import Slip, judge_entries
from symmodes.marking.judges import Judges, Submission
from symmodes.marking.verdict import Fault
from symmodes.marking.wording import condition_text
from symmodes.spectral.lyapunov import Equation

_HINT = "Look at the definiteness of both P and Q."
_OTHER_WAY_ROUND = "The answer belongs to the equation with A and Aᵀ the other way round."


def transposed_slip(matrix: Matrix) -> Slip:
    return sp.Matrix(matrix.to_rows()), Fault(_OTHER_WAY_ROUND, "Check on which side Aᵀ stands.")


def _slips(solution: Lyapunov, name: str) -> Iterator[Slip]:
    dual = Equation(solution.A.transposed(), solution.given.discrete)
    if name == "Q":
        yield transposed_slip(-dual.left_side(solution.P))
    elif not solution.is_candidate:
        yield transposed_slip(dual.solution(solution.Q))


def _judge_proof(solution: Lyapunov, word: str) -> Fault | None:
    if solution.proves is not None:
        return (
            None
            if word == solution.proves
            else Fault(f"It proves that the system is {solution.proves}.", _HINT)
        )
    if not solution.proofs:
        return None if word == "nothing" else Fault("This P and Q prove nothing.", _HINT)
    found = "; ".join(
        f"{x} where {condition_text(decision.boolean)}" for x, decision in solution.proofs.items()
    )
    return Fault(
        f"What it proves depends on the parameters: {found}.", "Look at the values of the parameters."
    )


def _judge_part(submission: Submission[Lyapunov], name: str) -> Fault | None:
    exam, solution, given = submission.exam, submission.solution, submission.answer[name]
    if name == "proves":
        return _judge_proof(solution, given)
    if name == "minors":
        minors = sp.Matrix([solution.field.to_sympy(minor) for minor in solution.forms["P"].minors])
        return judge_entries(exam, "the leading minors", given, minors)
    right = solution.P if name == "P" else solution.Q
    return judge_entries(exam, name, given, sp.Matrix(right.to_rows()), lambda: _slips(solution, name))


JUDGES = Judges(_judge_part)
