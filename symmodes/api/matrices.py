"""The public functions of one square matrix."""

from __future__ import annotations

from typing import Any

from symmodes.api.results.closed_form import ClosedForm
from symmodes.api.results.matrices import JordanResult, PolynomialResult, PolyResult
from symmodes.solving.outcome import solve
from symmodes.solving.posing import pose_on_matrix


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

    >>> import sympy as sp
    >>> A = sp.Matrix([[1, 1], [-1, 3]])
    >>> form = jordan(A)
    >>> A * form.V == form.V * form.J
    True
    """
    return JordanResult(solve(pose_on_matrix("jordan", A, assume, real=real)))


def expm(A: Any, method: str = "auto", *, assume: Any = None) -> ClosedForm:
    """e^{At}, derived by the method jordan, sylvester, laplace or series.

    >>> import sympy as sp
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
