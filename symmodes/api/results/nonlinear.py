"""The result of equilibria, and what linearize gives beside a system."""

from __future__ import annotations

from symmodes.api.results.base import Result
from symmodes.jobs.solution import Solution


class EquilibriaResult(Result[Solution]):
    """Points."""


class OperatingPoint(Result[Solution]):
    """Point."""
