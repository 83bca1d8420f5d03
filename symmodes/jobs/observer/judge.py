"""Judges an answer to the job."""

from __future__ import annotations

from contextlib import suppress
from itertools import combinations, islice

import sympy as sp

from symmodes.algebra.linear.matrices import Matrix
from symmodes.jobs.designing.judge import coefficients_with, gaps, judge_gain, judge_wanted, oriented
from symmodes.jobs.observer.reduction import Reduction
from symmodes.jobs.observer.solution import Observer, observer_parts
from symmodes.marking.entries import judge_entries
from symmodes.marking.examiner import Examiner
from symmodes.marking.judges import Judges, Submission
from symmodes.marking.verdict import Fault

_MAX_CHOICES = 20


def _judge_part(submission: Submission[Observer], name: str) -> Fault | None:
    exam, solution, given = submission.exam, submission.solution, submission.answer[name]
    if name == "polynomial":
        return judge_wanted(exam, solution, given)
    if name != "L":
        return judge_entries(exam, name, given, sp.Matrix(_parts(submission)[name].to_rows()))
    closed = "A₂₂ − LA₁₂" if solution.reduction else "A − LC"
    slip = Fault(
        f"It is the gain for {closed.replace('−', '+')}. The error moves by {closed}, so change its sign.",
        f"Check the sign of the correction: the error moves by {closed}.",
    )
    fault = judge_gain(exam, solution, given, closed, slip)
    return None if fault and _serves_for_other_states(exam, solution, oriented(solution, given)) else fault


def _parts(submission: Submission[Observer]) -> dict[str, Matrix]:
    """The observer's matrices follow from its gain, which is the answer's own where several would do."""
    exam, solution = submission.exam, submission.solution
    if "L" not in submission.answer or (solution.reach.B.width == 1 and not solution.reach.fixed.degree()):
        return solution.parts
    gain = oriented(solution, submission.answer["L"])
    if gain.shape != (solution.gain.height, solution.gain.width):
        return solution.parts
    system = (sp.Matrix(matrix.to_rows()) for matrix in (solution.A, solution.B, solution.C))
    A, B, C, L = exam.in_field(*system, gain)
    return observer_parts(A, B, C, L, solution.reduction and Reduction(A, C))


def _serves_for_other_states(exam: Examiner, solution: Observer, gain: sp.Matrix) -> bool:
    """A reduced-order gain depends on which states are estimated, and the answer may have chosen others."""
    if solution.reduction is None or gain.shape != (solution.gain.height, solution.gain.width):
        return False
    for estimated in islice(combinations(range(solution.A.height), gain.rows), _MAX_CHOICES):
        with suppress(ZeroDivisionError):  # the output already measures a mix of these states
            pair = Reduction(solution.A, solution.C, estimated).pair
            if exam.proves(gaps(solution, coefficients_with(exam, pair, gain.T))):
                return True
    return False


JUDGES = Judges(_judge_part)
