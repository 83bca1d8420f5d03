"""Judges an answer to the job."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import sympy as sp
from sympy.core.function import AppliedUndef

from symmodes.errors import InputError
from symmodes.jobs.judging import spectra
from symmodes.jobs.judging.realisations import Matrices, behaviour_fault
from symmodes.jobs.transfer.reading import read_equation, read_initial_values
from symmodes.jobs.transfer.solution import Transfer
from symmodes.marking.entries import Slip, joined, judge_entries
from symmodes.marking.examiner import Examiner
from symmodes.marking.judges import Judges, Submission
from symmodes.marking.verdict import Fault


def _judge(submission: Submission[Transfer], name: str) -> Fault | None:
    exam, solution, given = submission.exam, submission.solution, submission.answer[name]
    if name == "equation":
        return _equation_fault(exam, solution, given)
    if name == "initial_values":
        return _initial_values_fault(exam, solution, given)
    if name == "G":
        right = sp.Matrix(solution.rows)
        return judge_entries(exam, name, given, right, partial(_transfer_slips, exam, solution, right))
    if name == "dc_gain":
        if solution.dc_gain is None:
            return Fault("There is no DC gain: G has a pole there.", "Look at the poles.")
        return judge_entries(exam, "the DC gain", given, sp.Matrix(solution.dc_gain))
    # Where G is a matrix, a single list of zeros can only be that of its transmission zeros.
    factors = solution.denominator if name == "poles" else solution.transmission_factors
    if name == "zeros" and min(solution.D.height, solution.D.width) == 1 < len(solution.entries):
        raise InputError("Each entry of G has its own zeros. Check G or transmission_zeros instead.")
    countings = [[order for _, order in factors], [1] * len(factors)]
    roots = spectra.Roots(exam, solution.field, factors, name[:-1].replace("_", " "))
    fault = roots.judge(list(given), countings)
    if fault and name == "poles" and (stray := next(filter(roots.is_stray, given), None)) is not None:
        eigenvalues = spectra.Roots(exam, solution.field, solution.spectrum.factors)
        if exam.is_exact and eigenvalues.factor_of(stray) is not None:
            return joined(fault, Fault("It is an eigenvalue of A that cancels in G.", "Reduce G first."))
    return fault


def _equation_fault(exam: Examiner, solution: Transfer, given: Matrices) -> Fault | None:
    """Any equation with the right transfer function will do, unless it leaves out a free motion."""
    D = sp.Matrix(solution.D.to_rows())
    if given["D"].shape != D.shape:
        return Fault(f"There must be an equation for each of the {D.rows} outputs.", "Count the equations.")
    if not exam.vanish(given["D"] - D) or behaviour_fault(exam, given):
        message = "This equation has another transfer function than the system."
        return Fault(message, "Compare its coefficients with those of G.")
    order = solution.equations[0].order
    if D.rows == 1 and "x0" in exam.given.rows and given["A"].rows < order:
        message = f"This holds only from rest. From any initial state, the equation has order {order}."
        return Fault(message, "Keep the factor that cancels in G.")
    return None


def _initial_values_fault(exam: Examiner, solution: Transfer, given: sp.Matrix) -> Fault | None:
    if solution.initial_values is None:
        raise InputError("The initial values are those that match an initial state. Give x0 too.")
    right = sp.Matrix([value for values in solution.initial_values for value in values])
    samples = right.atoms(AppliedUndef) | given.atoms(AppliedUndef)
    # An answer that names no input is taken to be for u = 0. Otherwise each sample is tried in turn.
    for chosen in (None, *(samples if given.has(AppliedUndef) else ())):
        values = {sample: sp.Integer(sample == chosen) for sample in samples}
        if fault := judge_entries(exam, "the initial values", given.xreplace(values), right.xreplace(values)):
            return fault
    return None


def _transfer_slips(exam: Examiner, solution: Transfer, right: sp.Matrix) -> Iterator[Slip]:
    s, direct = exam.given.frequency, sp.Matrix(solution.D.to_rows())
    yield right - direct, Fault("The answer leaves out the direct term D.", "Remember D.")
    yield (
        direct - (right - direct).xreplace({s: -s}),
        Fault(f"The answer has {s}I + A in place of {s}I − A.", "Check the poles."),
    )


JUDGES = Judges(_judge, readers={"equation": read_equation, "initial_values": read_initial_values})
