"""The judges of the parts that several jobs have."""

from __future__ import annotations

from symmodes.errors import InputError
from symmodes.jobs.judging import bases, motions, spectra
from symmodes.jobs.solver import SolutionT
from symmodes.marking.judges import Submission
from symmodes.marking.verdict import Fault


def judge_spectral_part(submission: Submission[SolutionT], name: str) -> Fault | None:
    """A polynomial, the eigenvalues, the eigenvectors or a row of the chain table."""
    exam, spectrum, answer = submission.exam, submission.solution.spectrum, submission.answer
    given = answer[name]
    if name in ("characteristic", "minimal"):
        return spectra.judge_polynomial(exam, spectrum, name, given[0])
    if name == "eigenvalues":
        return spectra.judge_eigenvalues(exam, spectrum, list(given), "eigenvectors" in answer)
    if name == "eigenvectors":
        values = list(answer["eigenvalues"]) if "eigenvalues" in answer else None
        return bases.judge_eigenvectors(exam, spectrum, given, values)
    return spectra.judge_table(exam, spectrum, name, given)


def judge_motion_part(submission: Submission[SolutionT], name: str) -> Fault | None:
    """One of the solution's closed forms, or its value at a time."""
    exam, solution, given = submission.exam, submission.solution, submission.answer[name]
    if name not in solution.closed_forms():
        cause = "give x0" if name in "xy" else "a convolution that is left unevaluated has no such part"
        raise InputError(f"There is no {name} to check against: {cause}.")
    if submission.at is not None and not given.has(exam.time):
        return motions.judge_value(exam, solution, name, given, submission.at)
    if name == "value":
        return motions.judge_transition(exam, solution, given)
    return motions.judge_motion(exam, solution, name, given)
