"""Judges an answer to the job."""

from __future__ import annotations

from symmodes.jobs.designing.judge import judge_gain, judge_wanted
from symmodes.jobs.place.solution import Placement
from symmodes.marking.judges import Judges, Submission
from symmodes.marking.verdict import Fault

_POSITIVE_FEEDBACK = Fault(
    "It is the gain for u = +Kx. Here the feedback is u = −Kx, so change its sign.",
    "Check the sign of the feedback: it is u = −Kx, not u = +Kx.",
)


def _judge_part(submission: Submission[Placement], name: str) -> Fault | None:
    exam, solution, given = submission.exam, submission.solution, submission.answer[name]
    if name == "polynomial":
        return judge_wanted(exam, solution, given)
    return judge_gain(exam, solution, given, "A − BK", _POSITIVE_FEEDBACK)


JUDGES = Judges(_judge_part)
