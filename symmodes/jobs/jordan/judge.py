"""Judges an answer to the job."""

from __future__ import annotations

from symmodes.jobs.jordan.solution import JordanForm
from symmodes.jobs.judging.bases import ModalJudge
from symmodes.jobs.judging.parts import judge_spectral_part
from symmodes.marking.judges import Answer, Judges, Submission
from symmodes.marking.verdict import Fault

_BASIS = ("J", "V", "V_inverse")


def _judge_basis(submission: Submission[JordanForm], given: Answer) -> Fault | None:
    solution = submission.solution
    return ModalJudge(submission.exam, solution.spectrum, solution.real)(*map(given.get, _BASIS))


JUDGES = Judges(judge_spectral_part, _BASIS, _judge_basis)
