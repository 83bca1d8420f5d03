"""The results of the jobs on one square matrix."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

import sympy as sp

from symmodes.algebra.modal.expressions import to_rows
from symmodes.api.results.base import Result
from symmodes.api.results.closed_form import ClosedForm
from symmodes.errors import InputError
from symmodes.jobs.working.staged import StagedSolution
from symmodes.reading.intake import checked_digits
from symmodes.solving.outcome import Outcome
from symmodes.spectral.eigenvalues import Eigenvalue

if TYPE_CHECKING:
    from symmodes.jobs.funm.solution import MatrixFunction  # noqa: F401
    from symmodes.jobs.jordan.solution import JordanForm
    from symmodes.jobs.poly.solution import (
        Characteristic,  # noqa: F401
        Polynomials,
    )
    from symmodes.jobs.resolvent.solution import Resolvent  # noqa: F401


def _verify_entries(outcome: Outcome) -> bool:
    """A result hands out every entry, also where its text is only a summary."""
    for case in outcome.cases:
        if isinstance(case.solution, StagedSolution):
            case.solution.require_entries()
    return True


class PolynomialResult(Result["Characteristic"]):
    """A characteristic or a minimal polynomial."""

    def to_sympy(self) -> sp.Expr:
        """Monic and factored, in `sm.s`.

        Returns
        -------
        sympy.Expr

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.charpoly("[0 1; -2 -3]").to_sympy()
        (s + 1)*(s + 2)
        """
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
        """(V, J), in the order of SymPy's `jordan_form`.

        Returns
        -------
        tuple of two sympy.Matrix

        Examples
        --------
        >>> import symmodes as sm
        >>> V, J = sm.jordan("[1 1; -1 3]").to_sympy()
        >>> J.tolist()
        [[2, 1], [0, 2]]
        """
        return self.V, self.J

    def verify(self) -> bool:
        return super().verify() and _verify_entries(self._outcome)


class TransitionResult(ClosedForm):
    """e^{At} or Aᵏ."""

    def series(self, n: int) -> sp.Matrix:
        """The sum of the first terms of the series.

        Parameters
        ----------
        n : int
            How many terms, from 1 to 100.

        Returns
        -------
        sympy.Matrix
            I + At + … + Aⁿ⁻¹tⁿ⁻¹/(n − 1)!. For a power it is Σ Aⁱδ[k − i], which equals Aᵏ while k < n.

        Raises
        ------
        InputError
            If n is not a whole number from 1 up.
        LimitError
            If it is past 100.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.expm("[1 2; 3 4]").series(3)[0, 0]
        7*t**2/2 + t + 1
        """
        from symmodes.jobs.transition.solution import checked_terms, partial_sum

        form = partial_sum(self._solution.spectrum.matrix, self.variable, checked_terms(n))
        return self._outcome.matrix(to_rows(form))

    def verify(self) -> bool:
        return super().verify() and _verify_entries(self._outcome)


class ResolventResult(Result["Resolvent"]):
    """(sI − A)⁻¹ = adjugate/characteristic."""

    @property
    def variable(self) -> sp.Symbol:
        """`sm.s`, or `sm.z` in discrete time; another letter where a parameter has that name."""
        return self._solution.given.frequency

    @property
    def adjugate(self) -> sp.Matrix:
        """adj(sI − A), with nothing cancelled."""
        return self._outcome.matrix(self._solution.adjugate)

    @property
    def characteristic(self) -> sp.Expr:
        """det(sI − A), factored."""
        return self._outcome.publish(self._solution.expression(self._solution.spectrum.factors))

    def to_sympy(self) -> sp.Matrix:
        """The resolvent, with each entry in lowest terms and its denominator factored.

        Returns
        -------
        sympy.Matrix

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.resolvent("[-1]").to_sympy()
        Matrix([[1/(s + 1)]])
        """
        return self._outcome.matrix(self._solution.rows)

    def verify(self) -> bool:
        return super().verify() and _verify_entries(self._outcome)


class FunctionResult(Result["MatrixFunction"]):
    """f(A), on principal branches."""

    def to_sympy(self) -> sp.Matrix:
        """Exact, with one RootSum for each factor whose roots have no short form, unless f is rational.

        Returns
        -------
        sympy.Matrix

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.funm("[4 1; 0 4]", "sqrt(x)").to_sympy().tolist()
        [[2, 1/4], [0, 2]]
        """
        return self._outcome.matrix(self._solution.rows)

    def evaluate(self, digits: int = 15) -> sp.Matrix:
        """f(A) in decimals.

        Parameters
        ----------
        digits : int
            How many significant digits. Each of them is right.

        Returns
        -------
        sympy.Matrix

        Raises
        ------
        InputError
            If a parameter has no value.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.funm("[1 3 4; 2 4 5; 0 3 2]", "sin").evaluate(5).shape
        (3, 3)
        """
        solution = self._solution
        if not solution.is_constant:
            raise InputError("Only numbers can be given in decimals. Give each parameter a value with subs.")
        return self._outcome.matrix(solution.in_decimals(solution.rows, checked_digits(digits)))
