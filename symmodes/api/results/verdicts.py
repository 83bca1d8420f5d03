"""The results of controllability, observability and stability."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias, TypeVar, cast

import sympy as sp
from sympy.logic.boolalg import Boolean

from symmodes.api.results.base import Result

if TYPE_CHECKING:
    from symmodes.jobs.deciding.rank_test import RankVerdict  # noqa: F401
    from symmodes.jobs.deciding.solution import VerdictSolution
    from symmodes.jobs.stability.solution import Stability  # noqa: F401
    from symmodes.spectral.regions.decision import Decision

Truth: TypeAlias = bool | Boolean
"""True, False, or the condition on the parameters under which something holds."""

VerdictT = TypeVar("VerdictT", bound="VerdictSolution")


class _Verdicts(Result[VerdictT]):
    def _verdict(self, decision: Callable[[VerdictT], Decision]) -> Truth:
        """There are several cases only where an assumption or an entry such as |a| has branches."""
        cases = self._outcome.cases
        branches = [decision(cast(VerdictT, case.solution)).boolean for case in cases]
        if len(set(branches)) > 1:
            branches = [sp.And(*case.case.conditions, branch) for case, branch in zip(cases, branches)]
        verdict = sp.Or(*branches)
        return bool(verdict) if verdict in (sp.true, sp.false) else self._outcome.publish(verdict)

    @property
    def not_covered(self) -> tuple[tuple[sp.Rel, ...], ...]:
        """The regions of the parameters in which a verdict could not be decided, and so is left False.

        `subs` still decides any point in them.
        """
        outcome = self._outcome
        gaps = (
            (*case.case.conditions, *gap)
            for case in outcome.cases
            for gap in cast(VerdictT, case.solution).not_covered
        )
        return (*super().not_covered, *(tuple(map(outcome.publish, gap)) for gap in gaps))


class _RankTest(_Verdicts["RankVerdict"]):
    @property
    def matrix(self) -> sp.Matrix:
        """[B, AB, …, Aⁿ⁻¹B] for controllability, and [C; CA; …; CAⁿ⁻¹] for observability."""
        return self._outcome.matrix(self._solution.matrix_rows)

    @property
    def rank(self) -> int:
        """The rank of `matrix`, at general values of any parameters."""
        return self._solution.reach.rank

    @cached_property
    def fixed(self) -> tuple[sp.Expr, ...]:
        """The eigenvalues that no gain can move, each as often as it is fixed.

        With parameters, they are those at general values. `subs` gives those at special ones.
        """
        return tuple(map(self._outcome.publish, self._solution.fixed))


class ControllabilityResult(_RankTest):
    """Whether the input can steer the state. Each verdict is True, False or a condition on the parameters.

    >>> import symmodes as sm
    >>> test = sm.System("[a 0; 0 -1]", B="[b; 1]").controllability()
    >>> test.controllable
    Ne(a, -1) & Ne(b, 0)
    >>> test.subs({"a": -2, "b": 0}).fixed
    (-2,)
    """

    @cached_property
    def controllable(self) -> Truth:
        """Whether `matrix` has full rank, so that any state can be reached from any other."""
        return self._verdict(lambda solution: solution.ranges.controllable)

    @cached_property
    def stabilizable(self) -> Truth:
        """Whether some state feedback makes the system asymptotically stable."""
        return self._verdict(lambda solution: solution.ranges.stabilizable)

    @cached_property
    def null_controllable(self) -> Truth:
        """Whether any state can be brought to 0. It differs from `controllable` only in discrete time."""
        return self._verdict(lambda solution: solution.ranges.null_controllable)


class ObservabilityResult(_RankTest):
    """Whether the output shows the state. Each verdict is True, False or a condition on the parameters.

    >>> import symmodes as sm
    >>> test = sm.System("[-1 0; 0 a]", C="[1 0]").observability()
    >>> test.observable, test.detectable, test.fixed
    (False, a < 0, (a,))
    """

    @cached_property
    def observable(self) -> Truth:
        """Whether `matrix` has full rank, so that the output and the input determine the state."""
        return self._verdict(lambda solution: solution.ranges.controllable)

    @cached_property
    def detectable(self) -> Truth:
        """Whether every motion that gives no output converges."""
        return self._verdict(lambda solution: solution.ranges.stabilizable)


class StabilityResult(_Verdicts["Stability"]):
    """Each verdict is True, False or a condition on the parameters.

    >>> import symmodes as sm
    >>> test = sm.System("[0 1 0; 0 0 1; -K -2 -3]").stability()
    >>> test.asymptotic, test.bounded
    ((K > 0) & (K < 6), (K >= 0) & (K <= 6))
    """

    @cached_property
    def asymptotic(self) -> Truth:
        """Whether every free motion converges to 0."""
        return self._verdict(lambda solution: solution.ranges.asymptotic)

    @cached_property
    def bounded(self) -> Truth:
        """Whether every free motion is bounded: the system is asymptotically or marginally stable."""
        return self._verdict(lambda solution: solution.ranges.bounded)

    @cached_property
    def marginal(self) -> Truth:
        """Whether every free motion is bounded, and some do not converge."""
        return self._verdict(lambda solution: solution.ranges.marginal)

    @cached_property
    def bibo(self) -> Truth:
        """Whether each bounded input gives a bounded output from rest. With no input, that is True."""
        return self._verdict(lambda solution: solution.bibo)
