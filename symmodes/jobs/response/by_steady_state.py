"""The steady state from the transfer matrix at the input's exponents, and the transient as a free motion."""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import factorial

import sympy as sp

from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.modal.expressions import witness_rows
from symmodes.algebra.modal.modal_sums import ModalSum, Part, Ratio, exponent_in
from symmodes.jobs.response.by_transform import TransformMethod
from symmodes.jobs.response.gain_steps import Exponent
from symmodes.jobs.response.gains import derivative, steady_part, value_at_root
from symmodes.jobs.response.inputs import Drive
from symmodes.jobs.response.motion import delayed, split_by_factors
from symmodes.jobs.response.motion_display import closed, switch
from symmodes.jobs.transition.by_laplace import in_lowest_terms
from symmodes.trace.defined import Transition
from symmodes.trace.display import polynomial_rows
from symmodes.trace.formulas import Formula, Name, Quotient, Substituted
from symmodes.trace.recorder import claim, grid, plus, text, times

_GAIN_LABELS = {"x": "F", "y": "G"}


@dataclass(frozen=True, eq=False)
class _Particular:
    """The motion that follows one exponent of a drive."""

    drive: Drive
    factor: Poly
    form: ModalSum
    name: Name


def _pure_delay(gain: Ratio) -> tuple[sp.Expr, int] | None:
    """c and d, where a scalar transfer function is c/zᵈ."""
    top, bottom = gain.numerator, gain.denominator
    is_monomial = len(top) == len(top[0].entries) == 1 and not any(bottom.coeffs()[:-1])
    return (top[0].to_rows()[0][0], bottom.degree()) if is_monomial else None


class BySteadyState(TransformMethod):
    def record(self) -> None:
        sheet, response = self.sheet, self.response
        self.resolvent = self.derive_resolvent()
        self.terms = [
            (drive, part) for drive in response.input.drives for part in response.through(drive).parts
        ]
        with sheet.step("Transfer matrices" if response.has_output else "Transfer matrix"):
            self._transfer()
        motions = [self._follow(number, *term) for number, term in enumerate(self.terms, 1)]
        with sheet.step("Quasi initial condition"):
            releases = self._quasi_conditions(motions)
        with sheet.step("Transient"):
            self._transient(releases, motions)

    def _transfer(self) -> None:
        """`gains` lists F and its derivatives for the state, and G and its derivatives for the output."""
        sheet, response, names = self.sheet, self.response, self.names
        state = in_lowest_terms(self.resolvent @ Ratio((response.B,)))
        self.gains = {"x": [state]}
        sheet.say("From the input to the state", ", and to the output:" if response.has_output else ":")
        sheet.claim(self._name("x"), times(self.inverse, names["B"]), self.fraction(state))
        if response.has_output:
            output = in_lowest_terms(state.map(response.C.__matmul__) + Ratio((response.D,)))
            self.gains["y"] = [output]
            origin = plus(self.seen(self._name("x")), *([names["D"]] if response.D else []))
            sheet.claim(self._name("y"), origin, self.fraction(output))
        orders = max((len(part.terms) for _, part in self.terms if not self._is_pole(part)), default=1)
        if orders > 1:
            sheet.say("Powers of ", self.time, " in the input call for derivatives:")
        for side, gains in self.gains.items():
            for order in range(1, orders):
                gains.append(derivative(gains[-1]))
                sheet.claim(self._name(side, order), self.fraction(gains[-1]))

    def _is_pole(self, part: Part) -> bool:
        return bool(exponent_in(self.gains["x"][0].factors, part.factor))

    def _name(self, side: str, order: int = 0, point: sp.Expr | None = None) -> Name:
        """F or G, or a derivative. SymPy differentiates for the check, apart from our quotient rule."""
        gain = self.gains[side][0]
        bottom = self.sheet.field.poly_to_sympy(gain.denominator, self.s)
        rows = polynomial_rows(gain.numerator, self.s)
        value = grid(tuple(tuple(sp.diff(x / bottom, self.s, order) for x in row) for row in rows))
        if point is None:
            return Name(_GAIN_LABELS[side], value, self.s, primes=order)
        return Name(_GAIN_LABELS[side], Substituted(value, self.s, point), point, primes=order)

    def _follow(self, number: int, drive: Drive, part: Part) -> _Particular:
        """One step: the steady state at one exponent."""
        sheet, exponent = self.sheet, Exponent(self.sheet, part)
        suffix = f"p{number}" if len(self.terms) > 1 else "p" if self.response.resonant else "steady"
        since = text(", from ", claim(self.time, drive.start, given=True)) if drive.gated else ""
        with sheet.step("Steady state at ", claim(self.s, exponent.point, given=True), since):
            is_pole = self._is_pole(part)
            form, name = self._resonance(drive, part, suffix) if is_pole else self._shortcut(exponent, suffix)
        return _Particular(drive, part.factor, form, name)

    def _resonance(self, drive: Drive, part: Part, suffix: str) -> tuple[ModalSum, Name]:
        sheet, gain = self.sheet, self._name("x")
        ratio = in_lowest_terms(self.gains["x"][0] @ drive.ratio)
        state = split_by_factors(ratio.modes(self.time, drive.start, drive.gated), [part.factor])[0]
        name = sheet.function(f"x_{suffix}", state)
        if not state:
            sheet.say("This is a pole of ", gain, ", but it cancels against the input, and leaves no term.")
            return state, name
        sheet.say(
            "This is an eigenvalue and a pole of ", gain, ", so the shortcut fails. Instead, multiply by the "
            "input's transform", text(" over ", self.s) if sheet.discrete else "",
            ", and keep the partial fractions at this pole.",
        )  # fmt: skip
        fractions = self.expand([times(gain, self.fraction(drive.ratio))], ratio, [part.factor])
        gate = [switch(self.time, drive.start)] if drive.gated else []
        sheet.claim(name, times(fractions.inverse(self.time - drive.start), *gate), *closed(sheet, state))
        return state, name

    def _shortcut(self, exponent: Exponent, suffix: str) -> tuple[ModalSum, Name]:
        sheet, response, part = self.sheet, self.response, exponent.part
        given, is_pair, orders = response.input.zero.with_parts([part]), exponent.pole.pair, len(part.terms)
        self._explain(is_pair, orders)
        if is_pair or len(self.terms) > 1:
            label = "u" if len(self.terms) == 1 and not response.input.impulses else f"u_{suffix}"
            written = [exponent.wave([sp.S.One])] if is_pair else []
            sheet.claim(sheet.function(label, given), sheet.formula(given), *written)
        found = []
        for side, gains in self.gains.items():
            names = [self._name(side, order, exponent.point) for order in range(orders)]
            values = [value_at_root(gain, part.extension) for gain in gains[:orders]]
            sheet.together(claim(name, *sheet.numbers(exponent.rows(x))) for name, x in zip(names, values))
            form = ModalSum(sheet.field, self.time, values[0].height, 1).with_parts(
                [steady_part(part, values)]
            )
            name = (
                self.part(f"{side}_steady")
                if suffix == "steady"
                else sheet.function(f"{side}_{suffix}", form)
            )
            factors = [x if i < 2 else Quotient(x, sp.Integer(factorial(i))) for i, x in enumerate(names)]
            sheet.claim(name, exponent.wave(factors), *closed(sheet, form))
            found.append((form, name))
        if is_pair and orders == 1:
            exponent.state_gain_and_phase(names[0], values[0], name, _pure_delay(gains[0]))
        if response.has_output and not form:
            sheet.say("So the system blocks this input: only a transient reaches the output.")
        return found[0]

    def _explain(self, is_pair: bool, orders: int) -> None:
        sheet, rate = self.sheet, sp.Dummy(f"{self.s}_0")
        wave = rate**self.time if sheet.discrete else sp.exp(rate * self.time)
        rules = {
            "exponential": text(
                "In the steady state, an input ",
                wave,
                " is only multiplied by the transfer matrix at ",
                rate,
                ".",
            ),
            "powers": text(
                "Differentiating ",
                wave,
                " with respect to ",
                rate,
                " brings a factor ",
                self.time,
                " into the input, and the derivative of the transfer matrix into the response.",
            ),
            "real part": text(
                "A sinusoid is the real part of a complex exponential, so we take real parts throughout."
            ),
        }
        for (topic, rule), is_wanted in zip(rules.items(), (True, orders > 1, is_pair)):
            if is_wanted and sheet.is_new(topic):
                sheet.explain(rule)

    def _quasi_conditions(self, motions: list[_Particular]) -> dict[sp.Expr, tuple[Matrix, Name]]:
        """The state from which a free motion starts at each time, with its name."""
        sheet, response = self.sheet, self.response
        terms: dict[sp.Expr, list[tuple[Matrix, Formula]]] = {}
        if response.x0:
            terms[response.start] = [(response.x0, self.x0)]
        for motion in motions:
            start = motion.drive.start
            # The same motion, in the time since its start, so that its first value lies in the field.
            first = split_by_factors(motion.drive.modes(self.time, self.gains["x"][0]), [motion.factor])[
                0
            ].exact_after(0)
            name = replace(motion.name, value=Substituted(motion.name, self.time, start), of=start)
            terms.setdefault(start, []).append((-first, times(-1, name)))
        for (at, jump), weight in zip(response.jumps.items(), response.input.impulses.values()):
            terms.setdefault(at, []).append((jump, times(self.names["B"], grid(weight.to_rows()))))
        sheet.explain(
            "This is the initial state, less the steady state at that time.",
            " Each switch of the input has its own." if len(terms) > 1 else "",
            " An impulse adds its jump." if response.jumps else "",
        )
        releases = {}
        for number, (at, members) in enumerate(terms.items(), response.start not in terms):
            state = sum((value for value, _ in members), response.x0 * 0)
            name = Name(f"xbar_{number}", grid(state.to_rows()))
            remark = text("at ", claim(self.time, at, given=True)) if len(terms) > 1 else None
            sheet.claim(
                name, plus(*(formula for _, formula in members)), *sheet.numbers(state), remark=remark
            )
            if state:
                releases[at] = state, name
        return releases

    def _transient(self, releases: dict[sp.Expr, tuple[Matrix, Name]], motions: list[_Particular]) -> None:
        sheet, response = self.sheet, self.response
        transition = Transition(
            self.names["A"], witness_rows(response.spectrum.transition(self.time)), self.time
        )
        is_single = list(releases) == [response.start] and not response.resonant
        if releases:
            sheet.explain(
                "The rest is the free motion from the quasi initial condition, found by its transform."
            )
        else:
            sheet.say("The state starts on its steady motion, so there is nothing to add.")
        free, terms = response.zero, []
        for number, (at, (state, start)) in enumerate(releases.items(), 1):
            ratio = in_lowest_terms(self.resolvent @ Ratio((state,)))
            fractions, form = self.expand([times(self.inverse, start)], ratio), ratio.modes(self.time)
            free += delayed(form, at, at != response.start)
            if is_single:
                origin = times(replace(transition, time=self.elapsed), start)
                sheet.claim(
                    self.part("x_transient"), origin, fractions.inverse(self.elapsed), *closed(sheet, free)
                )
            else:
                name = sheet.function(f"f_{number}", form)
                sheet.claim(name, times(transition, start), fractions.inverse(), *closed(sheet, form))
                terms.append(self.late(name, at))
        steady = [motion.name for motion in motions if motion.form]
        if not is_single or len(motions) > 1:
            rest = [self.part("x_transient")] if is_single else terms
            whole = sum((motion.form for motion in motions), free)
            sheet.claim(self.part("x"), plus(*steady, *rest), *closed(sheet, whole))
        if response.has_output and is_single and not (response.D and response.input.impulses):
            seen = response.output(free, response.input.zero)
            sheet.claim(self.part("y_transient"), self.seen(self.part("x_transient")), *closed(sheet, seen))
