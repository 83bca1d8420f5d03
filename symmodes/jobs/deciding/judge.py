"""Judges a verdict, and the parts of a rank test."""

from __future__ import annotations

from contextlib import suppress

import sympy as sp
from sympy.logic.boolalg import Boolean

from symmodes.errors import InputError, LimitError
from symmodes.jobs.deciding.rank_test import RankVerdict
from symmodes.jobs.judging.spectra import Roots
from symmodes.marking.conditions import judge_verdict
from symmodes.marking.entries import judge_entries
from symmodes.marking.examiner import Examiner
from symmodes.marking.judges import Submission
from symmodes.marking.verdict import Fault
from symmodes.marking.wording import in_figures
from symmodes.spectral.regions.decision import Decision
from symmodes.spectral.regions.region import region_of


def judge_decision(
    exam: Examiner, adjective: str, given: Boolean | bool, right: Decision, subject: str = "the system"
) -> Fault | None:
    """Any condition that holds at the same values is right."""
    given = sp.S(given)
    if given == right.boolean and not right.gaps:
        return None
    covered = sp.And(*(~sp.And(*gap) for gap in right.not_covered))
    if not _is_same(given & covered, right):
        fault = judge_verdict(exam, adjective, given & covered, right.boolean & covered, subject)
        if fault:
            return fault
    if right.gaps:
        raise LimitError(
            "The condition is right wherever the verdict is known, but some values are not covered."
        )
    return None


def _is_same(given: Boolean, right: Decision) -> bool:
    """True only with a proof."""
    with suppress(LimitError, ZeroDivisionError):
        region = region_of(right.region.space, given)
        return all(map(region.covers, right.region.cells)) and all(map(right.region.covers, region.cells))
    return False


def judge_rank_part(submission: Submission[RankVerdict], name: str) -> Fault | None:
    exam, solution, given = submission.exam, submission.solution, submission.answer[name]
    words, reach = solution.words, solution.reach
    if name in words.adjectives:
        return judge_decision(exam, words.adjectives[name], given, solution.decision(name))
    if name == "matrix":
        return judge_entries(exam, f"the {words.noun} matrix", given, sp.Matrix(solution.matrix_rows))
    if name == "rank":
        return judge_entries(exam, "the rank", given, sp.Matrix([reach.rank]))
    if name == "fixed":
        return _judge_fixed(exam, solution, list(given))
    if reach.B.width > 1:
        raise InputError(f"The {words.noun} matrix is not square, so it has no determinant. Give its rank.")
    return judge_entries(
        exam, "the determinant", given, sp.Matrix([solution.field.to_sympy(reach.determinant)])
    )


def _judge_fixed(exam: Examiner, solution: RankVerdict, values: list[sp.Expr]) -> Fault | None:
    """Each eigenvalue is listed as often as it is fixed."""
    noun, degree = f"{solution.words.hidden} eigenvalue", solution.reach.fixed.degree()
    if not values or not degree:
        if len(values) == degree:
            return None
        return Fault(f"The system has {in_figures(degree, noun)}.", "Look at the rank, and at what it lacks.")
    factors = solution.fixed_factors
    return Roots(exam, solution.field, factors, noun).judge(values, [[count for _, count in factors]])
