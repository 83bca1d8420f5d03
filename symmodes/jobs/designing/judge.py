"""Judges a gain by the poles that it gives."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.expr.symbols import Alias
from symmodes.jobs.designing.solution import GainSolution
from symmodes.marking.entries import fitted, joined, judge_entries, shape_fault
from symmodes.marking.examiner import Examiner
from symmodes.marking.verdict import Fault
from symmodes.marking.wording import inline_text, is_short
from symmodes.spectral.reach import Reach


def coefficients_with(exam: Examiner, reach: Reach, gain: sp.Matrix) -> list[sp.Expr]:
    """Those of det(sI − A + B·gain), constant first. A rounded decimal stays a letter in them."""
    letters = {decimal: sp.Dummy(real=True) for decimal in gain.atoms(Alias)}
    A, B, K = exam.in_field(
        sp.Matrix(reach.A.to_rows()), sp.Matrix(reach.B.to_rows()), gain.xreplace(letters)
    )
    back = {letter: decimal for decimal, letter in letters.items()}
    return [A.field.to_sympy(c).xreplace(back) for c in (A - B @ K).charpoly().coeffs()]


def gaps(solution: GainSolution, coefficients: list[sp.Expr]) -> list[sp.Expr]:
    return [found - solution.field.to_sympy(c) for found, c in zip(coefficients, solution.wanted.coeffs())]


def oriented(solution: GainSolution, given: sp.Matrix) -> sp.Matrix:
    """A flat list is a row or a column, as the gain is."""
    shape = solution.gain.height, solution.gain.width
    return given.T if 1 in shape and given.shape == shape[::-1] else fitted(given, shape)


def judge_gain(
    exam: Examiner, solution: GainSolution, given: sp.Matrix, closed: str, slip: Fault
) -> Fault | None:
    """`closed` is what the closed matrix is called, and `slip` what to say of a gain with the wrong sign."""
    given, label = oriented(solution, given), solution.label
    if fault := shape_fault(label, given, (solution.gain.height, solution.gain.width)):
        return fault
    if solution.reach.B.width == 1 and solution.reach.rank == solution.reach.order:
        # Only one gain gives the poles, so rounding is judged entry by entry.
        if not judge_entries(exam, label, given, sp.Matrix(solution.gain.to_rows())):
            return None
    elif not exam.faults(gaps(solution, _coefficients(exam, solution, given))):
        return None
    variable = exam.given.frequency
    found = sp.Add(*(c * variable**i for i, c in enumerate(_coefficients(exam, solution, given))))
    message = f"This {label} does not give the poles."
    if exam.is_exact and is_short(found, solution.polynomial):
        message = (
            f"With this {label}, {closed} has the characteristic polynomial {inline_text(found)}, "
            f"and should have {inline_text(solution.polynomial)}."
        )
    fault = Fault(message, f"Look at the characteristic polynomial of {closed}.", label)
    is_negated = exam.proves(gaps(solution, _coefficients(exam, solution, -given)))
    return joined(fault, slip if is_negated else _order_slip(exam, solution, given))


def _coefficients(exam: Examiner, solution: GainSolution, gain: sp.Matrix) -> list[sp.Expr]:
    return coefficients_with(exam, solution.reach, gain.T if solution.words.is_dual else gain)


def _order_slip(exam: Examiner, solution: GainSolution, given: sp.Matrix) -> Fault | None:
    if 1 not in given.shape or not exam.proves(
        gaps(solution, _coefficients(exam, solution, given[::-1, ::-1]))
    ):
        return None
    return Fault("Its entries are in the reverse order.", "Check which state each entry belongs to.")


def judge_wanted(exam: Examiner, solution: GainSolution, given: sp.Matrix) -> Fault | None:
    return judge_entries(exam, "the wanted polynomial", given, sp.Matrix([solution.polynomial]))
