"""Judges an answer to the job."""

from __future__ import annotations

from symmodes.jobs.judging.parts import judge_motion_part
from symmodes.jobs.response.solution import Response
from symmodes.marking.judges import Judges

JUDGES: Judges[Response] = Judges(judge_motion_part)
