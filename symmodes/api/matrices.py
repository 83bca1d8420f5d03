"""The public functions of one square matrix."""

from __future__ import annotations

from typing import Literal, TypeAlias

from symmodes.api.results.matrices import (
    FunctionResult,
    JordanResult,
    PolynomialResult,
    PolyResult,
    ResolventResult,
    TransitionResult,
)
from symmodes.kinds import Assumptions, Names, ScalarLike, SystemLike
from symmodes.solving.outcome import Outcome, solve
from symmodes.solving.posing import pose_on_matrix

MinimalMethod: TypeAlias = Literal["auto", "ranks", "resolvent"]
ExponentialMethod: TypeAlias = Literal[
    "auto", "jordan", "complex", "sylvester", "cayley-hamilton", "laplace", "series"
]
PowerMethod: TypeAlias = Literal["auto", "jordan", "complex", "sylvester", "cayley-hamilton", "z", "series"]
FunctionMethod: TypeAlias = Literal["auto", "sylvester", "cayley-hamilton", "jordan"]


def _solved(job: str, A: SystemLike, assume: Assumptions, **given: object) -> Outcome:
    return solve(pose_on_matrix(job, A, assume, **given))


def charpoly(
    A: SystemLike, *, assume: Assumptions = None, inputs: Names = None, outputs: Names = None
) -> PolynomialResult:
    """The characteristic polynomial det(sI − A).

    Parameters
    ----------
    A : matrix or model
        Text, a file, nested lists, an array or a SymPy matrix; or a model, whose state matrix is taken.
    assume : str or list of str, optional
        Facts about the parameters, such as "k > 0".
    inputs, outputs : str or list of str, optional
        Their names, where A is given by equations.

    Returns
    -------
    PolynomialResult
        `.to_sympy()` gives it monic and factored, in `sm.s`.

    Raises
    ------
    InputError
        If A cannot be read or is not square.
    LimitError
        If the problem is past a stated limit.

    Examples
    --------
    >>> charpoly("[0 1; -2 -3]").to_sympy()
    (s + 1)*(s + 2)
    """
    return PolynomialResult(_solved("charpoly", A, assume, inputs=inputs, outputs=outputs))


def minpoly(
    A: SystemLike,
    method: MinimalMethod = "auto",
    *,
    assume: Assumptions = None,
    inputs: Names = None,
    outputs: Names = None,
) -> PolynomialResult:
    """The monic polynomial m of least degree with m(A) = 0.

    Parameters
    ----------
    A : matrix or model
        Text, a file, nested lists, an array or a SymPy matrix; or a model, whose state matrix is taken.
    method : "auto", "ranks" or "resolvent"
        How the derivation finds the minimal polynomial: from the ranks of the powers of λI − A, or as the
        least common denominator of (sI − A)⁻¹.
    assume : str or list of str, optional
        Facts about the parameters, such as "k > 0".
    inputs, outputs : str or list of str, optional
        Their names, where A is given by equations.

    Returns
    -------
    PolynomialResult
        `.to_sympy()` gives it monic and factored, in `sm.s`.

    Raises
    ------
    InputError
        If A cannot be read or is not square.
    LimitError
        If the problem is past a stated limit.

    Examples
    --------
    >>> minpoly("[2 0; 0 2]").to_sympy()
    s - 2
    """
    return PolynomialResult(_solved("minpoly", A, assume, method=method, inputs=inputs, outputs=outputs))


def poly(
    A: SystemLike,
    method: MinimalMethod = "auto",
    *,
    time_constants: bool = False,
    assume: Assumptions = None,
    inputs: Names = None,
    outputs: Names = None,
) -> PolyResult:
    """Both polynomials, with the multiplicities, the index and the chain table of each eigenvalue.

    Parameters
    ----------
    A : matrix or model
        Text, a file, nested lists, an array or a SymPy matrix; or a model, whose state matrix is taken.
    method : "auto", "ranks" or "resolvent"
        How the derivation finds the minimal polynomial: from the ranks of the powers of λI − A, or as the
        least common denominator of (sI − A)⁻¹.
    time_constants : bool
        Whether the derivation also writes P(s) with factors 1 + τs and 1 + 2ζs/ωₙ + s²/ωₙ².
    assume : str or list of str, optional
        Facts about the parameters, such as "k > 0".
    inputs, outputs : str or list of str, optional
        Their names, where A is given by equations.

    Returns
    -------
    PolyResult
        With `.characteristic`, `.minimal` and `.eigenvalues`.

    Raises
    ------
    InputError
        If A cannot be read or is not square.
    LimitError
        If the problem is past a stated limit.

    Examples
    --------
    >>> [(e.algebraic, e.geometric, e.index) for e in poly("[2 1; 0 2]").eigenvalues]
    [(2, 1, 2)]
    """
    return PolyResult(
        _solved(
            "poly", A, assume, method=method, time_constants=time_constants, inputs=inputs, outputs=outputs
        )
    )


def jordan(
    A: SystemLike,
    real: bool = False,
    *,
    assume: Assumptions = None,
    inputs: Names = None,
    outputs: Names = None,
) -> JordanResult:
    """The Jordan form J and a modal matrix V, with A V = V J.

    Parameters
    ----------
    A : matrix or model
        Text, a file, nested lists, an array or a SymPy matrix; or a model, whose state matrix is taken.
    real : bool
        Whether a pair α ± jω gives real blocks [α ω; −ω α].
    assume : str or list of str, optional
        Facts about the parameters, such as "k > 0".
    inputs, outputs : str or list of str, optional
        Their names, where A is given by equations.

    Returns
    -------
    JordanResult
        With `.J`, `.V`, `.V_inverse` and `.eigenvalues`.

    Raises
    ------
    InputError
        If A cannot be read or is not square, or if a real form is asked of a complex matrix.
    LimitError
        If the problem is past a stated limit.

    Examples
    --------
    >>> import sympy as sp
    >>> A = sp.Matrix([[1, 1], [-1, 3]])
    >>> form = jordan(A)
    >>> A * form.V == form.V * form.J
    True
    """
    return JordanResult(_solved("jordan", A, assume, real=real, inputs=inputs, outputs=outputs))


def expm(
    A: SystemLike,
    method: ExponentialMethod = "auto",
    *,
    properties: bool = False,
    assume: Assumptions = None,
    inputs: Names = None,
    outputs: Names = None,
) -> TransitionResult:
    """The matrix exponential e^{At}.

    Parameters
    ----------
    A : matrix or model
        Text, a file, nested lists, an array or a SymPy matrix; or a model, whose state matrix is taken.
    method : "auto", "jordan", "complex", "sylvester", "cayley-hamilton", "laplace" or "series"
        How the derivation goes. "complex" diagonalises over the complex numbers and then uses Euler's
        formula, and "cayley-hamilton" is another name for "sylvester". The answer is the same.
    properties : bool
        Whether the derivation ends by checking the start, the derivative, the composition and the inverse.
    assume : str or list of str, optional
        Facts about the parameters, such as "k > 0".
    inputs, outputs : str or list of str, optional
        Their names, where A is given by equations.

    Returns
    -------
    TransitionResult
        A ClosedForm in `sm.t`, which also has `.series(n)`.

    Raises
    ------
    InputError
        If A cannot be read or is not square, or if the method is "series" and the series does not end.
    LimitError
        If the problem is past a stated limit.

    Examples
    --------
    >>> import sympy as sp
    >>> X = expm("[0 1; -1 0]")
    >>> X.to_sympy().diff(X.variable) == sp.Matrix([[0, 1], [-1, 0]]) * X.to_sympy()
    True
    """
    return TransitionResult(
        _solved("expm", A, assume, method=method, properties=properties, inputs=inputs, outputs=outputs)
    )


def power(
    A: SystemLike,
    method: PowerMethod = "auto",
    *,
    properties: bool = False,
    assume: Assumptions = None,
    inputs: Names = None,
    outputs: Names = None,
) -> TransitionResult:
    """The matrix power A^k, for every k from 0 on.

    Parameters
    ----------
    A : matrix or model
        Text, a file, nested lists, an array or a SymPy matrix; or a model, whose state matrix is taken.
    method : "auto", "jordan", "complex", "sylvester", "cayley-hamilton", "z" or "series"
        How the derivation goes. "complex" diagonalises over the complex numbers and then uses Euler's
        formula, and "cayley-hamilton" is another name for "sylvester". The answer is the same.
    properties : bool
        Whether the derivation ends by checking A⁰ = I and A^{k+1} = A·A^k.
    assume : str or list of str, optional
        Facts about the parameters, such as "k > 0".
    inputs, outputs : str or list of str, optional
        Their names, where A is given by equations.

    Returns
    -------
    TransitionResult
        A ClosedForm in `sm.k`, which also has `.series(n)`.

    Raises
    ------
    InputError
        If A cannot be read or is not square, or if the method is "series" and the series does not end.
    LimitError
        If the problem is past a stated limit.

    Examples
    --------
    >>> power("[1 1; 0 1]").to_sympy()
    Matrix([
    [1, k],
    [0, 1]])
    """
    return TransitionResult(
        _solved("power", A, assume, method=method, properties=properties, inputs=inputs, outputs=outputs)
    )


def resolvent(
    A: SystemLike,
    *,
    discrete: bool | None = None,
    assume: Assumptions = None,
    inputs: Names = None,
    outputs: Names = None,
) -> ResolventResult:
    """The resolvent (sI − A)⁻¹.

    Parameters
    ----------
    A : matrix or model
        Text, a file, nested lists, an array or a SymPy matrix; or a model, whose state matrix is taken.
    discrete : bool, optional
        Whether the variable is z in place of s.
    assume : str or list of str, optional
        Facts about the parameters, such as "k > 0".
    inputs, outputs : str or list of str, optional
        Their names, where A is given by equations.

    Returns
    -------
    ResolventResult
        With `.to_sympy()`, `.adjugate` and `.characteristic`.

    Raises
    ------
    InputError
        If A cannot be read or is not square.
    LimitError
        If the problem is past a stated limit.

    Examples
    --------
    >>> resolvent("[0 1; -2 -3]").to_sympy()[0, 1]
    1/((s + 1)*(s + 2))
    """
    return ResolventResult(_solved("resolvent", A, assume, discrete=discrete, inputs=inputs, outputs=outputs))


def funm(
    A: SystemLike,
    f: ScalarLike,
    method: FunctionMethod = "auto",
    *,
    assume: Assumptions = None,
    inputs: Names = None,
    outputs: Names = None,
) -> FunctionResult:
    """A function of a matrix, f(A), on principal branches and real where it is real.

    Parameters
    ----------
    A : matrix or model
        Text, a file, nested lists, an array or a SymPy matrix; or a model, whose state matrix is taken.
    f : str or SymPy expression
        A formula in x or A, such as "sqrt(x)" or "A^3 - 2I", or a function's name, such as "log". It may
        use arithmetic, powers, exp, log, and the circular and hyperbolic functions.
    method : "auto", "sylvester", "cayley-hamilton" or "jordan"
        How the derivation goes. The answer is the same.
    assume : str or list of str, optional
        Facts about the parameters, such as "k > 0".
    inputs, outputs : str or list of str, optional
        Their names, where A is given by equations.

    Returns
    -------
    FunctionResult
        `.to_sympy()` gives f(A) exactly, and `.evaluate(digits)` in decimals.

    Raises
    ------
    InputError
        If A cannot be read or is not square, or if f lacks a value or a needed derivative at an
        eigenvalue.
    LimitError
        If the problem is past a stated limit.

    Examples
    --------
    >>> funm("[5 4; 4 5]", "sqrt(x)").to_sympy()
    Matrix([
    [2, 1],
    [1, 2]])
    """
    return FunctionResult(_solved("funm", A, assume, f=f, method=method, inputs=inputs, outputs=outputs))
