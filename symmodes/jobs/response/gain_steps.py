"""The response to one exponent of the input, as a complex exponential, and its gain and phase."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import factorial

import sympy as sp

from symmodes.algebra.cases.boundaries import tidy
from symmodes.algebra.expr.symbols import Alias, Rows, unaliased
from symmodes.algebra.linear.fields import Residue
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.modal_sums import Part
from symmodes.jobs.modes.shares import amplitude_and_phase, with_decimal
from symmodes.jobs.response.gains import amplitudes
from symmodes.jobs.response.motion_display import switch
from symmodes.trace.formulas import Apply, Formula, Grid, Name, Power, Quotient, Substituted
from symmodes.trace.recorder import claim, grid, plus, times
from symmodes.trace.sheet import Sheet

_ZERO, _ONE = sp.S.Zero, sp.S.One
_MAX_GAINS = 4


class Exponent:
    """The terms of the input at one real exponent, or at a pair, of which we take the upper one."""

    def __init__(self, sheet: Sheet, part: Part) -> None:
        self.sheet, self.part, self.time = sheet, part, sheet.time - part.origin
        (self.pole,) = sheet.naming.poles(part.factor)
        self.gate = switch(sheet.time, part.origin) if part.gated else _ONE
        self.amplitudes = [x * (1 + self.pole.pair) for x in amplitudes(part)]

    @property
    def point(self) -> sp.Expr:
        """s₀, or z₀ in polar form."""
        pole = self.pole
        if self.sheet.discrete and pole.pair and not pole.value.xreplace({sp.I: _ONE}).is_Rational:
            return pole.polar[0] * sp.exp(sp.I * pole.polar[1])
        return pole.value

    def rows(self, matrix: Matrix) -> Rows:
        """A matrix of polynomials in the root, at this exponent."""
        return tuple(tuple(self.pole.at(x.coordinates) for x in row) for row in matrix.rows)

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

    def _parts(self, value: Residue) -> tuple[sp.Expr, sp.Expr]:
        real, imag = self.pole.parts(value.coordinates)
        return unaliased(real), unaliased(imag)

    def state_gain_and_phase(
        self, gain: Name, values: Matrix, response: Name, delay: tuple[sp.Expr, int] | None
    ) -> None:
        """For a sinusoid. `gain` names the transfer matrix at the exponent, and `values` is that matrix.

        `delay` is (c, d) where the transfer function is c/zᵈ.
        """
        sheet, (given,) = self.sheet, self.amplitudes
        places = [
            (i, j) for i, row in enumerate(values.rows) for j, x in enumerate(row) if x and given.rows[j][0]
        ]
        if not 0 < len(places) <= _MAX_GAINS:
            return
        is_scalar = values.height == values.width == 1
        if delay and sheet.discrete and unaliased(self.point).free_symbols:
            polar: tuple[sp.Expr, sp.Expr] | None = self._state_delay(gain, *delay)
        else:
            plural = "s" * (len(places) > 1)
            sheet.say(f"The gain{plural} and the phase shift{plural} are")
            for i, j in places:
                name = gain if is_scalar else _entry(gain, i, j)
                polar = self._state_polar(name, values.rows[i][j], is_scalar)
        if not (is_scalar and polar):
            return
        real, imag = self._parts(given.rows[0][0])
        size, offset = amplitude_and_phase(imag, real, "phi")
        if not isinstance(offset, Alias):
            (envelope, angle), (factor, phase) = self._envelope(), polar
            wave, offset = (sp.sin, _ZERO) if abs(offset) == sp.pi / 2 else (sp.cos, offset)
            size = size if real != 0 else -imag
            sheet.say("The input comes out scaled and shifted by these:")
            sinusoid = wave(angle + offset + phase, evaluate=False)
            sheet.claim(response, times(factor * size, envelope, sinusoid, self.gate))

    def _state_delay(self, name: Name, scale: sp.Expr, steps: int) -> tuple[sp.Expr, sp.Expr]:
        size, shift = scale / self.pole.polar[0] ** steps, -steps * self.pole.polar[1]
        polar = claim(name, size * sp.exp(sp.I * shift))
        self.sheet.say(
            "In polar form ", polar, ", so the factor is ", size, " and the phase shift is ", shift, "."
        )
        return size, shift

    def _state_polar(self, name: Name, value: Residue, is_only: bool) -> tuple[sp.Expr, sp.Expr] | None:
        """Records a modulus and an angle, and gives them where they are plain enough to put in a formula."""
        sheet, (real, imag) = self.sheet, self._parts(value)
        modulus, angle = Apply("abs", name), Apply("arg", name)
        is_symbolic = bool(real.free_symbols or imag.free_symbols)
        is_open = is_symbolic and (sheet.discrete or 0 in (real, imag))
        if is_open:  # which square root is the positive one depends on the parameters
            square = sheet.field.to_sympy(self.part.extension.norm(value))
            sheet.claim(Power(modulus, 2), square)
            self._state_tangent(name, real, imag)
            return None
        size, shift = amplitude_and_phase(imag, real, "phi")
        shift = sp.atan2(imag, real) if is_symbolic else unaliased(shift)
        if is_symbolic and not isinstance(shift.as_coeff_Mul()[1], sp.atan):
            sheet.claim(modulus, size)
            self._state_tangent(name, real, imag)
            return None
        label = [Alias(f"phi_{self.pole.number}" if not sheet.is_new("phi") else "phi", shift)]
        label = label if is_only and shift.has(sp.atan, sp.atan2) else []
        sheet.glossary.known.update(label)
        sheet.together([claim(modulus, *with_decimal(size)), claim(*label, angle, *with_decimal(shift))])
        return size, label[0] if label else shift

    def _state_tangent(self, name: Name, real: sp.Expr, imag: sp.Expr) -> None:
        """All that can be said of an angle whose quadrant depends on the parameters."""
        if real == 0 or imag == 0:
            kind, shifts = ("real", "0 or π") if imag == 0 else ("imaginary", "±π/2")
            self.sheet.say("As ", name, f" is {kind}, the shift is {shifts}, by its sign.")
        else:
            slope = Quotient(Apply("im", name), Apply("re", name))
            self.sheet.claim(slope, tidy(imag / real), remark="the tangent of the shift")


def _entry(gain: Name, row: int, column: int) -> Name:
    assert isinstance(gain.value, Substituted) and isinstance(gain.value.body, Grid)
    matrix = gain.value.body
    index = f"{row + 1}" if len(matrix.rows[0]) == 1 else f"{row + 1}{column + 1}"
    return replace(
        gain, label=f"{gain.label}_{index}", value=replace(gain.value, body=matrix.rows[row][column])
    )
