"""What place and observer give beside a system. The whole results are in api/system.py."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy as sp

from symmodes.api.results.base import Result

if TYPE_CHECKING:
    from symmodes.jobs.observer.solution import Observer  # noqa: F401
    from symmodes.jobs.place.solution import Placement  # noqa: F401


class FeedbackGain(Result["Placement"]):
    @property
    def K(self) -> sp.Matrix:
        """The gain of u = −Kx, with a row for each input. With several inputs it is one of many."""
        return self._outcome.matrix(self._solution.gain.to_rows())


class ObserverGain(Result["Observer"]):
    @property
    def L(self) -> sp.Matrix:
        """The gain, with a column for each output, such that the error moves by A − LC.

        At reduced order it has a row for each estimated state and a column for each independent output,
        and the error moves by A₂₂ − LA₁₂. Those are blocks of TAT⁻¹.
        """
        return self._outcome.matrix(self._solution.gain.to_rows())

    @property
    def T(self) -> sp.Matrix | None:
        """At reduced order, Tx lists the independent outputs, then the estimated states. Otherwise None."""
        reduction = self._solution.reduction
        return None if reduction is None else self._outcome.matrix(reduction.T.to_rows())
