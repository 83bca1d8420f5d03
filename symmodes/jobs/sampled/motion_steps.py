"""The steps that lead from the continuous motions to those of the sampled system."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Rows, t
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.algebra.zero.decimals import decimal
from symmodes.jobs.sampled.sequences import Sequence
from symmodes.jobs.sampled.solution import SampledSolution
from symmodes.trace.display import DIGITS
from symmodes.trace.formulas import DEGREE, Accumulation, Exponential, Formula, Name, Quotient, Transform
from symmodes.trace.recorder import claim, grid, letter, minus, plus, text, times
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Claim

_TOO_LARGE = " The closed form is too long to print here. It is in the JSON, and --exact prints it."


def step_name(stem: str) -> str:
    return f"{stem}_step"


def state_form(sheet: Sheet, label: str, form: ModalSum, *middle: Formula) -> None:
    if max(form.height, form.width) > LARGE and not sheet.exact:
        sheet.say(letter(label, sheet.time), f" has {form.height} rows.", _TOO_LARGE)
    else:
        sheet.claim(sheet.function(label, form), *middle, *sheet.closed(form))


def _as_output(stem: str, motion: Formula, solution: SampledSolution) -> Formula:
    return times(letter("C"), motion) if stem == "y" and "C" in solution.given.rows else motion


def derive_step_response(own: Sheet, solution: SampledSolution, stems: list[str]) -> None:
    """In continuous time, of the state x or of Cx."""
    plant, tau = solution.plant, sp.Dummy("tau", real=True)
    kernel = times(Exponential(times(letter("A"), tau)), letter("B"))
    integral = Accumulation(kernel, tau, sp.S.Zero, t, discrete=False)
    with own.step("The continuous step response"):
        own.say("A step that is held between samples is still a step, so sampling keeps its response.")
        for stem in stems:
            label, form = step_name(stem), plant.seen(plant.held, stem)
            own.add(claim(letter(label, t), _as_output(stem, integral, solution), given=True))
            state_form(own, label, form)


def derive_free_motion(own: Sheet, solution: SampledSolution, motion: ModalSum, stems: list[str]) -> None:
    """The continuous motion from the initial state."""
    rule = times(Exponential(times(letter("A"), t)), letter("x_0"))
    with own.step("The continuous free motion"):
        for stem in stems:
            own.add(claim(letter(f"{stem}_c", t), _as_output(stem, rule, solution), given=True))
            state_form(own, f"{stem}_c", solution.plant.seen(motion, stem))


def at_samples(period: sp.Expr, label: str, steps: sp.Expr) -> Name:
    """f(kT), for a law in letters."""
    return replace(letter(label, build.product([steps, period])), brackets=False)


def free_law(solution: SampledSolution, label: str, stem: str, start: int = 0) -> Claim:
    step = solution.given.time
    return claim(letter(label, step), at_samples(solution.period, f"{stem}_c", step - start), given=True)


def pulse_law(solution: SampledSolution, label: str, stem: str) -> Claim:
    """A unit pulse is a step less a step one period later."""
    step, name = solution.given.time, step_name(stem)
    difference = minus(at_samples(solution.period, name, step), at_samples(solution.period, name, step - 1))
    return claim(letter(label, step), difference, given=True)


def state_transfer_law(sheet: Sheet, period: sp.Expr, has_direct_part: bool) -> None:
    """G(z), from the samples of the continuous step response."""
    z, step = sheet.frequency, sheet.time
    rule = times(Quotient(z - 1, z), Transform(at_samples(period, step_name("y"), step), step, z))
    sheet.say("A unit pulse is a step less a step one period later, so")
    sheet.add(claim(letter("G", z), plus(rule, letter("D")) if has_direct_part else rule, given=True))


def state_dc_gain(sheet: Sheet, gain: Rows | None) -> None:
    if gain is None:
        sheet.say("There is no DC gain, as ", claim(sheet.frequency, 1, given=True), " is a pole.")
    else:
        sheet.add(claim(Name("G", grid(gain), sp.S.One), grid(gain), remark="(the DC gain)"))


def superposition_law(solution: SampledSolution, stem: str, start: int) -> Claim:
    step, j = solution.given.time, sp.Dummy("i", integer=True)
    rise = minus(letter("u", j), letter("u", j - 1))
    body = times(at_samples(solution.period, step_name(stem), step - j), rise)
    total: Formula = Accumulation(body, j, sp.Integer(start), step, discrete=True)
    if stem == "y" and solution.plant.D:
        total = plus(total, times(letter("D"), letter("u", step)))
    return claim(letter(f"{stem}_forced", step), total, given=True)


def state_wave(sheet: Sheet, steady: Sequence) -> None:
    """The amplitude and the phase of a steady output that is one sinusoid."""
    terms = steady.settled()
    if len(terms) != 1 or steady.height != 1:
        return
    ((shape, ((real,), (imag,))),) = terms.items()
    if not shape.point.is_paired or shape.point.growth or shape.order or shape.origin:
        return
    amplitude, phase = 2 * sp.sqrt(real**2 + imag**2), sp.arg(real + sp.I * imag, evaluate=False)
    wave = times(letter("Y"), sp.cos(shape.point.angle * sheet.time + sp.Dummy("phi"), evaluate=False))
    degrees = times(decimal(phase * 180 / sp.pi, DIGITS), DEGREE)
    sheet.say(text("That is ", wave, ", with the amplitude and the phase"))
    sheet.together([
        claim(Name("Y", amplitude), "≈", decimal(amplitude, DIGITS)),
        claim(Name("phi", phase), "≈", decimal(phase, DIGITS), "≈", degrees),
    ])  # fmt: skip
