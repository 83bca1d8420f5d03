"""Judges an answer to the job."""

from __future__ import annotations

from symmodes.jobs.judging.parts import judge_motion_part, judge_spectral_part
from symmodes.jobs.transition.solution import TransitionMatrix
from symmodes.marking.judges import Judges, Submission
from symmodes.marking.verdict import Fault


def _judge(submission: Submission[TransitionMatrix], name: str) -> Fault | None:
    if name == "value":
        return judge_motion_part(submission, name)
    return judge_spectral_part(submission, name)


JUDGES = Judges(_judge)
