"""What the derivations of a motion have in common: its names, its transition matrix and its output."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy as sp

from symmodes.algebra.modal.evaluation import substituted
from symmodes.algebra.modal.expressions import witness_rows
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.jobs.response.convolution import last_time
from symmodes.jobs.response.motion_display import closed, collected
from symmodes.jobs.transition.choice import choose_method
from symmodes.spectral.spectrum import Spectrum
from symmodes.trace.defined import Accumulated, Transition
from symmodes.trace.formulas import Formula, Name
from symmodes.trace.recorder import grid, named, plus, times
from symmodes.trace.sheet import Sheet

if TYPE_CHECKING:
    from symmodes.jobs.response.motion import Motion
    from symmodes.jobs.response.solution import Response


def derive_transition(sheet: Sheet, spectrum: Spectrum) -> tuple[Transition, ModalSum]:
    """The steps to e^{At} or Aᵏ, by the method that suits A. It gives the matrix by name and by value."""
    name = Transition(named("A", spectrum.matrix), witness_rows(spectrum.transition(sheet.time)), sheet.time)
    method = choose_method(spectrum, sheet.time)
    method.record(sheet, name)
    if spectrum.order > 1:  # for a scalar, the method's one line is the result
        with sheet.step("The transition matrix"):
            sheet.claim(name, *sheet.closed(method.result))
    return name, method.result


def input_name(motion: Motion, time: sp.Expr, place: int | None = None) -> Name:
    """u, or one of its entries, at a time."""
    entries = motion.input.waves.acting()
    label = "u" if place is None or len(entries) == 1 else f"u_{place + 1}"
    chosen = entries if place is None else [entries[place]]
    rows = tuple((substituted(entry, motion.time, time),) for entry in chosen)
    return Name(label, grid(rows), time, motion.given.discrete)


def lag(motion: Motion) -> sp.Expr:
    """How long ago, in a convolution, the input reached the state: t − τ, or k − 1 − j."""
    return last_time(motion.time) - motion.bound


def convolved(motion: Motion, *factors: Formula) -> Accumulated:
    """The integral or the sum of a product, over the time for which the input has acted."""
    return Accumulated(times(*factors), motion.bound, motion.start, last_time(motion.time))


class ResponseMethod:
    """Computes a response in its own way, and writes that way down.

    The names of the parts stand for the values that users get, so each claim compares the two.
    """

    def __init__(self, sheet: Sheet, response: Response) -> None:
        self.sheet, self.response, self.names = sheet, response, response.names
        self.time, self.elapsed = sheet.time, sheet.time - response.start
        self.x0 = Name("x", grid(response.x0.to_rows()), response.start, sheet.discrete)

    def record(self) -> None:
        raise NotImplementedError

    def part(self, label: str) -> Name:
        """x_free(t) and its like. A free or forced part that is the whole goes by the whole's name."""
        response, (stem, _, kind) = self.response, label.partition("_")
        is_whole = kind in ("free", "forced") and not (response.x0 and response.input)
        return self.sheet.function(stem if is_whole else label, getattr(response, label))

    def seen(self, state: Formula) -> Formula:
        """Cx, without a C that was not given."""
        return times(self.names["C"], state) if "C" in self.response.given.rows else state

    def output(self, kind: str, state: ModalSum, seen: Formula | None = None) -> None:
        """y = Cx + Du for a free or a forced state. `seen` is another way to write Cx."""
        response = self.response
        if not response.has_output:
            return
        terms = [self.seen(self.part(f"x_{kind}")) if seen is None else seen]
        if kind == "forced" and response.D:
            terms.append(times(self.names["D"], input_name(response, self.time)))
        given = response.whole_input if kind == "forced" else response.input.zero
        value = (closed if seen is None else collected)(self.sheet, response.output(state, given))
        self.sheet.claim(self.part(f"y_{kind}"), plus(*terms), *value)
