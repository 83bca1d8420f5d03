"""The result of transfer."""

from __future__ import annotations

import warnings
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, cast

import sympy as sp

from symmodes.api import exports
from symmodes.api.results.base import Result
from symmodes.errors import InputError
from symmodes.kinds import ScalarLike, TransferFunction

if TYPE_CHECKING:
    from symmodes.algebra.linear.polynomials import Poly
    from symmodes.jobs.transfer.solution import (
        CancelledMode,
        Transfer,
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
        """G as a SymPy matrix, with each entry factored and in lowest terms.

        A sampled system with long entries in letters has a sum instead, with one term for each mode.

        Returns
        -------
        sympy.Matrix

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.System("y' + 2y = u").transfer().to_sympy()
        Matrix([[1/(s + 2)]])
        """
        return self._outcome.matrix(self._solution.rows)

    @cached_property
    def _in_one_field(self) -> Transfer:
        """That of a sampled system is found from A and T, and lacks the parts that need its own matrices."""
        return cast("Transfer", self._solution.for_marking())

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

    @cached_property
    def transmission_zeros(self) -> tuple[sp.Expr, ...]:
        """Where G loses rank, each as often as its order: the zeros of its Smith–McMillan form.

        G may have any shape. Those of a matrix with parameters can change at values that `cases` does not
        set apart; a warning then names those values, and `subs` solves any of them.

        >>> import symmodes as sm
        >>> plant = sm.System("[-1 0 0; 0 -2 1; 0 0 -3]", B="[1 0; 0 1; 1 1]", C="[1 1 0; 0 1 1]")
        >>> plant.transfer().transmission_zeros
        (-5,)
        """
        from symmodes.jobs.transfer.checks import verify_transmission_zeros

        solution = self._in_one_field
        verify_transmission_zeros(solution)
        if solution.field.parameters and not solution.has("transmission_zeros") and len(solution.entries) > 1:
            divisors = map(solution.field.to_sympy, solution.transmission.divisors())
            if factors := solution.given.setting.facts.vanishing_factors(divisors):
                needed = " and ".join(f"{factor} != 0" for factor in factors)
                warnings.warn(
                    f"These transmission zeros hold where {needed}. Use subs elsewhere.", stacklevel=3
                )
        return self._published(solution.transmission_zeros)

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

    @cached_property
    def equations(self) -> tuple[sp.Eq, ...]:
        """For each output, the differential or difference equation that ties it to the inputs.

        Each has the lowest order that holds from every initial state.
        """
        from symmodes.jobs.transfer.checks import verify_equations

        verify_equations(self._in_one_field)
        sides = (map(self._outcome.publish, x.relation.args) for x in self._in_one_field.equations)
        return tuple(sp.Eq(*pair, evaluate=False) for pair in sides)

    @property
    def equation(self) -> sp.Eq | tuple[sp.Eq, ...]:
        """The equation between input and output. With several outputs, it is the tuple of `equations`.

        >>> import symmodes as sm
        >>> sm.System("[-2]", B="3").transfer().equation
        Eq(2*y(t) + Derivative(y(t), t), 3*u(t))
        """
        return self.equations[0] if len(self.equations) == 1 else self.equations

    @property
    def initial_values(self) -> dict[sp.Expr, sp.Expr]:
        """The initial values of `equation` that match the x0 given to `transfer`, as `dsolve` takes them.

        They are y, ẏ, … just before the input starts, or y[0], y[1], … in terms of the input until then.

        Raises
        ------
        InputError
            If no x0 was given.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.System("[0 1; -2 -3]", B="[0; 1]", C="[1 1]").transfer(x0=[1, 2]).initial_values
        {y(0): 3}
        """
        solution = self._in_one_field
        if solution.initial_values is None:
            raise InputError("The initial values match an initial state. Give one: transfer(x0=...).")
        time = solution.given.time
        return {
            equation.signal(equation.output, order).subs(time, 0): self._outcome.publish(value)
            for equation, values in zip(solution.equations, solution.initial_values)
            for order, value in enumerate(values)
        }

    def _fractions(self) -> list[list[tuple[sp.Matrix, sp.Matrix]]]:
        """Each entry's numerator and denominator, as rows of coefficients from the highest power down."""
        field, width = self._solution.entries[0].field, self._solution.D.width

        def falling(poly: Poly) -> sp.Matrix:
            return self._outcome.matrix((tuple(map(field.to_sympy, poly.coeffs()[::-1])) or (sp.S.Zero,),))

        entries = [(falling(x.numerator), falling(x.denominator)) for x in self._solution.entries]
        return [entries[start : start + width] for start in range(0, len(entries), width)]

    def to_control(self, dt: ScalarLike | bool = True) -> TransferFunction:
        """G as python-control's TransferFunction, in floats.

        Parameters
        ----------
        dt
            The period of a discrete system. By default it is the system's own, if that is known.

        Returns
        -------
        control.TransferFunction
            With each entry in lowest terms.

        Raises
        ------
        InputError
            If G has parameters or complex coefficients.
        SymmodesError
            If python-control is not installed.

        Examples
        --------
        >>> import symmodes as sm
        >>> float(sm.System("[-2]", B="3").transfer().to_control().dcgain())
        1.5
        """
        control, rows = exports.control_module(), self._fractions()
        tops = [[exports.floats("G", top)[0] for top, _ in row] for row in rows]
        bottoms = [[exports.floats("G", bottom)[0] for _, bottom in row] for row in rows]
        model: TransferFunction = control.tf(tops, bottoms, exports.control_period(self._outcome.problem, dt))
        return model

    def to_transfer_function(self) -> sp.Basic:
        """G as a model of `sympy.physics.control`, exactly.

        Returns
        -------
        TransferFunction or TransferFunctionMatrix
            The first for one input and one output.

        Raises
        ------
        InputError
            For a discrete system, where the installed SymPy has no discrete transfer functions.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.System("[-2]", B="3").transfer().to_transfer_function()
        TransferFunction(3, s + 2, s)
        """
        from sympy.physics import control

        problem, variable = self._outcome.problem, self.variable
        kind = getattr(control, "DiscreteTransferFunction" if problem.discrete else "TransferFunction", None)
        if kind is None:
            raise InputError(
                f"SymPy {sp.__version__} has no discrete transfer function, and its TransferFunction would "
                "be read as continuous. Use to_sympy() for the formula, or to_control()."
            )
        period = [] if problem.period is None else [self._outcome.publish(problem.period)]

        def polynomial(coefficients: sp.Matrix) -> sp.Expr:
            return sp.Add(*(c * variable**power for power, c in enumerate(reversed(list(coefficients)))))

        rows = [[kind(*map(polynomial, x), variable, *period) for x in row] for row in self._fractions()]
        return rows[0][0] if len(self._solution.entries) == 1 else control.TransferFunctionMatrix(rows)
