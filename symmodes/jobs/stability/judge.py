"""Judges an answer to the job."""

from __future__ import annotations

import sympy as sp

from symmodes.errors import InputError
from symmodes.jobs.deciding.judge import judge_decision
from symmodes.jobs.judging.spectra import judge_polynomial
from symmodes.jobs.judging.stability import judge_stability
from symmodes.jobs.stability.solution import Stability
from symmodes.marking.examiner import Examiner
from symmodes.marking.judges import Judges, Submission
from symmodes.marking.verdict import Fault
from symmodes.spectral.regions.decision import Decision
from symmodes.spectral.stability.ranges import Ranges


def _judge_part(submission: Submission[Stability], name: str) -> Fault | None:
    exam, solution, given = submission.exam, submission.solution, submission.answer[name]
    ranges = solution.ranges
    if name == "characteristic":
        return judge_polynomial(exam, solution.spectrum, name, given[0])
    if name == "bounded":
        return judge_decision(exam, "bounded", given, ranges.bounded, "every free motion")
    if name == "marginal":
        return judge_decision(exam, "marginally stable", given, ranges.marginal)
    if name == "bibo":
        if not solution.has_input:
            raise InputError("BIBO stability needs an input, and the system has none. Give B too.")
        return judge_decision(exam, "BIBO stable", given, solution.bibo)
    if isinstance(given, str):
        return _judge_word(exam, ranges, given)
    return judge_decision(exam, "asymptotically stable", given, ranges.asymptotic)


def _judge_word(exam: Examiner, ranges: Ranges, word: str) -> Fault | None:
    """One word is a claim about all values of the parameters."""
    if ranges.word is not None:
        return judge_stability(exam, word, ranges.word, None)
    if word == "unstable":
        return judge_decision(exam, word, sp.true, Decision(~ranges.bounded.region, ranges.bounded.gaps))
    return judge_decision(exam, word, sp.true, ranges.marginal if "marginal" in word else ranges.asymptotic)


JUDGES = Judges(_judge_part)
