"""The public functions of equations that may be nonlinear."""

from __future__ import annotations

from typing import Any

from symmodes.api.results.nonlinear import EquilibriaResult
from symmodes.api.system import LinearizeResult
from symmodes.solving.outcome import solve
from symmodes.solving.posing import pose_on_equations


def equilibria(
    equations: Any, given: Any = None, *, assume: Any = None, inputs: Any = None, outputs: Any = None
) -> EquilibriaResult:
    return EquilibriaResult(
        solve(pose_on_equations("equilibria", equations, assume, given=given, inputs=inputs, outputs=outputs))
    )


def linearize(
    equations: Any, at: Any = None, *, assume: Any = None, inputs: Any = None, outputs: Any = None
) -> LinearizeResult:
    return LinearizeResult(
        solve(pose_on_equations("linearize", equations, assume, at=at, inputs=inputs, outputs=outputs))
    )
