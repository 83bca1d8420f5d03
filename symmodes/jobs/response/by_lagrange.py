"""x(t) = e^{A(t−t₀)}x(t₀) + ∫ e^{A(t−τ)}Bu(τ) dτ, and its twin with powers and a sum."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from symmodes.algebra.modal.modal_sums import ModalSum, Part
from symmodes.jobs.response.integrals import Integrals, Source, sources
from symmodes.jobs.response.method import ResponseMethod, convolved, derive_transition, input_name, lag
from symmodes.jobs.response.motion import Motion, delayed
from symmodes.jobs.response.motion_display import closed, collected
from symmodes.trace.defined import Transition
from symmodes.trace.display import at_any_root, is_long, scaled
from symmodes.trace.formulas import Formula, Name, Quotient
from symmodes.trace.recorder import grid, plus, times
from symmodes.trace.sheet import Sheet


def convolution_of(motion: Motion, transition: Transition) -> Formula:
    """∫ e^{A(t−τ)}Bu(τ) dτ."""
    past = replace(transition, time=lag(motion))
    return convolved(motion, past, motion.names["B"], input_name(motion, motion.bound))


def derive_forced(
    sheet: Sheet, motion: Motion, name: Name, transition: Transition, form: ModalSum
) -> ModalSum:
    """The forced state, one mode of the kernel at a time. `form` is the value of the `transition`."""
    kernel, integrals = form.before(motion.B), Integrals(sheet, motion)
    if not kernel:
        sheet.say("As ", motion.names["B"], " is zero, the input does not reach the state.")
        return motion.zero
    sheet.say("The input reaches the state through")
    sheet.claim(times(transition, motion.names["B"]), *closed(sheet, kernel))
    terms = [term for part in kernel.parts for term in _terms(sheet, part, kernel.width, integrals)]
    forced = sum(
        (motion.forced_by(kernel.with_parts([part]).transform()) for part in kernel.parts), motion.zero
    )
    integrals.record("Convolve each of its functions with the input:")
    sheet.claim(name, convolution_of(motion, transition), plus(*terms), *collected(sheet, forced))
    return forced


def _terms(sheet: Sheet, part: Part, width: int, integrals: Integrals) -> Iterator[Formula]:
    """Each convolution of a factor's modes, times the column that goes with it."""
    for source in sources(sheet, part.factor):
        if source.pole is None:
            yield from _over_roots(sheet, part, width, source, integrals)
            continue
        pole = source.pole
        for order, coordinates in enumerate(part.divided()):
            real, imag = zip(*(pole.parts(row, 1 + pole.pair) for row in coordinates.rows))
            for is_sine, weights in ((False, real), (True, [-x for x in imag])):
                for place in integrals.places:
                    if any(column := weights[place::width]):
                        integral = integrals.of(source, order, is_sine, place)
                        yield times(scaled(tuple((x,) for x in column)), integral)


def _over_roots(
    sheet: Sheet, part: Part, width: int, source: Source, integrals: Integrals
) -> Iterator[Formula]:
    root, terms = sheet.naming.any_root(part.factor), list[Formula]()
    divisor = sheet.field.poly_to_sympy(part.divisor.poly, root)
    for order, coordinates in enumerate(part.terms):
        for place in integrals.places:
            if column := coordinates.take_rows(range(place, coordinates.height, width)):
                weight: Formula = Quotient(grid(at_any_root(column, root)), divisor)
                if is_long(part) and not sheet.exact:
                    weight = Name(f"h_{len(terms) + 1}", weight, root)
                    if sheet.is_new("long weights"):
                        sheet.say("Call ", weight, " and its like the columns that multiply the modes there.")
                terms.append(times(weight, integrals.of(source, order, False, place)))
    if terms:
        yield sheet.glossary.over_roots(part.factor, plus(*terms))


class ByLagrange(ResponseMethod):
    def record(self) -> None:
        sheet, response = self.sheet, self.response
        transition, form = derive_transition(sheet, response.spectrum)
        release = times(replace(transition, time=self.elapsed), self.x0)
        if response.x0 and response.input:
            with sheet.step("The Lagrange formula"):
                sheet.explain(
                    "The state is a free part, due to ", self.x0, ", plus a forced part, due to the input."
                )
                sheet.claim(self.part("x"), plus(release, convolution_of(response, transition)))
        if response.x0:
            with sheet.step("Free response"):
                free = delayed(form.before(response.x0), response.start)
                sheet.claim(self.part("x_free"), release, *closed(sheet, free))
                self.output("free", free)
        if response.input:
            with sheet.step("Forced response"):
                if not response.x0:
                    sheet.say("From rest, the Lagrange formula leaves only its convolution.")
                self.output("forced", derive_forced(sheet, response, self.part("x_forced"), transition, form))
