"""Judges an answer to the job."""

from __future__ import annotations

from symmodes.jobs.deciding.judge import judge_rank_part
from symmodes.marking.judges import Judges

JUDGES = Judges(judge_rank_part)
