"""A matrix of functions of time."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from importlib.util import find_spec
from typing import TYPE_CHECKING, Self

import sympy as sp

from symmodes.algebra.expr.build import sympy_matrix
from symmodes.algebra.linear.fields import QQ
from symmodes.algebra.modal.evaluation import floats_at, is_symbolic, value_at
from symmodes.algebra.modal.expressions import to_rows
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.api.results.base import Result
from symmodes.api.storing import Record
from symmodes.errors import InputError, SymmodesError
from symmodes.jobs.solution import Solution
from symmodes.kinds import ScalarLike
from symmodes.reading.intake import checked_digits, read_time
from symmodes.solving.outcome import Outcome

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

    from symmodes.api.derivation import Derivation
    from symmodes.marking.verdict import Verdict
    from symmodes.trace.steps import Section


class ClosedForm(Result[Solution]):
    """A matrix of functions of time. It can be indexed, and given to SymPy, as its matrix can.

    Examples
    --------
    >>> import symmodes as sm
    >>> E = sm.expm("[0 1; 0 0]")
    >>> E.shape, E[0, 1]
    ((2, 2), t)
    """

    _part: str
    _op_priority = 20.0  # above SymPy's matrices, so that A * E comes to __rmul__

    def __init__(self, outcome: Outcome, part: str = "value") -> None:
        super().__init__(outcome)
        self.__dict__["_part"] = part

    def _like(self, outcome: Outcome) -> Self:
        return type(self)(outcome, self._part)

    def _record(self) -> Record:
        return {**super()._record(), "part": self._part}

    def _restore(self, record: Record) -> None:
        super()._restore(record)
        self.__dict__["_part"] = record["part"]

    @property
    def _form(self) -> ModalSum:
        return self._outcome.solution.closed_forms()[self._part]

    @property
    def variable(self) -> sp.Symbol:
        """`sm.t` or `sm.k`; n where a parameter is called k."""
        return self._outcome.publish(self._outcome.problem.time)

    @cached_property
    def _matrix(self) -> sp.Matrix:
        form = self._form
        is_plain = form.field is QQ and not self._outcome.problem.originals and not form.remainder
        return sympy_matrix(to_rows(form)) if is_plain else self._outcome.matrix(to_rows(form))

    def to_sympy(self) -> sp.Matrix:
        """The exact matrix, in `variable`.

        Returns
        -------
        sympy.Matrix
            With one RootSum for each factor whose roots have no short form in radicals.

        Raises
        ------
        LimitError
            If the problem is past a stated limit, or cannot be decided exactly.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.expm("[-1]").to_sympy()
        Matrix([[exp(-t)]])
        """
        return self._matrix.copy()

    @property
    def shape(self) -> tuple[int, int]:
        """Rows and columns."""
        return self._form.height, self._form.width

    def __getitem__(self, key: int | slice | tuple[int | slice, int | slice]) -> sp.Expr | sp.Matrix:
        return self._matrix[key]

    # SymPy looks for these three. Without the last, lambdify would take the entries for a flat list.
    def _sympy_(self) -> sp.ImmutableMatrix:
        return self._matrix.as_immutable()

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        """The variable and the parameters that stand in the entries."""
        return set(self._matrix.free_symbols)

    _iterable = False

    def __array__(self, dtype: object = None, copy: bool | None = None) -> NDArray[np.object_]:
        import numpy as np

        if dtype is not None and dtype != np.dtype(object):
            raise TypeError("The entries are functions of time. For their values, use to_numpy()(times).")
        return np.array(self._matrix.tolist(), dtype=object)

    def __neg__(self) -> sp.Matrix:
        return -self._matrix

    def __add__(self, other: object) -> sp.Matrix:
        return self._matrix + _operand(other)

    def __radd__(self, other: object) -> sp.Matrix:
        return _operand(other) + self._matrix

    def __sub__(self, other: object) -> sp.Matrix:
        return self._matrix - _operand(other)

    def __rsub__(self, other: object) -> sp.Matrix:
        return _operand(other) - self._matrix

    def __mul__(self, other: object) -> sp.Matrix:
        return self._matrix * _operand(other)

    def __rmul__(self, other: object) -> sp.Matrix:
        return _operand(other) * self._matrix

    def __matmul__(self, other: object) -> sp.Matrix:
        return self._matrix @ _operand(other)

    def __rmatmul__(self, other: object) -> sp.Matrix:
        return _operand(other) @ self._matrix

    def at(self, value: ScalarLike, digits: int = 15) -> sp.Matrix:
        """The value at a time.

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
        >>> sm.expm("[1]").at(1, digits=20)
        Matrix([[2.7182818284590452354]])
        """
        outcome = self._outcome
        time = outcome.case.setting.scalar(read_time(outcome.problem, value))
        return outcome.matrix(value_at(self._form, time, checked_digits(digits)))

    def sample(self, values: Iterable[ScalarLike]) -> list[list[list[complex]]]:
        """The values at several times, as floats. `to_numpy` is quicker for many.

        Parameters
        ----------
        values : iterable of numbers
            The times.

        Returns
        -------
        list
            The matrix at each time, as rows of floats; of complex numbers in a complex problem.

        Raises
        ------
        InputError
            If a parameter has no value, or a convolution was left unevaluated.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.power("[2]").sample([0, 3])
        [[[1.0]], [[8.0]]]
        """
        form, problem = self._form, self._outcome.problem
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise InputError("sample takes a list of times, such as [0, 0.5, 1].")
        times = [read_time(problem, value, "a time") for value in values]
        self._require_numbers(times)
        samples = [
            [x.real if form.field.is_real else x for x in entries] for entries in floats_at(form, times)
        ]
        return [[row[i : i + form.width] for i in range(0, len(row), form.width)] for row in samples]

    def _require_numbers(self, times: Iterable[sp.Expr] = ()) -> None:
        form = self._form
        if form.remainder:
            raise InputError(
                "This input leaves a convolution unevaluated, which cannot be sampled. "
                "Use polynomials, exponentials, sinusoids, steps and impulses."
            )
        if any(is_symbolic(form, time) for time in (sp.S.Zero, *times)):
            raise InputError("Only numbers can be sampled. Give each parameter a value with subs.")

    def to_numpy(self) -> Callable[[ArrayLike], NDArray[np.inexact]]:
        """A function of an array of times, right to near double precision. It needs NumPy.

        Returns
        -------
        callable
            From times to an array of shape (times, rows, columns); from one time to one matrix. An impulse
            has no value, and is left out.

        Raises
        ------
        InputError
            If a parameter has no value, or a convolution was left unevaluated.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.expm("[0 1; 0 0]").to_numpy()([0, 0.5, 2])[:, 0, 1].tolist()
        [0.0, 0.5, 2.0]
        """
        self._require_numbers()
        if not find_spec("numpy"):
            raise SymmodesError("to_numpy needs NumPy. Install it: pip install numpy")
        from symmodes.algebra.modal.arrays import ArrayFunction

        return ArrayFunction(self._form, self._outcome.case.setting.scalar(self._outcome.problem.start))

    def check(self, answer: object = None, **parts: object) -> Verdict:
        """Judges an answer in any equivalent form.

        Parameters
        ----------
        answer : text, SymPy object, file or mapping of parts
            The job's main part, or several parts under their names.
        **parts
            Parts by name, as in `check(V=…, J=…)`. With `at`, a function of time may be given by its value at
            that time.

        Returns
        -------
        Verdict
            It is truthy when the answer is exactly right, and its message says what is wrong.

        Raises
        ------
        InputError
            If the answer cannot be read, or names a part that the job has not.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.expm("[0 1; 1 0]").check("[cosh(t), sinh(t); sinh(t), cosh(t)]").status
        'right'
        """
        if self._part != "value" and answer is not None and not isinstance(answer, Mapping):
            return super().check(**{self._part: answer}, **parts)
        return super().check(answer, **parts)

    @property
    def _plotted_part(self) -> str:
        return "" if self._part == "value" else self._part

    @cached_property
    def derivation(self) -> Derivation:
        """The working that this part needs, and no more."""
        from symmodes.api.derivation import Derivation

        return Derivation(self._outcome if self._part == "value" else self._outcome.asking(self._part))

    @cached_property
    def _answer(self) -> Section:
        from symmodes.solving.document import part_section, section_of

        if self._part == "value":
            return section_of(self._outcome, with_steps=False, is_stated=False)
        return part_section(self._outcome, self._part)


def _operand(other: object) -> sp.Matrix | sp.Expr:
    return other.to_sympy() if isinstance(other, ClosedForm) else other
