"""The job observability."""

from __future__ import annotations

from symmodes.jobs.deciding.rank_test import OF_OUTPUT, RankVerdict


class Observability(RankVerdict):
    words = OF_OUTPUT
