"""The job controllability."""

from __future__ import annotations

from symmodes.jobs.deciding.rank_test import OF_INPUT, RankVerdict


class Controllability(RankVerdict):
    words = OF_INPUT
