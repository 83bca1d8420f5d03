"""The results of the jobs on one square matrix."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

import sympy as sp

from symmodes.api.results.base import Result
from symmodes.spectral.eigenvalues import Eigenvalue

if TYPE_CHECKING:
    from symmodes.jobs.jordan.solution import JordanForm
    from symmodes.jobs.poly.solution import (
        Characteristic,  # noqa: F401
        Polynomials,
    )


class PolynomialResult(Result["Characteristic"]):
    """A characteristic or a minimal polynomial."""

    def to_sympy(self) -> sp.Expr:
        """Monic and factored, in `sm.s`."""
        return self._outcome.publish(self._solution.expression(self._solution.factors))


_SpectralT = TypeVar("_SpectralT", "Polynomials", "JordanForm")


class _WithEigenvalues(Result[_SpectralT]):
    @cached_property
    def eigenvalues(self) -> tuple[Eigenvalue, ...]:
        """One for each distinct eigenvalue, conjugates included."""
        return tuple(replace(e, value=self._outcome.publish(e.value)) for e in self._solution.eigenvalues)


class PolyResult(_WithEigenvalues["Polynomials"]):
    """Both polynomials, monic and factored in `sm.s`, and each eigenvalue's multiplicities."""

    @property
    def characteristic(self) -> sp.Expr:
        """det(sI − A)."""
        return self._outcome.publish(self._solution.expression(self._solution.spectrum.factors))

    @property
    def minimal(self) -> sp.Expr:
        """The monic m of least degree with m(A) = 0."""
        return self._outcome.publish(self._solution.expression(self._solution.spectrum.minimal))


class JordanResult(_WithEigenvalues["JordanForm"]):
    """A V = V J. Each chain runs from its eigenvector up, so the ones of J are above its diagonal."""

    @property
    def J(self) -> sp.Matrix:
        """The Jordan form."""
        return self._outcome.matrix(self._solution.basis.J)

    @property
    def V(self) -> sp.Matrix:
        """The modal matrix, whose columns are the chains."""
        return self._outcome.matrix(self._solution.basis.V)

    @property
    def V_inverse(self) -> sp.Matrix:
        """V⁻¹."""
        return self._outcome.matrix(self._solution.basis.inverse)

    def to_sympy(self) -> tuple[sp.Matrix, sp.Matrix]:
        """(V, J), in the order of SymPy's `jordan_form`."""
        return self.V, self.J
