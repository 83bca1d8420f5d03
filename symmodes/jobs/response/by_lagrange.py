"""x(t) = e^{A(t−t₀)}x(t₀) + ∫ e^{A(t−τ)}Bu(τ) dτ, and its twin with powers and a sum."""

from __future__ import annotations

from dataclasses import replace

from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.jobs.response.integrals import Integrals, convolved, input_name, lag
from symmodes.jobs.response.method import ResponseMethod, derive_transition
from symmodes.jobs.response.motion import Motion
from symmodes.trace.defined import Transition
from symmodes.trace.formulas import Formula
from symmodes.trace.recorder import plus, times
from symmodes.trace.sheet import Sheet


def convolution_of(motion: Motion, transition: Transition, *left: Formula) -> Formula:
    """∫ e^{A(t−τ)}Bu(τ) dτ, with some factors on the `left`."""
    past = replace(transition, time=lag(motion))
    return convolved(motion, *left, past, motion.names["B"], input_name(motion, motion.bound))


def derive_convolution(
    sheet: Sheet, motion: Motion, transition: Transition, form: ModalSum, to_output: bool = False
) -> list[Formula]:
    """The formulas that equal the forced state, or C times it, found one mode of the kernel at a time.

    `form` is the value of the `transition`.
    """
    left = [motion.names["C"]] if to_output else []
    kernel = form.before(motion.B).after(motion.C) if to_output else form.before(motion.B)
    origin, target = times(*left, transition, motion.names["B"]), "output" if to_output else "state"
    if not kernel:
        sheet.say("As ", origin, f" is zero, the input does not reach the {target} that way.")
        return [convolution_of(motion, transition, *left)]
    integrals = Integrals(sheet, motion)
    sheet.say(f"The input reaches the {target} through")
    sheet.claim(origin, *integrals.by_functions(kernel))
    terms = integrals.terms(kernel)
    integrals.record("Convolve each of its functions with the input:")
    return [convolution_of(motion, transition, *left), plus(*terms)]


class ByLagrange(ResponseMethod):
    def record(self) -> None:
        sheet, response = self.sheet, self.response
        self.needs_state = self.needs_state or "C" not in response.given.rows
        transition, form = derive_transition(sheet, response.spectrum)
        release = times(replace(transition, time=self.elapsed), self.x0)
        if self.needs_free and self.needs_forced:
            with sheet.step("The Lagrange formula"):
                sheet.explain(
                    "The state is a free part, due to ", self.x0, ", plus a forced part, due to the input."
                )
                sheet.claim(self.part("x"), plus(release, convolution_of(response, transition)))
        if self.needs_free:
            with sheet.step("Free response"):
                if self.needs_state:
                    self.found("x_free", release)
                    self.output("free")
                else:
                    self.found("y_free", self.seen(release))
        if self.needs_forced:
            with sheet.step("Forced response"):
                self._forced(transition, form)
        self.finish()

    def _forced(self, transition: Transition, form: ModalSum) -> None:
        sheet, response = self.sheet, self.response
        if not self.needs_free:
            sheet.say("From rest, the Lagrange formula leaves only its convolution.")
        ways = derive_convolution(sheet, response, transition, form, to_output=not self.needs_state)
        if self.needs_state:
            self.found("x_forced", *ways, is_sum=True)
            self.output("forced")
            return
        if response.D:
            ways = [plus(way, times(self.names["D"], input_name(response, self.time))) for way in ways]
        self.found("y_forced", *ways, is_sum=True)
