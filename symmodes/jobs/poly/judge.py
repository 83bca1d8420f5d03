"""Judges an answer to the job."""

from __future__ import annotations

from symmodes.jobs.judging.parts import judge_spectral_part
from symmodes.jobs.poly.solution import Characteristic
from symmodes.marking.judges import Judges

JUDGES: Judges[Characteristic] = Judges(judge_spectral_part)
