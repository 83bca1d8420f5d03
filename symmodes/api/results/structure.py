"""What transform, kalman and realize give beside a system. The whole results are in api/system.py."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy as sp

from symmodes.api.results.base import Result

if TYPE_CHECKING:
    from symmodes.jobs.kalman.solution import BlockSizes, Kalman  # noqa: F401
    from symmodes.jobs.realize.solution import Realization  # noqa: F401
    from symmodes.jobs.transform.solution import Similarity  # noqa: F401


class Coordinates(Result["Similarity | Kalman"]):
    @property
    def P(self) -> sp.Matrix:
        """The change of coordinates x = P z."""
        return self._outcome.matrix(self._solution.P)


class KalmanSubspaces(Result["Kalman"]):
    @property
    def reachable(self) -> sp.Matrix:
        """Its columns are a basis of the reachable subspace."""
        return self._outcome.matrix(self._solution.reachable.to_rows())

    @property
    def unobservable(self) -> sp.Matrix:
        """Its columns are a basis of the unobservable subspace."""
        return self._outcome.matrix(self._solution.unobservable.to_rows())

    @property
    def sizes(self) -> BlockSizes:
        """The orders of the parts: reachable only, reachable and observable, neither, observable only."""
        return self._solution.sizes


class Realisation(Result["Realization"]):
    @property
    def form(self) -> str:
        """The form that was asked for."""
        return self._solution.form

    @property
    def order(self) -> int:
        """The number of states of the realisation."""
        return len(self._solution.matrices["A"])
