"""The steady state from the transfer matrix at the input's exponents, and the transient as a free motion."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import factorial

import sympy as sp

from symmodes.algebra import build
from symmodes.algebra.expressions import to_rows
from symmodes.algebra.matrices import Matrix
from symmodes.algebra.modal_sums import ModalSum, Part, Ratio, exponent_in
from symmodes.algebra.poles import Pole
from symmodes.algebra.polynomials import Poly
from symmodes.algebra.symbols import Alias, Rows, unaliased
from symmodes.spectral.by_laplace import in_lowest_terms
from symmodes.systems.inputs import Drive
from symmodes.systems.mode_share_steps import _amplitude_and_phase as amplitude_and_phase
from symmodes.systems.motion import delayed, split
from symmodes.systems.response_answer import note_blocking, note_resonance
from symmodes.systems.response_transform import TransformMethod
from symmodes.trace.defined import Transition
from symmodes.trace.display import DIGITS, polynomial_rows
from symmodes.trace.formulas import Apply, Formula, Name, Quotient, Substituted
from symmodes.trace.glossary import approximately
from symmodes.trace.recorder import claim, grid, letter, plus, text, times

_ZERO = sp.S.Zero
_MAX_GAINS = 4


@dataclass(frozen=True, eq=False)
class _Gain:
    """A transfer matrix, from the input to the state or to the output."""

    label: str
    ratio: Ratio

    def derivative(self) -> _Gain:
        """By the quotient rule, with each factor of the denominator once more."""
        field, ratio = self.ratio.field, self.ratio
        factors = [(factor, exponent + 1) for factor, exponent in ratio.factors]
        bottom = ratio.denominator
        raised, first = Ratio(ratio.numerator, factors).denominator, ratio.numerator[0]
        tops = [ratio.entry(i, j) for i in range(first.height) for j in range(first.width)]
        tops = [
            (x.derivative() * bottom - x * bottom.derivative()) * (raised // bottom) // bottom for x in tops
        ]
        powers = range(max(0, *(x.degree() for x in tops)) + 1)
        numerator = (field.matrix([[x[e] for x in tops]]).reshaped(first.height, first.width) for e in powers)
        return _Gain(self.label, in_lowest_terms(Ratio(tuple(numerator), factors)))

    def at(self, part: Part) -> Matrix:
        """Its value at a root of the part's factor."""
        extension, first = part.extension, self.ratio.numerator[0]
        bottom = extension.element(self.ratio.denominator)
        return extension.matrix(
            [
                [extension.element(self.ratio.entry(i, j)) / bottom for j in range(first.width)]
                for i in range(first.height)
            ]
        )


def _rows(pole: Pole, matrix: Matrix) -> Rows:
    """A matrix of polynomials in a root, at this root."""
    return tuple(tuple(pole.at(x.coordinates) for x in row) for row in matrix.rows)


def _amplitudes(part: Part) -> list[Matrix]:
    """The columns that multiply the functions of each order, with entries that are polynomials in the root."""
    extension = part.extension
    return [extension.matrix([[x] for x in extension.from_coordinates(term)]) for term in part.divided()]


def _steady_part(part: Part, gains: Sequence[_Gain]) -> Part:
    """Xⱼ = Σᵢ F⁽ⁱ⁾(s₀)/i!·Uⱼ₊ᵢ."""
    amplitudes, values = _amplitudes(part), [gain.at(part) / factorial(i) for i, gain in enumerate(gains)]
    terms = []
    for j in range(len(amplitudes)):
        first, *rest = (value @ amplitude for value, amplitude in zip(values, amplitudes[j:]))
        terms.append(part.extension.coordinates(sum(rest, first).entries))
    return replace(part, terms=tuple(terms), divisor=part.extension.one)


class BySteadyState(TransformMethod):
    def record(self) -> None:
        sheet, response = self.sheet, self.response
        self.resolvent = self.derive_resolvent()
        with sheet.step("Transfer matrices" if response.has_output else "Transfer matrix"):
            self._transfer()
        particular, terms = [], list[Name]()
        self._count = sum(len(self._exponents(drive)) for drive in response.input.drives)
        for drive in response.input.drives:
            forms = [self._exponent(drive, part, terms) for part in self._exponents(drive)]
            particular.append((drive, sum(forms, response.zero), terms[len(terms) - len(forms) :]))
        with sheet.step("Quasi initial condition"):
            releases = self._quasi_conditions(particular)
        with sheet.step("Transient"):
            self._transient(releases, terms, sum((form for _, form, _ in particular), response.zero))

    def _exponents(self, drive: Drive) -> tuple[Part, ...]:
        return self.response.through(drive).parts

    def _transfer(self) -> None:
        sheet, response, names = self.sheet, self.response, self.names
        state = in_lowest_terms(self.resolvent @ Ratio((response.B,)))
        self.gains = {"x": [_Gain("F", state)]}
        sheet.say("From the input to the state", ", and to the output:" if response.has_output else ":")
        sheet.claim(self._name("x", 0), times(self.inverse, names["B"]), self.fraction(state))
        if response.has_output:
            output = in_lowest_terms(state.map(response.C.__matmul__) + Ratio((response.D,)))
            self.gains["y"] = [_Gain("G", output)]
            seen = times(*([names["C"]] if "C" in response.given.rows else []), self._name("x", 0))
            sheet.claim(
                self._name("y", 0), plus(seen, *([names["D"]] if response.D else [])), self.fraction(output)
            )
        parts = (part for drive in response.input.drives for part in self._exponents(drive))
        orders = max((len(part.terms) for part in parts if not self._resonates(part.factor)), default=1)
        if orders > 1:
            sheet.say("Powers of ", self.time, " in the input call for derivatives:")
        for side, gains in self.gains.items():
            for order in range(1, orders):
                gains.append(gains[-1].derivative())
                sheet.claim(self._name(side, order), self.fraction(gains[-1].ratio))

    def _resonates(self, factor: Poly) -> bool:
        return bool(exponent_in(self.gains["x"][0].ratio.factors, factor))

    def _name(self, side: str, order: int, point: sp.Expr | None = None) -> Name:
        """F or G, or a derivative. SymPy differentiates for the check, apart from our quotient rule."""
        gain = self.gains[side][0]
        bottom = self.sheet.field.poly_to_sympy(gain.ratio.denominator, self.s)
        rows = polynomial_rows(gain.ratio.numerator, self.s)
        value = grid(tuple(tuple(sp.diff(x / bottom, self.s, order) for x in row) for row in rows))
        if point is None:
            return Name(gain.label, value, self.s, primes=order)
        return Name(gain.label, Substituted(value, self.s, point), point, primes=order)

    def _point(self, pole: Pole) -> sp.Expr:
        """s₀, or z₀ in polar form."""
        if self.sheet.discrete and pole.pair and not pole.value.xreplace({sp.I: sp.S.One}).is_Rational:
            return pole.polar[0] * sp.exp(sp.I * pole.polar[1])
        return pole.value

    def _exponent(self, drive: Drive, part: Part, terms: list[Name]) -> ModalSum:
        """One step: the state that follows the input's terms at one exponent. Its name joins the `terms`."""
        sheet, response = self.sheet, self.response
        (pole,) = sheet.naming.poles(part.factor)
        is_steady = self._count == 1 and not response.resonant
        suffix = "steady" if is_steady else "p" if self._count == 1 else f"p{len(terms) + 1}"
        point = claim(letter(f"{self.s}_e"), self._point(pole), given=True)
        since = text(", from ", claim(self.time, drive.start, given=True)) if drive.gated else ""
        with sheet.step("Steady state at ", claim(self.s, self._point(pole), given=True), since):
            if self._resonates(part.factor):
                state, name = self._resonance(drive, part.factor, suffix)
            else:
                state, name = self._shortcut(part, pole, suffix, is_steady)
        terms.append(name)
        return state

    def _resonance(self, drive: Drive, factor: Poly, suffix: str) -> tuple[ModalSum, Name]:
        sheet, gain = self.sheet, self.gains["x"][0].ratio
        note_resonance(sheet, self.response, factor)
        ratio = in_lowest_terms(gain @ drive.ratio)
        state = split(ratio.modes(self.time, drive.start, drive.gated), [factor])[0]
        name = sheet.function(f"x_{suffix}", state)
        sheet.say(
            self._name("x", 0), " has a pole there, and so no value. In its place, multiply it by the transform "
            "of the input", text(", over ", self.s) if sheet.discrete else "", ", and keep the fractions at that pole.",
        )  # fmt: skip
        fractions = self.expand([times(self._name("x", 0), self.fraction(drive.ratio))], ratio, [factor])
        gate = [self.step(drive.start)] if drive.gated else []
        inverse = times(fractions.inverse(self.time - drive.start), *gate) if state else _ZERO
        sheet.claim(name, inverse, *sheet.closed(state))
        return state, name

    def _shortcut(self, part: Part, pole: Pole, suffix: str, is_steady: bool) -> tuple[ModalSum, Name]:
        sheet, response, orders = self.sheet, self.response, len(part.terms)
        given = response.input.zero.with_parts([part])
        self._explain(pole, orders)
        written = self._wave(part, pole, [(sp.S.One, 0)])
        if pole.pair or self._count > 1:
            label = "u" if self._count == 1 and not response.input.impulses else f"u_{suffix}"
            sheet.claim(sheet.function(label, given), *sheet.closed(given), *([written] if pole.pair else []))
        point, found = self._point(pole), {}
        for side, gains in self.gains.items():
            names = [self._name(side, order, point) for order in range(orders)]
            values = [_rows(pole, gain.at(part)) for gain in gains[:orders]]
            sheet.together(claim(name, *sheet.numbers(rows)) for name, rows in zip(names, values))
            form = ModalSum(sheet.field, self.time, len(values[0]), 1).with_parts([_steady_part(part, gains)])
            name = self.part(f"{side}_steady") if is_steady else sheet.function(f"{side}_{suffix}", form)
            factors = [
                (x if i < 2 else Quotient(x, sp.Integer(factorial(i))), i) for i, x in enumerate(names)
            ]
            sheet.claim(name, self._wave(part, pole, factors), *sheet.closed(form))
            found[side] = form, name
        if pole.pair and orders == 1:
            side = "y" if response.has_output else "x"
            self._gain_and_phase(side, part, pole, found[side][1])
        if "y" in found and not found["y"][0]:
            note_blocking(sheet, response, part.factor)
        return found["x"]

    def _explain(self, pole: Pole, orders: int) -> None:
        sheet, rate = self.sheet, sp.Dummy(self.s.name)
        if sheet.is_new("steady state"):
            wave = rate**self.time if sheet.discrete else sp.exp(rate * self.time)
            sheet.say(
                "An input ", wave, " comes out as itself, times the transfer matrix at ", rate, ".",
            )  # fmt: skip
        if orders > 1 and sheet.is_new("powers of time"):
            sheet.say(
                "Differentiating that rule with respect to ", rate, " gives the one for factors of ", self.time,
                ", and brings in the derivatives.",
            )  # fmt: skip
        if pole.pair and sheet.is_new("real part"):
            sheet.say("A sinusoid is the real part of a complex exponential, and so is the response to it.")

    def _wave(self, part: Part, pole: Pole, factors: Sequence[tuple[Formula, int]]) -> Formula:
        """Σ factor·(the input's complex amplitude, lowered by so many orders)·e^{s₀t}, or its real part."""
        time, discrete = self.time - part.origin, self.sheet.discrete
        is_exponential = pole.pair or not discrete or not pole.value.free_symbols
        amplitudes, terms = [x * (1 + pole.pair) for x in _amplitudes(part)], []
        for factor, lowered in factors:
            entries = [_ZERO] * amplitudes[0].height
            for j, amplitude in enumerate(amplitudes[lowered:]):
                if not discrete:
                    shape = time**j / factorial(j)
                elif is_exponential:
                    shape, amplitude = (
                        sp.expand_func(sp.binomial(time, j)),
                        amplitude * part.extension.root**-j,
                    )
                else:
                    shape = sp.binomial(time, j) * pole.value ** (time - j)
                entries = [x + shape * y for x, (y,) in zip(entries, _rows(pole, amplitude))]
            terms.append(times(factor, grid(build.reshaped(entries, 1))))
        if not discrete:
            growth = sp.exp(pole.value * time)
        elif pole.pair:
            growth = pole.polar[0] ** time * sp.exp(sp.I * pole.polar[1] * time)
        else:
            growth = pole.value**time if is_exponential else sp.S.One
        wave = times(plus(*terms), growth)
        return times(Apply("re", wave) if pole.pair else wave, self.step(part.origin) if part.gated else 1)

    def _gain_and_phase(self, side: str, part: Part, pole: Pole, name: Name) -> None:
        sheet, point = self.sheet, self._point(pole)
        values, (amplitudes,) = self.gains[side][0].at(part), _amplitudes(part)
        active = [j for j, x in enumerate(amplitudes.entries) if x]
        places = [(i, j) for i in range(values.height) for j in active if values.rows[i][j]]
        if not 0 < len(places) <= _MAX_GAINS:
            return
        is_scalar = values.height == values.width == 1
        sheet.say("The gain and the phase shift are" if is_scalar else "The gains and the phase shifts are")
        whole = self._name(side, 0, point)
        for i, j in places:
            index = "" if is_scalar else f"_{i + 1}" if values.width == 1 else f"_{i + 1}{j + 1}"
            body = whole.value.body  # type: ignore[union-attr]
            entry = replace(
                whole,
                label=whole.label + index,
                value=Substituted(body if is_scalar else body.rows[i][j], self.s, point),
            )
            gain, phase = _polar(pole, values.rows[i][j])
            sheet.together(
                claim(Apply(operator, entry), x, *approximately(x, DIGITS))
                for operator, x in (("abs", gain), ("arg", phase))
            )
        if is_scalar:
            size, offset = _polar(pole, amplitudes.entries[0] * 2)
            if phase.has(sp.atan, sp.atan2):
                phase = Alias("phi" if self._count == 1 else f"phi_{pole.number}", phase)
            if offset.has(sp.atan, sp.atan2):
                return
            time = self.time - part.origin
            rate, frequency = pole.polar if sheet.discrete else (pole.real, pole.imag)
            envelope = rate**time if sheet.discrete else sp.exp(rate * time)
            wave, offset = (sp.sin, _ZERO) if offset == -sp.pi / 2 else (sp.cos, offset)
            gate = self.step(part.origin) if part.gated else 1
            sheet.claim(
                name,
                times(gain * size, envelope, wave(frequency * time + offset + phase, evaluate=False), gate),
            )

    def _quasi_conditions(
        self, particular: Sequence[tuple[Drive, ModalSum, list[Name]]]
    ) -> dict[sp.Expr, tuple[Matrix, Formula]]:
        """The state from which a free motion starts at each time, with its name."""
        sheet, response = self.sheet, self.response
        states = {response.start: response.x0} if response.x0 else {}
        terms: dict[sp.Expr, list[Formula]] = {response.start: [self.x0]} if response.x0 else {}
        nothing = response.x0 * 0
        for drive, form, names in particular:
            shifted = split(
                response.through(replace(drive, gated=True), self.gains["x"][0].ratio), response.input.factors
            )
            own = split(shifted[0], [factor for factor, _ in drive.ratio.factors])[0]
            states[drive.start] = states.get(drive.start, nothing) - own.exact_after(0)
            values = (replace(x, value=Substituted(x, self.time, drive.start), of=drive.start) for x in names)
            terms.setdefault(drive.start, []).extend(times(-1, x) for x in values)
        for at, jump in response.jumps.items():
            weight = response.input.impulses[at - int(sheet.discrete)]
            states[at] = states.get(at, nothing) + jump
            terms.setdefault(at, []).append(times(self.names["B"], grid(weight.to_rows())))
        sheet.say(
            "The steady state does not start where the state does. The difference is the quasi initial condition",
            ", and there is one for each time at which the input switches" if len(states) > 1 else "",
            ". An impulse adds its own jump." if response.jumps else ".",
        )  # fmt: skip
        releases = {}
        for number, (at, state) in enumerate(states.items(), response.start not in states):
            remark = text("at ", claim(self.time, at, given=True)) if len(states) > 1 else None
            name = Name(f"xbar_{number}", grid(state.to_rows()))
            sheet.claim(name, plus(*terms[at]), *sheet.numbers(state), remark=remark)
            if state:
                releases[at] = state, name
        return releases

    def _transient(
        self, releases: dict[sp.Expr, tuple[Matrix, Formula]], terms: list[Name], steady: ModalSum
    ) -> None:
        sheet, response = self.sheet, self.response
        rows = to_rows(response.spectrum.transition(self.time))
        transition = Transition(self.names["A"], rows, self.time)
        is_single = len(releases) == 1 and not response.resonant and response.start in releases
        sheet.say(
            "The rest is the free motion from there, which the inverse transform gives."
            if releases else "The state starts on the steady motion, so there is nothing more."
        )  # fmt: skip
        free, motions = response.zero, []
        for number, (at, (state, start)) in enumerate(releases.items(), 1):
            ratio = in_lowest_terms(self.resolvent @ Ratio((state,)))
            fractions, form = self.expand([times(self.inverse, start)], ratio), ratio.modes(self.time)
            free += delayed(form, at, at != response.start)
            if is_single:
                origin = times(replace(transition, time=self.elapsed), start)
                sheet.claim(
                    self.part("x_transient"), origin, fractions.inverse(self.elapsed), *sheet.closed(free)
                )
            else:
                name = sheet.function(f"f_{number}", form)
                sheet.claim(name, times(transition, start), fractions.inverse(), *sheet.closed(form))
                motions.append(self.late(name, at))
        if not is_single and releases:
            sheet.claim(self.part("x"), plus(*terms, *motions), *sheet.closed(steady + free))
        elif len(terms) > 1 and not response.resonant:
            sheet.claim(self.part("x_steady"), plus(*terms))
        if response.has_output and is_single:
            gain = [self.names["C"]] if "C" in response.given.rows else []
            seen = response.output(free, response.input.zero)
            if not (response.D and response.input.impulses):
                sheet.claim(
                    self.part("y_transient"), times(*gain, self.part("x_transient")), *sheet.closed(seen)
                )


def _polar(pole: Pole, value: object) -> tuple[sp.Expr, sp.Expr]:
    """The modulus and the angle of a polynomial in a pair's root."""
    real, imag = map(unaliased, pole.parts(value.coordinates))  # type: ignore[attr-defined]
    size, angle = amplitude_and_phase(imag, real, "phi")
    if size.free_symbols and 0 in (real, imag):
        return sp.Abs(size), sp.atan2(imag, real)
    return size, unaliased(angle)
