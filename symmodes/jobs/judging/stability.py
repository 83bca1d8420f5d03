"""Judges what an answer says of stability: one of the three words, or where it is asymptotic."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy.logic.boolalg import Boolean

from symmodes.errors import LimitError
from symmodes.marking import samples
from symmodes.marking.conditions import judge_verdict
from symmodes.marking.examiner import Examiner
from symmodes.marking.verdict import Fault
from symmodes.marking.wording import joined_by_and, relation_text

_ASYMPTOTIC = "asymptotically stable"


def judge_stability(
    exam: Examiner, given: str | Boolean, word: str | None, needs: Sequence[Boolean] | None
) -> Fault | None:
    """`word` is the right one, if the case settles it. Asymptotic stability holds where all `needs` do."""
    if not isinstance(given, str):
        if word is not None:
            return judge_verdict(exam, _ASYMPTOTIC, given, word == _ASYMPTOTIC)
        if needs:
            return judge_verdict(exam, _ASYMPTOTIC, given, sp.And(*needs))
        raise LimitError("The assumptions do not settle the stability.")
    boundary = "the unit circle" if exam.given.discrete else "the imaginary axis"
    hint = f"Look at where the eigenvalues lie against {boundary}, and at the index of any on it."
    if word is not None:
        return None if given == word else Fault(f"The system is {word}, not {given}.", hint)
    if needs and sp.false in needs and given == _ASYMPTOTIC:
        return Fault("The system is never asymptotically stable.", hint)
    if needs and all(need.is_Relational for need in needs):
        refutations = [[need.negated] for need in needs] if given == _ASYMPTOTIC else [list(needs)]
        if any(samples.points(exam.parameters, [*exam.facts.relations, *more]) for more in refutations):
            where = joined_by_and(map(relation_text, needs))
            return Fault(f"The system is asymptotically stable exactly where {where}.", hint)
    raise LimitError("The assumptions do not settle the stability.")
