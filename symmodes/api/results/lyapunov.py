"""The results of lyapunov and gramians."""

from __future__ import annotations

from symmodes.api.results.base import Result
from symmodes.jobs.solution import Solution


class LyapunovResult(Result[Solution]):
    """Lyapunov."""


class GramiansResult(Result[Solution]):
    """Gramians."""
