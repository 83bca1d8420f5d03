"""The public functions of equations that may be nonlinear."""

from __future__ import annotations

from symmodes.api.results.nonlinear import EquilibriaResult
from symmodes.api.system import LinearizeResult
from symmodes.kinds import Assumptions, MatrixLike, Names, Values
from symmodes.solving.outcome import solve
from symmodes.solving.posing import pose_on_equations


def equilibria(
    equations: MatrixLike,
    given: Values | MatrixLike | None = None,
    *,
    assume: Assumptions = None,
    inputs: Names = None,
    outputs: Names = None,
) -> EquilibriaResult:
    """Every real equilibrium of differential or difference equations, which may be nonlinear.

    Parameters
    ----------
    equations
        Text, LaTeX, a file, or SymPy's equations.
    given
        Constant values of inputs or states, such as {"u": 1}. An input with no value stays a letter.
    assume
        Facts about the parameters, or about the states to look among, such as "h > 0".
    inputs, outputs
        Their names. By default the inputs are u, u1, u2, ….

    Returns
    -------
    EquilibriaResult
        With `points`, and `is_complete` to say whether they are proved to be all.

    Raises
    ------
    InputError
        If the equations cannot be read, or depend on time.
    LimitError
        If a decision cannot be made exactly.

    Examples
    --------
    >>> import symmodes as sm
    >>> sm.equilibria("x' = u - x^2", given={"u": 4}).points
    [{'x': -2}, {'x': 2}]
    """
    problem = pose_on_equations("equilibria", equations, assume, given=given, inputs=inputs, outputs=outputs)
    return EquilibriaResult(solve(problem))


def linearize(
    equations: MatrixLike,
    at: Values | MatrixLike | None = None,
    *,
    given: Values | MatrixLike | None = None,
    assume: Assumptions = None,
    inputs: Names = None,
    outputs: Names = None,
) -> LinearizeResult:
    """The linear system that a model obeys near an equilibrium, and what that proves of its stability.

    Parameters
    ----------
    equations
        Text, LaTeX, a file, or SymPy's equations.
    at
        Values of states and inputs, such as {"x1": 20}. It may leave out what equilibrium determines.
        If it names no state, an input with no value is 0.
    given
        Further values, as for `equilibria`.
    assume
        Facts about the parameters, or about the states to look among.
    inputs, outputs
        Their names. By default the inputs are u, u1, u2, ….

    Returns
    -------
    LinearizeResult
        With `system`, `point` and `stability`. Where several equilibria have the values, it prints and
        derives each one, and `points` lists them.

    Raises
    ------
    InputError
        If no equilibrium has these values, or the model is not differentiable there.

    Examples
    --------
    >>> import symmodes as sm
    >>> upright = sm.linearize("theta'' = -4sin(theta) + u", at={"theta": "pi"})
    >>> upright.system.A.tolist(), upright.stability
    ([[0, 1], [4, 0]], 'unstable')
    """
    named = {"at": at, "given": given, "inputs": inputs, "outputs": outputs}
    return LinearizeResult(solve(pose_on_equations("linearize", equations, assume, **named)))
