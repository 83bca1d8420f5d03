"""The results of lyapunov and gramians."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy as sp

from symmodes.api.results.base import Result

if TYPE_CHECKING:
    from symmodes.jobs.gramians.solution import Gramians  # noqa: F401
    from symmodes.jobs.lyapunov.solution import Lyapunov  # noqa: F401
    from symmodes.spectral.stability.families import StabilityWord


class LyapunovResult(Result["Lyapunov"]):
    """P and Q with AᵀP + PA = −Q, or with AᵀPA − P = −Q in discrete time.

    >>> import symmodes as sm
    >>> result = sm.System("[0 1; -2 -3]").lyapunov()
    >>> result.P.tolist(), result.minors, result.proves
    ([[5/4, 1/4], [1/4, 1/4]], (5/4, 1/4), 'asymptotically stable')
    """

    @property
    def P(self) -> sp.Matrix:
        """The solution, or the candidate that was given."""
        return self._outcome.matrix(self._solution.P.to_rows())

    @property
    def Q(self) -> sp.Matrix:
        """The one that was given, I by default, or the one that a candidate P leads to."""
        return self._outcome.matrix(self._solution.Q.to_rows())

    @property
    def minors(self) -> tuple[sp.Expr, ...]:
        """The leading minors of P, which are all positive exactly when it is positive definite."""
        solution = self._solution
        return tuple(self._outcome.publish(solution.field.to_sympy(x)) for x in solution.forms["P"].minors)

    @property
    def proves(self) -> StabilityWord | None:
        """What V = xᵀPx proves: "asymptotically stable", "marginally stable" or "unstable".

        None if it proves nothing, or if that depends on the parameters. The text then says where.
        """
        return self._solution.proves


class GramiansResult(Result["Gramians"]):
    """The Gramians of an asymptotically stable system. With parameters, `conditions` say where it is so.

    >>> import symmodes as sm
    >>> sm.System("[0 1; -2 -3]", B="[0; 1]").gramians().controllability.tolist()
    [[1/12, 0], [0, 1/6]]
    """

    @property
    def controllability(self) -> sp.Matrix:
        """W with AW + WAᵀ = −BBᵀ, or with AWAᵀ − W = −BBᵀ in discrete time."""
        return self._outcome.matrix(self._solution.gramians["controllability"].form.matrix.to_rows())

    @property
    def observability(self) -> sp.Matrix:
        """W with AᵀW + WA = −CᵀC, or with AᵀWA − W = −CᵀC in discrete time."""
        return self._outcome.matrix(self._solution.gramians["observability"].form.matrix.to_rows())
