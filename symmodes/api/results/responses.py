"""The results of `System.response`, `System.impulse` and `System.initial_state`."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy as sp

from symmodes.api.results.base import Result
from symmodes.api.results.closed_form import ClosedForm
from symmodes.errors import InputError

if TYPE_CHECKING:
    from symmodes.jobs.initial_state.solution import InitialState  # noqa: F401


def _part(name: str, description: str) -> Any:
    def closed_form(result: Result) -> ClosedForm:
        if name not in result._solution.closed_forms():
            raise InputError(
                f"There is no {name}: a convolution that is left unevaluated has no transient or steady "
                "part. Give u as polynomials, exponentials, sines, cosines, steps and impulses."
            )
        return ClosedForm(result._outcome, name)

    closed_form.__doc__ = description
    return cached_property(closed_form)


class ResponseResult(Result):
    """State and output from t0 on, as columns. Each is free + forced, and also transient + steady."""

    x: ClosedForm = _part("x", "The state.")
    x_free: ClosedForm = _part("x_free", "The state with no input.")
    x_forced: ClosedForm = _part("x_forced", "The state from x0 = 0.")
    x_transient: ClosedForm = _part("x_transient", "The state without its steady part.")
    x_steady: ClosedForm = _part("x_steady", "The terms of the state at the input's exponents.")
    y: ClosedForm = _part("y", "The output.")
    y_free: ClosedForm = _part("y_free", "The output with no input.")
    y_forced: ClosedForm = _part("y_forced", "The output from x0 = 0.")
    y_transient: ClosedForm = _part("y_transient", "The output without its steady part.")
    y_steady: ClosedForm = _part("y_steady", "The terms of the output at the input's exponents.")


class ImpulseResult(Result):
    """The responses to a unit impulse at time 0, with a column for each input."""

    x: ClosedForm = _part("x", "H: e^{At}B, or A^{k−1}B from step 1 on.")
    y: ClosedForm = _part("y", "W = CH + Dδ.")


class InitialStateResult(Result["InitialState"]):
    """The state at time 0 that leads to a given later state."""

    def to_sympy(self) -> sp.Matrix:
        return self._outcome.matrix(self._solution.rows)
