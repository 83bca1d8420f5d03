"""The results of `System.response`, `System.impulse` and `System.initial_state`."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING

import sympy as sp

from symmodes.api.results.base import Result
from symmodes.api.results.closed_form import ClosedForm
from symmodes.errors import InputError
from symmodes.jobs.solver import SolutionT
from symmodes.kinds import ScalarLike

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

    from symmodes.jobs.impulse.solution import Impulse  # noqa: F401
    from symmodes.jobs.initial_state.from_output import FromOutput  # noqa: F401
    from symmodes.jobs.initial_state.solution import InitialState  # noqa: F401
    from symmodes.jobs.response.solution import Response  # noqa: F401


class _HasOutput(Result[SolutionT]):
    """A result whose values at a time are those of its output."""

    def _part(self, name: str) -> ClosedForm:
        if name not in self._solution.closed_forms():
            raise InputError(
                f"There is no {name}: a convolution that is left unevaluated has no transient or steady "
                "part. Give u as polynomials, exponentials, sines, cosines, steps and impulses."
            )
        return ClosedForm(self._outcome, name)

    def at(self, value: ScalarLike, digits: int = 15) -> sp.Matrix:
        """The output at a time, as `y.at` gives it.

        Parameters
        ----------
        value : number or formula
            The time; a whole number of steps in discrete time.
        digits : int
            How many significant digits, every one of which is right.

        Returns
        -------
        sympy.Matrix
            In decimals; exact instead where there are parameters.

        Raises
        ------
        InputError
            If the time is not real, or is no step of a discrete system.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.System("[-1]", B="[1]").response(u=1).at(1, digits=5)
        Matrix([[0.63212]])
        """
        return self._part("y").at(value, digits)

    def sample(self, values: Iterable[ScalarLike]) -> list[list[list[complex]]]:
        """The output at several times, as `y.sample` gives it.

        Parameters
        ----------
        values : iterable of numbers
            The times.

        Returns
        -------
        list
            The output at each time, as rows of floats; of complex numbers in a complex problem.

        Raises
        ------
        InputError
            If a parameter has no value, or a convolution was left unevaluated.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.System("[2]", B="[1]", discrete=True).response(u=1).sample([0, 3])
        [[[0.0]], [[7.0]]]
        """
        return self._part("y").sample(values)

    def to_numpy(self) -> Callable[[ArrayLike], NDArray[np.inexact]]:
        """The output as a function of an array of times, as `y.to_numpy` gives it.

        Returns
        -------
        callable
            From times to an array of shape (times, rows, columns).

        Raises
        ------
        InputError
            If a parameter has no value, or a convolution was left unevaluated.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.System("[0]", B="[1]").response(u=2).to_numpy()([0, 1.5]).ravel().tolist()
        [0.0, 3.0]
        """
        return self._part("y").to_numpy()


class ResponseResult(_HasOutput["Response"]):
    """State and output from t0 on, as columns. Each is free + forced, and also transient + steady.

    Each part is a closed form, whose own `derivation` derives just that part.

    Examples
    --------
    >>> import symmodes as sm
    >>> result = sm.System("[-1]", B="[1]").response(x0=3, u=1)
    >>> result.y_steady[0], result.y_transient[0]
    (1, 2*exp(-t))
    """

    @property
    def x0(self) -> sp.Matrix:
        """The initial state, given or found. After an endless past, it is that at the first switch."""
        return self._outcome.matrix(self._solution.x0.to_rows())

    @cached_property
    def x(self) -> ClosedForm:
        """The state."""
        return self._part("x")

    @cached_property
    def x_free(self) -> ClosedForm:
        """The state with no input."""
        return self._part("x_free")

    @cached_property
    def x_forced(self) -> ClosedForm:
        """The state from x0 = 0."""
        return self._part("x_forced")

    @cached_property
    def x_transient(self) -> ClosedForm:
        """The state without its steady part."""
        return self._part("x_transient")

    @cached_property
    def x_steady(self) -> ClosedForm:
        """The terms of the state at the input's exponents, in resonance too."""
        return self._part("x_steady")

    @cached_property
    def y(self) -> ClosedForm:
        """The output."""
        return self._part("y")

    @cached_property
    def y_free(self) -> ClosedForm:
        """The output with no input."""
        return self._part("y_free")

    @cached_property
    def y_forced(self) -> ClosedForm:
        """The output from x0 = 0."""
        return self._part("y_forced")

    @cached_property
    def y_transient(self) -> ClosedForm:
        """The output without its steady part."""
        return self._part("y_transient")

    @cached_property
    def y_steady(self) -> ClosedForm:
        """The terms of the output at the input's exponents, in resonance too."""
        return self._part("y_steady")


class ImpulseResult(_HasOutput["Impulse"]):
    """The responses to a unit impulse at time 0, with a column for each input.

    Examples
    --------
    >>> import symmodes as sm
    >>> sm.System("[-2]", B="[3]").impulse().y[0]
    3*exp(-2*t)
    """

    @cached_property
    def x(self) -> ClosedForm:
        """H: e^{At}B, or A^{k−1}B from step 1 on."""
        return self._part("x")

    @cached_property
    def y(self) -> ClosedForm:
        """W = CH + Dδ."""
        return self._part("y")


class InitialStateResult(Result["InitialState | FromOutput"]):
    """The state at time 0 that leads to a given later state, or that gives a given output.

    Examples
    --------
    >>> import symmodes as sm
    >>> result = sm.System("[-1 0; 0 -2]", C="[1 0]").initial_state(y="3exp(-t)")
    >>> result.x0.T, result.freedom.T
    (Matrix([[3, 0]]), Matrix([[0, 1]]))
    """

    @property
    def x0(self) -> sp.Matrix:
        """The initial state; one of them, where there is `freedom`."""
        return self._outcome.matrix(self._solution.rows)

    @property
    def freedom(self) -> sp.Matrix:
        """Any combination of its columns may be added to `x0`. It has none where that is unique."""
        return self._outcome.matrix(self._solution.freedom.to_rows())

    def to_sympy(self) -> sp.Matrix:
        """The same as `x0`.

        Returns
        -------
        sympy.Matrix
            A column, exact.

        Raises
        ------
        LimitError
            If the problem is past a stated limit, or cannot be decided exactly.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.System("[2]", discrete=True).initial_state(x=24, at=3).to_sympy()
        Matrix([[3]])
        """
        return self.x0
