"""The response to one exponent of the input, as a complex exponential, and its gain and phase."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.certified.conjugates import imaginary_part, real_part
from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.modal_sums import ModalSum, Part, Ratio
from symmodes.jobs.response.gains import amplitudes
from symmodes.jobs.response.motion import Motion, is_among
from symmodes.jobs.response.motion_display import switch
from symmodes.jobs.response.polar import Polar, angle_claim, is_opaque, is_short, polar, size_claim
from symmodes.trace.display import polynomial_rows, rounded
from symmodes.trace.formulas import Apply, Formula, Name, Quotient
from symmodes.trace.recorder import grid, letter, plus, times
from symmodes.trace.sheet import Links, Sheet

_ZERO, _ONE = sp.S.Zero, sp.S.One
_MAX_GAINS = 4


class Exponent:
    """The terms of the input at one real exponent, or at a pair, of which we take the upper one."""

    def __init__(self, sheet: Sheet, part: Part) -> None:
        self.sheet, self.part, self.time = sheet, part, sheet.time - part.origin
        (self.pole,) = sheet.naming.poles(part.factor)
        self.gate = switch(sheet.time, part.origin) if part.gated else _ONE
        self.amplitudes = [x * self.pole.members for x in amplitudes(part)]

    @property
    def point(self) -> sp.Expr:
        """s₀, or z₀ in polar form."""
        pole = self.pole
        if self.sheet.discrete and pole.pair and not pole.value.xreplace({sp.I: _ONE}).is_Rational:
            return pole.polar[0] * sp.exp(sp.I * pole.polar[1])
        return pole.value

    def rows(self, matrix: Matrix) -> Rows:
        """A matrix of polynomials in the root, at this exponent."""
        return tuple(
            tuple(self.pole.at(self.part.extension(x).coordinates) for x in row) for row in matrix.rows
        )

    def links(self, gain: Ratio, value: Matrix) -> Links:
        """The `value` of a transfer matrix at this exponent, after its two parts where it is one fraction."""
        sheet, rows = self.sheet, self.rows(value)
        if sheet.discrete and self.pole.pair and self.point.free_symbols:  # cosines would only hide its form
            bottom = sheet.field.poly_to_sympy(gain.denominator, self.point)
            return (
                grid(
                    tuple(
                        tuple(x / bottom for x in row) for row in polynomial_rows(gain.numerator, self.point)
                    )
                ),
            )
        entries = entries_of(rows)
        if not sheet.exact and any(map(is_opaque, entries)) and all(map(balls.is_constant, entries)):
            return "≈", grid(rounded(rows))
        if len(entries) > 1 or not self.point.has(sp.I):
            return sheet.numbers(rows)
        root = self.part.extension
        top, bottom = (
            self.pole.at(root.element(x).coordinates) for x in (gain.entry(0, 0), gain.denominator)
        )
        is_plain = is_short(top) and is_short(bottom) and bottom.has(sp.I)
        return (Quotient(top, bottom), *sheet.numbers(rows)) if is_plain else sheet.numbers(rows)

    def _envelope(self) -> tuple[sp.Expr, sp.Expr]:
        """The size of the exponential, and its angle."""
        pole = self.pole
        if not self.sheet.discrete:
            return sp.exp(pole.real * self.time), pole.imag * self.time
        size, rate = pole.polar if pole.pair else (pole.real, _ZERO)
        return size**self.time, rate * self.time

    def wave(self, factors: Sequence[Formula]) -> Formula:
        """Σ factors[i]·(the complex amplitude, lowered by i orders)·e^{s₀t}, or its real part."""
        pole, time, discrete = self.pole, self.time, self.sheet.discrete
        may_vanish = discrete and not pole.pair and bool(pole.value.free_symbols)
        terms = []
        for lowered, factor in enumerate(factors):
            entries = [_ZERO] * self.amplitudes[0].height
            for j, amplitude in enumerate(self.amplitudes[lowered:]):
                if not discrete:
                    shape = time**j / factorial(j)
                elif may_vanish:
                    shape = sp.binomial(time, j) * pole.value ** (time - j)
                else:
                    shape = sp.expand_func(sp.binomial(time, j))
                    amplitude = amplitude * self.part.extension.root**-j
                entries = [x + shape * y for x, (y,) in zip(entries, self.rows(amplitude))]
            if discrete and not may_vanish and len(self.amplitudes) > 2 and time.is_Symbol:
                entries = [sp.collect(sp.expand(x), time) for x in entries]
            terms.append(times(factor, grid(tuple((x,) for x in entries))))
        size, angle = self._envelope()
        wave = times(plus(*terms), _ONE if may_vanish else size, sp.exp(sp.I * angle))
        return times(Apply("re", wave) if pole.pair else wave, self.gate)


def state_gains(sheet: Sheet, motion: Motion, steady: ModalSum, label: str) -> None:
    """The gain and the phase shift at each frequency of a lone input, in numbers, for a few signals.

    They are read from the `steady` state that follows it. `label` is that of the transfer matrix.
    """
    if motion.B.width > 1 or sheet.field.parameters:
        return
    sentences, stated = [], list[Part]()
    for given in motion.smooth_input.parts:
        part = next((x for x in steady.parts if (x.factor, x.origin) == (given.factor, given.origin)), None)
        is_repeated = is_among(given.factor, (x.factor for x in stated))
        if part is None or is_repeated or len(given.terms) > 1 or is_among(given.factor, motion.resonant):
            continue
        stated.append(given)
        exponent = Exponent(sheet, given)
        if not exponent.pole.pair and (sheet.field.is_real or imaginary_part(exponent.point) == 0):
            continue
        gains = amplitudes(part)[0] / amplitudes(given)[0].entries[0]
        for place, gain in enumerate(gains.entries, 1):
            if gain:
                real, imag = exponent.pole.parts(given.extension(gain).coordinates)
                if not exponent.pole.pair:
                    real, imag = real_part(real), imaginary_part(real)
                name = Name(
                    label if steady.height == 1 else f"{label}_{place}", real + sp.I * imag, exponent.point
                )
                sentences.append((name, polar(real, imag, motion.given.setting)))
    if 0 < len(sentences) <= _MAX_GAINS:
        _say_gains(sheet, label, sentences)


def _say_gains(sheet: Sheet, label: str, gains: Sequence[tuple[Name, Polar]]) -> None:
    target = " to the state" if label == "F" else ""
    sheet.say(
        "The transfer function ",
        letter(label),
        f"{target} gives the gain, and the phase shift in radians and in degrees:",
    )
    for name, value in gains:
        size, angle = size_claim(Apply("abs", name), value.size), angle_claim(Apply("arg", name), value.angle)
        sheet.together([size, angle])
