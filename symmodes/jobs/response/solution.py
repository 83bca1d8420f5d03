"""The job response: state and output, free and forced, transient and steady."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy as sp

from symmodes.algebra.cases.given import Given
from symmodes.algebra.modal import expressions
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.errors import InputError
from symmodes.jobs.response.motion import Motion, split_by_factors
from symmodes.jobs.solution import require
from symmodes.trace.recorder import letter, text

if TYPE_CHECKING:
    from symmodes.trace.sheet import Sheet
    from symmodes.trace.steps import Text

PARTS = ("", "_free", "_forced", "_transient", "_steady")


class Forms(Mapping[str, ModalSum]):
    """The attributes of a solution that have these names, each worked out when it is asked for."""

    def __init__(self, solution: object, names: Iterable[str]) -> None:
        self._solution, self._names = solution, tuple(names)

    def __getitem__(self, name: str) -> ModalSum:
        if name not in self._names:
            raise KeyError(name)
        form: ModalSum = getattr(self._solution, name)
        return form

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


class Response(Motion):
    """Terms at the input's exponents are steady, in resonance too. The response to impulses is transient.

    A convolution that is left unevaluated is neither, and then those parts do not exist.
    """

    def __init__(self, given: Given) -> None:
        super().__init__(given, given.scalar("t0"))
        self.x0 = self.matrix("x0") or self.field.zeros(self.A.height, 1)
        self.method: str = given.options.get("method", "auto")
        self._require_method()

    def _require_method(self) -> None:
        transform = "z" if self.given.discrete else "laplace"
        if self.input.rest and self.method in ("steady", "laplace", "z"):
            raise InputError(
                f"The method {self.method} needs an input made of polynomials, exponentials, sines, cosines, "
                "steps and impulses. Use the method lagrange or modal, which leave a convolution."
            )
        if self.method == "steady" and not self.input.drives:
            raise InputError(
                "The method steady needs an input that lasts, and there is none. "
                f"Use the method lagrange, modal or {transform}."
            )

    @cached_property
    def x_free(self) -> ModalSum:
        return self.released(self.x0, self.start) if self.x0 else self.zero

    @property
    def x_forced(self) -> ModalSum:
        return self.forced

    @cached_property
    def x(self) -> ModalSum:
        return self.x_free + self.x_forced

    @cached_property
    def _by_exponent(self) -> tuple[ModalSum, ModalSum]:
        return split_by_factors(self.x_free + self.driven, self.input.factors)

    @property
    def x_steady(self) -> ModalSum:
        return self._by_exponent[0]

    @cached_property
    def x_transient(self) -> ModalSum:
        return self._by_exponent[1] + self.kicked

    def output(self, state: ModalSum, given: ModalSum) -> ModalSum:
        """Cx + Du."""
        seen = state.after(self.C) if "C" in self.given.rows else state
        return seen + given.after(self.D) if self.D else seen

    @cached_property
    def y(self) -> ModalSum:
        return self.output(self.x, self.whole_input)

    @cached_property
    def y_free(self) -> ModalSum:
        return self.output(self.x_free, self.input.zero)

    @cached_property
    def y_forced(self) -> ModalSum:
        return self.output(self.x_forced, self.whole_input)

    @cached_property
    def y_steady(self) -> ModalSum:
        return self.output(self.x_steady, self.smooth_input)

    @cached_property
    def y_transient(self) -> ModalSum:
        return self.output(self.x_transient, self.input.spikes)

    def closed_forms(self) -> Mapping[str, ModalSum]:
        return Forms(self, (name + part for name in "xy" for part in PARTS[: 3 if self.input.rest else 5]))

    def title(self) -> Text:
        return text("The response" if self.input else "The free response")

    def divisors(self) -> Iterable[sp.Expr]:
        forms = [self.x_free, self.x_forced, self.whole_input, *([self.kernel] if self.input.rest else [])]
        found = [divisor for form in forms for divisor in expressions.divisors(form)]
        # Where an eigenvalue meets an exponent, its terms change from transient to steady.
        natural = [part.factor for part in self.x_transient.parts]
        gaps = [a.resultant(b) for a in natural for b in self.input.factors if a != b]
        return [*found, *map(self.field.to_sympy, gaps)]

    def verify(self) -> None:
        self.require_input()
        self.require_motion(self.x_free, self.x0, is_forced=False)
        self.require_motion(self.x_forced, self.x0 * 0, is_forced=True)
        self.require_motion(self.x, self.x0, is_forced=True)
        require(not self.y - self.x.after(self.C) - self.whole_input.after(self.D), "y = Cx + Du")
        if not self.input.rest:
            require(not self.x - self.x_transient - self.x_steady, "x = transient + steady")
            require(not self.y - self.y_transient - self.y_steady, "y = transient + steady")

    def evaluate(self, sheet: Sheet, time: sp.Expr, digits: int) -> None:
        if (time - self.given.scalar("t0")).is_negative:
            sheet.say("This time is before the start, so the formula is continued backwards.")
        for label in "xy" if self.has_output else "x":
            name = replace(letter(label, time), brackets=sheet.discrete)
            sheet.state_value(name, getattr(self, label), time, digits)

    def data(self) -> Mapping[str, Any]:
        forms = {name: expressions.to_rows(form) for name, form in self.closed_forms().items()}
        return {"variable": self.time, **forms}
