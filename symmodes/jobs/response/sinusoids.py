"""The terms of a response that follow a sinusoidal input, as amplitudes and phases."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import sympy as sp

from symmodes.algebra.expr.symbols import Alias, entries_of, unaliased
from symmodes.algebra.linear.fields import Residue
from symmodes.algebra.modal.modal_sums import ModalSum, Part
from symmodes.jobs.response.motion import Motion, is_among
from symmodes.jobs.response.motion_display import closed, decimals_of, has_opaque_numbers, is_lengthy, switch
from symmodes.jobs.response.polar import Polar, is_opaque, is_plain_turn, is_short, polar
from symmodes.trace.formulas import Blocks, Choice, Formula, Sum
from symmodes.trace.recorder import plus, times
from symmodes.trace.sheet import Links, Sheet
from symmodes.trace.steps import Relation

_ZERO, _ONE = sp.S.Zero, sp.S.One


class Sinusoid:
    """One part of a column, with a size and a phase in each entry. It is a sine where the input is."""

    def __init__(self, sheet: Sheet, motion: Motion, part: Part) -> None:
        self.sheet, self.motion, self.part = sheet, motion, part
        (self.pole,) = sheet.naming.poles(part.factor)
        self.elapsed = sheet.time - part.origin
        self.rate, self.frequency = self.pole.polar if sheet.discrete else (self.pole.real, self.pole.imag)
        given = [
            self.pole.parts(row)
            for x in motion.smooth_input.parts
            if x.factor == part.factor and x.origin == part.origin
            for row in x.divided()[0].rows
        ]
        self.clock = self.elapsed
        """The time in which the phase is counted: since the switch, unless the input was given in t."""
        if part.origin != 0 and any(is_opaque(x) for pair in given for x in pair):
            turned = [self._from_time_zero(*pair) for pair in given]
            if not any(is_opaque(x) for pair in turned for x in pair):
                self.clock, given = sheet.time, turned
        self.is_sine = bool(given) and all(real == 0 for real, _ in given)
        self.input_phase = _ZERO
        """That of a lone input, where it is a fraction of π such as 30°. The phases keep it in sight."""
        if len(given) == 1 and all(x != 0 and x.is_number and is_short(x) for x in given[0]):
            angle = polar(*given[0], motion.given.setting).angle
            self.input_phase = angle if is_plain_turn(angle) else _ZERO

    def _from_time_zero(self, real: sp.Expr, imag: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """An amplitude at the part's origin, turned back to time 0."""
        return self._turned_back(real, imag, unaliased(self.frequency) * self.part.origin)

    def _turned_back(self, real: sp.Expr, imag: sp.Expr, angle: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        values = [unaliased(real), unaliased(imag), sp.cos(angle), sp.sin(angle)]
        field = self.motion.given.setting.field(values)
        x, y, cosine, sine = map(field.convert, values)
        return field.to_sympy(x * cosine + y * sine), field.to_sympy(y * cosine - x * sine)

    def _cartesian(self, amplitude: Residue) -> tuple[sp.Expr, sp.Expr]:
        real, imag = self.pole.parts(amplitude.coordinates, 2)
        if self.clock != self.elapsed:
            real, imag = self._from_time_zero(real, imag)
        return (-imag, real) if self.is_sine else (real, imag)

    @cached_property
    def polars(self) -> list[Polar | None]:
        """For each entry; None where it is zero."""
        amplitudes = self.part.extension.from_coordinates(self.part.divided()[0])
        return [self._polar(amplitude) if amplitude else None for amplitude in amplitudes]

    def _polar(self, amplitude: Residue) -> Polar:
        if self.sheet.discrete and (self.frequency.free_symbols or self.frequency.is_Rational):
            # A delay of whole steps turns the phase by a multiple of the frequency, whatever that is.
            for steps in range(self.motion.spectrum.order + 1):
                real, imag = self._cartesian(amplitude * self.part.extension.root**steps)
                if imag == 0 and not real.has(sp.cos, sp.sin):
                    return Polar(real / self.rate**steps, -steps * self.frequency)
        real, imag = self._cartesian(amplitude)
        if self.input_phase != 0:
            real, imag = self._turned_back(real, imag, self.input_phase)
        value = polar(real, imag, self.motion.given.setting)
        return Polar(value.size, value.angle + self.input_phase) if self.input_phase != 0 else value

    def formula(self, polars: list[Polar | None]) -> Formula:
        """The sinusoid with these sizes and phases, which may be names or decimals."""
        envelope = self.rate**self.elapsed if self.sheet.discrete else sp.exp(self.rate * self.elapsed)
        gate = switch(self.sheet.time, self.part.origin) if self.part.gated else _ONE
        entries = [_ZERO if x is None else self._entry(x, envelope) for x in polars]
        return times(entries[0] if len(entries) == 1 else Blocks(tuple((x,) for x in entries)), gate)

    def _entry(self, value: Polar, envelope: sp.Expr) -> Formula:
        wave, steps = sp.sin if self.is_sine else sp.cos, value.angle / self.frequency
        if value.angle == sp.pi:
            return times(-value.size, envelope, wave(self.frequency * self.clock, evaluate=False))
        if self.frequency.free_symbols and steps.is_Integer:
            argument = self.frequency * (self.clock + steps)
        elif (
            self.clock != self.sheet.time and value.angle != 0
        ):  # or SymPy would add the shift to a rounded phase
            argument = sp.Add(self.frequency * self.clock, value.angle, evaluate=False)
        else:
            argument = self.frequency * self.clock + value.angle
        return times(value.size, envelope, wave(argument, evaluate=False))

    def with_names(self, subscript: str) -> Formula:
        """Exactly, with M and φ for sizes and phases that are long."""
        polars: list[Polar | None] = []
        for place, value in enumerate(self.polars, 1):
            index = subscript + (str(place) if len(self.polars) > 1 else "")
            if value is not None:
                value = Polar(_named("M", index, value.size), _named("phi", index, value.angle))
            polars.append(value)
        return self.formula(polars)


def _named(stem: str, subscript: str, value: sp.Expr) -> sp.Expr:
    if is_short(value) and not value.has(sp.atan2):
        return value
    return Alias(f"{stem}_{subscript}" if subscript else stem, value)


def sinusoids_in(sheet: Sheet, motion: Motion, form: ModalSum) -> list[Sinusoid]:
    """The parts of a column at a pair of the input's exponents, where no power of time goes with them."""
    if not sheet.field.is_real or form.width > 1 or _mixes_surds_and_letters(form):
        return []
    return [
        Sinusoid(sheet, motion, part)
        for part in form.parts
        if len(part.terms) == 1 and part.factor.degree() == 2 and is_among(part.factor, motion.input.factors)
        if not is_among(part.factor, motion.resonant) and sheet.naming.poles(part.factor)[0].pair
    ]


def _mixes_surds_and_letters(form: ModalSum) -> bool:
    """The square root of a coefficient with letters beside √2 or cos 1 cannot be checked exactly.

    With exponentials of letters, as in a sampled system, it would fill pages.
    """
    if not form.field.parameters:
        return False
    entries = [x for part in form.parts for x in entries_of(part.terms[0].to_rows())]
    powers = (power for entry in entries for power in entry.atoms(sp.Pow) if not power.exp.is_Integer)
    waves = (wave for entry in entries for wave in entry.atoms(sp.cos, sp.sin))
    is_sampled = any(x.free_symbols for entry in entries for x in entry.atoms(sp.exp))
    return is_sampled or any(x.is_number for x in (*powers, *waves))


def best_form(sheet: Sheet, motion: Motion, form: ModalSum, label: str, is_steady: bool = False) -> Links:
    """A motion as it is best copied. A steady state has amplitudes and phases, and so has any that is long.

    `label` is that of its signal, which tells its named amplitudes from another's.
    """
    waves = sinusoids_in(sheet, motion, form)
    if not waves or form.remainder:
        return closed(sheet, form)
    own = form.with_parts(wave.part for wave in waves)
    if not (is_steady or _is_long(sheet, own)):
        return closed(sheet, form)
    rest = replace(
        form, parts=tuple(part for part in form.parts if all(part is not wave.part for wave in waves))
    )
    others = closed(sheet, rest) if rest else ()
    polars = [value for wave in waves for value in wave.polars if value is not None]
    is_constant = all(value.is_constant for value in polars) and not sheet.field.parameters
    links: list[Formula | Relation] = []
    if not is_constant or all(value.is_short for value in polars):
        stem = "" if label == "y" else label
        subscripts = [stem] if len(waves) == 1 else [stem + chr(ord("a") + i % 26) for i in range(len(waves))]
        terms = [wave.with_names(subscript) for wave, subscript in zip(waves, subscripts)]
        is_exact = not others or not isinstance(others[0], str)
        if is_exact:
            links.append(_joined(terms, others[:1]))
        elif not is_constant:
            return closed(sheet, form)
    elif sheet.exact:
        links.append(sheet.formula(form))
    if is_constant and (not links or not all(value.is_plain for value in polars)):
        if rest and has_opaque_numbers(rest) and (short := decimals_of(sheet, rest)) is not None:
            others = (short,)
        rounded = (wave.formula([value and value.rounded() for value in wave.polars]) for wave in waves)
        links += ["≈", _joined(list(rounded), others[-1:])]
    return tuple(links)


def _joined(terms: list[Formula], rest: Links) -> Formula:
    """One sum, with no brackets round the `rest`, which is one formula or none."""
    match rest:
        case (Choice(ways),):
            return Choice(tuple(_joined(terms, (way,)) for way in ways))
        case (Sum(others),):
            return plus(*terms, *others)
    return plus(*terms, *(x for x in rest if not isinstance(x, str)))


def _is_long(sheet: Sheet, form: ModalSum) -> bool:
    """Whether the coefficients of the cosines and the sines are more than a reader wants to see."""
    if sheet.exact:
        return False
    entries = [x for part in form.parts for x in entries_of(part.divided()[0].to_rows())]
    if any(map(is_opaque, entries)) or is_lengthy(form):
        return True
    return not sheet.field.parameters and not all(map(is_short, entries))
