"""A matrix of functions of time."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import sympy as sp

from symmodes.algebra.expr.build import sympy_matrix
from symmodes.algebra.linear.fields import QQ
from symmodes.algebra.modal.evaluation import floats_at, value_at
from symmodes.algebra.modal.expressions import to_rows
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.api.results.base import Result
from symmodes.errors import InputError
from symmodes.jobs.solution import Solution
from symmodes.reading.intake import checked_digits, read_time
from symmodes.solving.outcome import Outcome

if TYPE_CHECKING:
    from symmodes.marking.verdict import Verdict
    from symmodes.trace.steps import Section


class ClosedForm(Result[Solution]):
    """A matrix of functions of time.

    >>> import symmodes as sm
    >>> sm.expm("[0 1; 0 0]").to_sympy() == sp.Matrix([[1, sm.t], [0, 1]])
    True
    """

    _part: str

    def __init__(self, outcome: Outcome, part: str = "value") -> None:
        super().__init__(outcome)
        self.__dict__["_part"] = part

    def _like(self, outcome: Outcome) -> Self:
        return type(self)(outcome, self._part)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._outcome, self._part)

    @property
    def _form(self) -> ModalSum:
        return self._outcome.solution.closed_forms()[self._part]

    @property
    def variable(self) -> sp.Symbol:
        """`sm.t` or `sm.k`; n where a parameter is called k."""
        return self._outcome.problem.time

    @cached_property
    def _matrix(self) -> sp.Matrix:
        form = self._form
        is_plain = form.field is QQ and not self._outcome.problem.originals and not form.remainder
        return sympy_matrix(to_rows(form)) if is_plain else self._outcome.matrix(to_rows(form))

    def to_sympy(self) -> sp.Matrix:
        """Exact, with one RootSum for each factor whose roots have no short form in radicals."""
        return self._matrix.copy()

    def at(self, value: Any, digits: int = 15) -> sp.Matrix:
        """The value at a time, with every digit right. With parameters it is exact instead."""
        outcome = self._outcome
        time = outcome.case.setting.scalar(read_time(outcome.problem, value))
        return outcome.matrix(value_at(self._form, time, checked_digits(digits)))

    def sample(self, values: Iterable[Any]) -> list[list[list[Any]]]:
        """The matrix at each time, as rows of floats; of complex numbers in a complex problem."""
        form, problem = self._form, self._outcome.problem
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise InputError("sample takes a list of times, such as [0, 0.5, 1].")
        times = [read_time(problem, value, "a time") for value in values]
        if form.remainder:
            raise InputError(
                "This input leaves a convolution unevaluated, which cannot be sampled. "
                "Use polynomials, exponentials, sinusoids, steps and impulses."
            )
        if form.field.parameters or any(time.free_symbols for time in times):
            raise InputError("Only numbers can be sampled. Give each parameter a value with subs.")
        samples = [
            [x.real if form.field.is_real else x for x in entries] for entries in floats_at(form, times)
        ]
        return [[row[i : i + form.width] for i in range(0, len(row), form.width)] for row in samples]

    def check(self, answer: Any = None, **parts: Any) -> Verdict:
        """Judges an answer in any equivalent form; with `at`, its value at that time."""
        if self._part != "value" and answer is not None and not isinstance(answer, Mapping):
            return super().check(**{self._part: answer}, **parts)
        return super().check(answer, **parts)

    def plot(self, kind: str | None = None, **options: Any) -> Any:
        """A matplotlib figure, by default against time. It needs the `plot` extra."""
        from symmodes.plotting.plots import plot_outcome

        return plot_outcome(self._outcome, kind, self._part, **options)

    @cached_property
    def _answer(self) -> Section:
        from symmodes.solving.document import part_section, section_of

        if self._part == "value":
            return section_of(self._outcome, with_steps=False, is_stated=False)
        return part_section(self._outcome, self._part)
