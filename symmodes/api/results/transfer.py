"""The result of transfer."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import sympy as sp

from symmodes.api.results.base import Result

if TYPE_CHECKING:
    from symmodes.jobs.transfer.solution import (
        CancelledMode,
        Transfer,  # noqa: F401
    )


class TransferResult(Result["Transfer"]):
    """G = C(sI − A)⁻¹B + D.

    >>> import symmodes as sm
    >>> G = sm.System("[-1 0; 0 -2]", B="[1; 0]", C="[1 1]").transfer()
    >>> G.to_sympy(), G.poles, G.cancelled[0].reasons
    (Matrix([[1/(s + 1)]]), (-1,), ('unreachable',))
    """

    @property
    def variable(self) -> sp.Symbol:
        """`sm.s` or `sm.z`, unless a parameter has that name."""
        return self._outcome.problem.frequency

    def to_sympy(self) -> sp.Matrix:
        """Each entry factored and in lowest terms."""
        return self._outcome.matrix(self._solution.rows)

    def _published(self, roots: tuple[sp.Expr, ...]) -> tuple[sp.Expr, ...]:
        return tuple(map(self._outcome.publish, roots))

    @cached_property
    def poles(self) -> tuple[sp.Expr, ...]:
        """The roots of the entries' least common denominator, each as often as its order."""
        return self._published(self._solution.poles)

    @cached_property
    def zeros(self) -> tuple[tuple[tuple[sp.Expr, ...], ...], ...]:
        """zeros[i][j] holds those of the entry in row i and column j, each as often as its order."""
        return tuple(tuple(map(self._published, row)) for row in self._solution.zeros)

    @property
    def dc_gain(self) -> sp.Matrix | None:
        """G(0), or G(1) in discrete time. None where that is a pole."""
        rows = self._solution.dc_gain
        return None if rows is None else self._outcome.matrix(rows)

    @cached_property
    def cancelled(self) -> tuple[CancelledMode, ...]:
        """The eigenvalues that are missing from the poles, or have a lower order there, with the reasons."""
        modes = self._solution.cancelled
        return tuple(replace(mode, eigenvalue=self._outcome.publish(mode.eigenvalue)) for mode in modes)
