"""The result of equilibria, and what linearize gives beside a system."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeVar

import sympy as sp

from symmodes.api.results.base import Result

if TYPE_CHECKING:
    from symmodes.jobs.equilibria.calculator import Values
    from symmodes.jobs.equilibria.solution import Equilibria
    from symmodes.jobs.linearize.classifying import Kind, Stability
    from symmodes.jobs.linearize.solution import Linearization  # noqa: F401

EquilibriaT = TypeVar("EquilibriaT", bound="Equilibria")


class _FindsEquilibria(Result[EquilibriaT]):
    def _named(self, values: Values) -> dict[str, sp.Expr]:
        return {variable.name: self._outcome.publish(value) for variable, value in values.items()}

    @property
    def is_complete(self) -> bool:
        """Whether the model is proved to have no other real equilibrium."""
        return not self._solution.open

    @property
    def unsolved(self) -> tuple[tuple[sp.Eq, ...], ...]:
        """Sets of equations for which no formula was found. Any further equilibrium solves one set."""
        publish = self._outcome.publish
        return tuple(
            tuple(sp.Eq(publish(left), 0, evaluate=False) for left in point.unsolved)
            for point in self._solution.open
        )


class EquilibriaResult(_FindsEquilibria["Equilibria"]):
    """The real equilibria of a model.

    >>> import symmodes as sm
    >>> sm.equilibria("theta'' = -sin(theta)").points
    [{'theta': pi*n, "theta'": 0}]
    """

    @property
    def points(self) -> list[dict[str, sp.Expr]]:
        """For each equilibrium, the value of each state, and of each input that it determines.

        A family is one entry. Its values hold an integer symbol such as n, or a variable that is free.
        """
        return [self._named(self._solution.shown_values(point)) for point in self._solution.families]

    @property
    def restrictions(self) -> list[tuple[sp.Rel, ...]]:
        """For each of the `points`, what the free symbols of a family must satisfy."""
        return [tuple(map(self._outcome.publish, point.conditions)) for point in self._solution.families]


class OperatingPoint(_FindsEquilibria["Linearization"]):
    """Where several equilibria have the given values, only `points` answers; pass one of them as `at`."""

    @property
    def point(self) -> dict[str, sp.Expr]:
        """The value of each state and each input at the equilibrium."""
        return self._named(self._solution.only.point.values)

    @property
    def points(self) -> list[dict[str, sp.Expr]]:
        """The same for every equilibrium that has the given values."""
        return [self._named(local.point.values) for local in self._solution.locals]

    @property
    def eigenvalues(self) -> tuple[sp.Expr, ...] | None:
        """Those of A, each as often as its multiplicity. None where they cannot be written exactly."""
        kind = self._solution.only.classification
        if kind is None or kind.eigenvalues is None:
            return None
        return tuple(map(self._outcome.publish, kind.eigenvalues))

    @property
    def stability(self) -> Stability | None:
        """What the eigenvalues prove of the nonlinear model: "asymptotically stable", "unstable", or
        "inconclusive" if they prove nothing. None where that depends on the parameters.
        """
        kind = self._solution.only.classification
        return kind.stability if kind else None

    @property
    def kind(self) -> Kind | None:
        """With two states, "node", "focus", "saddle" or "centre", if the linearisation is sure to be one."""
        kind = self._solution.only.classification
        return kind.kind if kind else None
