"""The initial state that gives a known output, with the freedom that an unobservable part leaves."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property

import sympy as sp

from symmodes.algebra.cases.given import Given
from symmodes.algebra.cases.splitting import divisors_of
from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.expressions import witness_rows
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.errors import InputError
from symmodes.jobs.response.inputs import Input, Waves
from symmodes.jobs.response.motion import Motion, observability_matrix
from symmodes.jobs.response.states import Solutions, solutions_of
from symmodes.jobs.solution import require
from symmodes.trace.recorder import text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Text

_ZERO = sp.S.Zero


def early_value(form: ModalSum, index: int) -> Matrix:
    """A derivative just after time 0, or in discrete time the value at a step."""
    total = form.field.zeros(form.height, form.width)
    for part in form.parts:
        if form.discrete and not part.origin.is_Integer:
            raise InputError("To find x0 from y, each switch must be at a known step. Give it a value.")
        if form.discrete and part.origin <= index:
            total += form.with_parts([part]).exact_after(index - int(part.origin))
        elif not (form.discrete or part.gated):
            total += form.with_parts([part]).exact_after(index)
    return total


class FromOutput(Motion):
    """The output, less the forced one, is Ce^{At}x₀. Its first derivatives or steps are linear in x₀.

    The row `y` is a column of functions of time, or in discrete time it may hold samples side by side.
    """

    def __init__(self, given: Given) -> None:
        rows = given.rows["y"]
        self.is_sampled = len(rows[0]) > 1
        waves = None if self.is_sampled else Waves(replace(given, rows={"u": rows}), _ZERO)
        super().__init__(given, _ZERO, entries_of(rows) if waves is None else waves.constants())
        for name, rest in (("u", self.input.rest), ("y", waves is not None and any(waves.rest))):
            if rest:
                raise InputError(
                    f"To find x0 from y, {name} must be made of polynomials, exponentials, sines, cosines, "
                    "steps and impulses."
                )
        self.signal = None if waves is None else self._modes_of(Input(waves, self.field, self.C.height))
        self.count = len(rows[0]) if self.is_sampled else self._needed_count()
        """How many derivatives or steps of the output are used."""
        self.matrix_of_equations = observability_matrix(self, self.count)
        forced = self.output(self.forced, self.whole_input)
        first, *rest = (y - early_value(forced, i) for i, y in enumerate(self.outputs))
        self.free_values = first.above(*rest)
        found = solutions_of(self.matrix_of_equations, self.free_values)
        if found is None or not self._gives_signal(found.particular):
            raise InputError(self._why_none(forced))
        self.states: Solutions = found

    def _modes_of(self, signal: Input) -> ModalSum:
        return sum((drive.modes(self.time) for drive in signal.drives), signal.spikes)

    def _needed_count(self) -> int:
        """Once a block of CAⁱ adds no rank, no later one does. That block is kept, to show it."""
        whole, outputs = observability_matrix(self), self.C.height
        rank, order = whole.rank(), self.A.height
        counts = range(max(1, rank // outputs), order + 1)
        count = next(count for count in counts if whole.take_rows(range(count * outputs)).rank() == rank)
        return count if rank == order else min(count + 1, order)

    @cached_property
    def outputs(self) -> list[Matrix]:
        """The output's first derivatives at 0, or its first steps."""
        if self.signal is None:
            return self.field.convert_rows(self.given.rows["y"]).columns()
        return [early_value(self.signal, i) for i in range(self.count)]

    def _output_from(self, state: Matrix) -> ModalSum:
        return self.output(self.released(state, _ZERO) + self.forced, self.whole_input)

    def _gives_signal(self, state: Matrix) -> bool:
        if self.signal is None:
            return True
        gap = self._output_from(state) - self.signal
        # A discrete step and the impulses that it leaves out cancel only as functions.
        return not gap or (self.given.discrete and self.vanish(entries_of(witness_rows(gap))))

    def _why_none(self, forced: ModalSum) -> str:
        opening = "No initial state gives this output" + (" under this input" if self.input else "")
        parts = () if self.signal is None else (self.signal - forced).parts
        for part in parts:
            if not part.gated and self.spectrum.characteristic % part.factor:
                factor = str(self.field.poly_to_sympy(part.factor, self.given.frequency)).replace("**", "^")
                return (
                    f"{opening}: its terms at the roots of {factor} are no modes of the system, and not what "
                    "the input leaves. Check y and u."
                )
        return f"{opening}: no free motion makes up what the forced output leaves of it. Check y and u."

    @property
    def rows(self) -> Rows:
        return self.states.particular.to_rows()

    @property
    def freedom(self) -> Matrix:
        return self.states.freedom

    def title(self) -> Text:
        return text("The initial state from the output")

    def number_roots(self, sheet: Sheet) -> None:
        """The working needs no eigenvalues."""

    def divisors(self) -> Iterable[sp.Expr]:
        minor = self.field.to_sympy(self.matrix_of_equations.echelon.minor)
        return [minor, *divisors_of(entries_of(self.rows, self.states.freedom.to_rows()))]

    def verify(self) -> None:
        state, freedom = self.states.particular, self.states.freedom
        motion = self.released(state, _ZERO) + self.forced
        self.require_input()
        self.require_motion(motion, state, is_forced=True)
        output = motion.after(self.C) + self.whole_input.after(self.D)
        if self.signal is None:
            require(all(early_value(output, i) == y for i, y in enumerate(self.outputs)), "the given output")
        else:
            given = entries_of(self.given.rows["y"])
            found = entries_of(witness_rows(output))
            require(self.vanish(a - b for a, b in zip(found, given)), "the given output")
        views = observability_matrix(self, self.count if self.is_sampled else None)
        is_kernel = not (freedom.width and views @ freedom) and freedom.rank() == freedom.width
        require(is_kernel and freedom.width + views.rank() == self.A.height, "the freedom that is left")

    def data(self) -> Mapping[str, object]:
        return {"x0": self.rows, "freedom": self.states.freedom.to_rows()}
