"""What place and observer give beside a system. The whole results are in api/system.py."""

from __future__ import annotations

from symmodes.api.results.base import Result
from symmodes.jobs.solution import Solution


class FeedbackGain(Result[Solution]):
    """K."""


class ObserverGain(Result[Solution]):
    """L."""
