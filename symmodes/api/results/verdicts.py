"""The results of controllability, observability and stability."""

from __future__ import annotations

from symmodes.api.results.base import Result
from symmodes.jobs.solution import Solution


class ControllabilityResult(Result[Solution]):
    """Controllability."""


class ObservabilityResult(Result[Solution]):
    """Observability."""


class StabilityResult(Result[Solution]):
    """Stability."""
