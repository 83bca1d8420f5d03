"""Judges an answer to the job."""

from __future__ import annotations

from symmodes.jobs.impulse.solution import Impulse
from symmodes.jobs.judging.parts import judge_motion_part
from symmodes.marking.judges import Judges

JUDGES: Judges[Impulse] = Judges(judge_motion_part)
