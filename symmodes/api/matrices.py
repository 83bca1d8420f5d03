"""The public functions of one square matrix."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import Any

import sympy as sp

from symmodes.api.outcome import solve
from symmodes.api.posing import pose_on_matrix
from symmodes.api.results import ClosedForm, Result
from symmodes.spectral.jordan import Eigenvalue


class PolynomialResult(Result):
    """A characteristic or a minimal polynomial."""

    def to_sympy(self) -> sp.Expr:
        """Monic and factored, in `sm.s`."""
        return self._outcome.publish(self._solution.expression(self._solution.factors))


class _WithEigenvalues(Result):
    @cached_property
    def eigenvalues(self) -> tuple[Eigenvalue, ...]:
        """One for each distinct eigenvalue, conjugates included."""
        return tuple(replace(e, value=self._outcome.publish(e.value)) for e in self._solution.eigenvalues)


class PolyResult(_WithEigenvalues):
    """Both polynomials, monic and factored in `sm.s`, and each eigenvalue's multiplicities."""

    @property
    def characteristic(self) -> sp.Expr:
        """det(sI − A)."""
        return self._outcome.publish(self._solution.expression(self._solution.spectrum.factors))

    @property
    def minimal(self) -> sp.Expr:
        """The monic m of least degree with m(A) = 0."""
        return self._outcome.publish(self._solution.expression(self._solution.spectrum.minimal))


class JordanResult(_WithEigenvalues):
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


def charpoly(A: Any, *, assume: Any = None) -> PolynomialResult:
    """det(sI − A).

    >>> charpoly("[0 1; -2 -3]").to_sympy()
    (s + 1)*(s + 2)
    """
    return PolynomialResult(solve(pose_on_matrix("charpoly", A, assume)))


def minpoly(A: Any, *, assume: Any = None) -> PolynomialResult:
    """The monic polynomial m of least degree with m(A) = 0.

    >>> minpoly("[2 0; 0 2]").to_sympy()
    s - 2
    """
    return PolynomialResult(solve(pose_on_matrix("minpoly", A, assume)))


def poly(A: Any, *, assume: Any = None) -> PolyResult:
    """Both polynomials, with the multiplicities, the index and the chain table of each eigenvalue.

    >>> [(e.algebraic, e.geometric, e.index) for e in poly("[2 1; 0 2]").eigenvalues]
    [(2, 1, 2)]
    """
    return PolyResult(solve(pose_on_matrix("poly", A, assume)))


def jordan(A: Any, real: bool = False, *, assume: Any = None) -> JordanResult:
    """The Jordan form and a modal matrix. With `real`, a pair α ± jω gives blocks [α ω; −ω α].

    >>> A = sp.Matrix([[1, 1], [-1, 3]])
    >>> form = jordan(A)
    >>> A * form.V == form.V * form.J
    True
    """
    return JordanResult(solve(pose_on_matrix("jordan", A, assume, real=real)))


def expm(A: Any, method: str = "auto", *, assume: Any = None) -> ClosedForm:
    """e^{At}, derived by the method jordan, sylvester, laplace or series.

    >>> X = expm("[0 1; -1 0]")
    >>> X.to_sympy().diff(X.variable) == sp.Matrix([[0, 1], [-1, 0]]) * X.to_sympy()
    True
    """
    return ClosedForm(solve(pose_on_matrix("expm", A, assume, method=method)))


def power(A: Any, method: str = "auto", *, assume: Any = None) -> ClosedForm:
    """A^k for every k from 0 on, derived by the method jordan, sylvester, z or series.

    >>> power("[1 1; 0 1]").to_sympy()
    Matrix([
    [1, k],
    [0, 1]])
    """
    return ClosedForm(solve(pose_on_matrix("power", A, assume, method=method)))
