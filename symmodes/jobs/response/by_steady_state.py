"""The steady state from the transfer matrix at the input's exponents, and the transient as a free motion."""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import factorial

import sympy as sp

from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.modal.modal_sums import ModalSum, Part, Ratio, exponent_in
from symmodes.jobs.response.by_transform import TransformMethod
from symmodes.jobs.response.gain_steps import Exponent
from symmodes.jobs.response.gains import derivative, steady_part, value_at_root
from symmodes.jobs.response.inputs import Drive
from symmodes.jobs.response.integrals import input_name
from symmodes.jobs.response.method import derive_transition
from symmodes.jobs.response.motion import split_by_factors
from symmodes.jobs.response.motion_display import closed, switch, with_multiple_angles
from symmodes.jobs.response.sinusoids import best_form
from symmodes.jobs.response.start_steps import derive_general_solution
from symmodes.jobs.transition.by_series import has_plain_series
from symmodes.jobs.working.resolvent import in_lowest_terms
from symmodes.trace.display import polynomial_rows
from symmodes.trace.formulas import Formula, Name, Quotient, Substituted
from symmodes.trace.recorder import claim, grid, minus, plus, text, times

_GAIN_LABELS = {"x": "F", "y": "G"}


@dataclass(frozen=True, eq=False)
class _Particular:
    """The motion that follows one exponent of a drive."""

    drive: Drive
    factor: Poly
    forms: dict[str, ModalSum]
    """By x and y. At resonance there is only x."""
    names: dict[str, Name]


class BySteadyState(TransformMethod):
    def record(self) -> None:
        sheet, response = self.sheet, self.response
        self.resolvent = self.derive_resolvent()
        self.terms = [
            (drive, part) for drive in response.input.drives for part in response.through(drive).parts
        ]
        is_general = response.found_start == "general" and response.input.is_plain
        needs_rest = self.kinds != {"steady"} or bool(response.resonant) or sheet.is_asked("x0")
        # The quasi initial condition is a state, and so is a resonant term until the end.
        self.shows_state = self.needs_state or bool(response.resonant) or (needs_rest and not is_general)
        with sheet.step("Transfer function"):
            self._transfer()
        motions = [self._follow(number, *term) for number, term in enumerate(self.terms, 1)]
        with sheet.step("The steady state"):
            self._add_up(motions)
        if is_general:
            derive_general_solution(self)
        elif response.found_start == "steady" and response.input.is_plain:
            with sheet.step("The start with no transient"):
                sheet.say("There is no transient when the state starts on its steady motion:")
                sheet.add(sheet.valued(self.x0, self._at_start(self.part("x_steady"), response.start)))
        elif needs_rest:
            with sheet.step("Quasi initial condition"):
                releases = self._quasi_conditions(motions)
            self._transient(releases, motions)
            self._finish()

    def _transfer(self) -> None:
        """`gains` lists F and its derivatives for the state, and G and its derivatives for the output."""
        sheet, response, names = self.sheet, self.response, self.names
        self.state_gain = in_lowest_terms(self.resolvent @ Ratio((response.B,)))
        self.gains: dict[str, list[Ratio]] = {}
        self._values: dict[tuple[str, int], Formula] = {}
        origin = times(self.inverse, names["B"])
        if self.shows_state:
            self.gains["x"] = [self.state_gain]
            sheet.say("From the input to the state", ", and to the output:" if self.needs_output else ":")
            sheet.claim(self._name("x"), origin, self.expansions.fraction(self.state_gain))
            origin = self._name("x")
        if self.needs_output:
            output = in_lowest_terms(self.state_gain.map(response.C.__matmul__) + Ratio((response.D,)))
            self.gains["y"] = [output]
            origin = plus(self.seen(origin), *([names["D"]] if response.D else []))
            sheet.claim(self._name("y"), origin, self.expansions.fraction(output))
        orders = max((len(part.terms) for _, part in self.terms if not self._is_pole(part)), default=1)
        if orders > 1:
            sheet.say("Powers of ", self.time, " in the input call for derivatives:")
        for side, gains in self.gains.items():
            for order in range(1, orders):
                gains.append(derivative(gains[-1]))
                sheet.claim(self._name(side, order), self.expansions.fraction(gains[-1]))

    def _is_pole(self, part: Part) -> bool:
        return bool(exponent_in(self.state_gain.factors, part.factor))

    def _name(self, side: str, order: int = 0, point: sp.Expr | None = None) -> Name:
        """F or G, or a derivative. SymPy differentiates for the check, apart from our quotient rule."""
        if (side, order) not in self._values:
            gain = self.gains[side][0]
            bottom = self.sheet.field.poly_to_sympy(gain.denominator, self.s)
            rows = polynomial_rows(gain.numerator, self.s)
            slopes = (
                tuple(sp.diff(x / bottom, self.s, order) if order else x / bottom for x in row)
                for row in rows
            )
            self._values[side, order] = grid(tuple(slopes))
        value = self._values[side, order]
        if point is None:
            return Name(_GAIN_LABELS[side], value, self.s, primes=order)
        return Name(_GAIN_LABELS[side], Substituted(value, self.s, point), point, primes=order)

    def _follow(self, number: int, drive: Drive, part: Part) -> _Particular:
        """One step: the steady state at one exponent."""
        sheet, exponent = self.sheet, Exponent(self.sheet, part)
        suffix = "p" if self.response.resonant else "steady"
        if len(self.terms) > 1:
            suffix = f"p{number}"
        since = text(", from ", claim(self.time, drive.start, given=True)) if drive.gated else ""
        title = "Resonance at " if self._is_pole(part) else "Steady state at "
        with sheet.step(title, claim(self.s, exponent.point, given=True), since):
            if self._is_pole(part):
                forms, names = self._resonance(drive, part, suffix)
            else:
                forms, names = self._shortcut(exponent, suffix)
        return _Particular(drive, part.factor, forms, names)

    def _resonance(
        self, drive: Drive, part: Part, suffix: str
    ) -> tuple[dict[str, ModalSum], dict[str, Name]]:
        sheet, gain = self.sheet, self._name("x")
        ratio = in_lowest_terms(self.state_gain @ drive.ratio)
        state = split_by_factors(ratio.modes(self.time, drive.start, drive.gated), [part.factor])[0]
        name = sheet.function(f"x_{suffix}", state)
        if not state:
            sheet.say("This is a pole of ", gain, ", but it cancels against the input, and leaves no term.")
            return {"x": state}, {"x": name}
        sheet.say(
            "This is an eigenvalue and a pole of ", gain, ", so the shortcut fails. Instead, multiply by the "
            "input's transform", text(" over ", self.s) if sheet.discrete else "",
            ", and keep the partial fractions at this pole.",
        )  # fmt: skip
        fractions = self.expansions.expand(
            [times(gain, self.expansions.fraction(drive.ratio))], ratio, [part.factor]
        )
        gate = [switch(self.time, drive.start)] if drive.gated else []
        sheet.claim(name, times(fractions.inverse(self.time - drive.start), *gate), *closed(sheet, state))
        return {"x": state}, {"x": name}

    def _shortcut(self, exponent: Exponent, suffix: str) -> tuple[dict[str, ModalSum], dict[str, Name]]:
        sheet, response, part = self.sheet, self.response, exponent.part
        given, is_pair, orders = response.input.zero.with_parts([part]), exponent.pole.pair, len(part.terms)
        self._explain(is_pair, orders)
        if is_pair or len(self.terms) > 1:
            label = "u" if len(self.terms) == 1 and not response.input.impulses else f"u_{suffix}"
            written = [exponent.wave([sp.S.One])] if is_pair else []
            sheet.claim(sheet.function(label, given), sheet.formula(given), *written)
        forms, found = {}, {}
        for side, gains in self.gains.items():
            names = [self._name(side, order, exponent.point) for order in range(orders)]
            values = [value_at_root(gain, part.extension) for gain in gains[:orders]]
            sheet.together(
                claim(name, *exponent.links(gain, x)) for name, gain, x in zip(names, gains, values)
            )
            zero = ModalSum(sheet.field, self.time, values[0].height, 1)
            form = forms[side] = zero.with_parts([steady_part(part, values)])
            label = f"{side}_{suffix}"
            found[side] = self.part(label) if suffix == "steady" else sheet.function(label, form)
            factors = [x if i < 2 else Quotient(x, sp.Integer(factorial(i))) for i, x in enumerate(names)]
            is_polar = side == ("y" if self.needs_output else "x")
            tag = side if len(self.terms) == 1 else f"{side}_{suffix}_"
            sheet.claim(found[side], exponent.wave(factors), *best_form(sheet, response, form, tag, is_polar))
        if self.needs_output and not forms["y"]:
            sheet.say("So the system blocks this input: it leaves no steady output.")
        return forms, found

    def _add_up(self, motions: list[_Particular]) -> None:
        if len(motions) > 1 and not self.response.resonant:
            self.sheet.together(
                claim(self.part(f"{side}_steady"), plus(*(x.names[side] for x in motions if x.forms[side])))
                for side in self.gains
            )

    def _explain(self, is_pair: bool, orders: int) -> None:
        sheet, rate = self.sheet, sp.Dummy(f"{self.s}_0")
        wave = rate**self.time if sheet.discrete else sp.exp(rate * self.time)
        if sheet.is_new("exponential"):
            sheet.explain(
                "In the steady state, an input ", wave,
                " is only multiplied by the transfer function at ", rate, ".",
            )  # fmt: skip
        if orders > 1 and sheet.is_new("powers"):
            sheet.explain(
                "Differentiating ", wave, " with respect to ", rate, " brings a factor ", self.time,
                " into the input, and the derivative of the transfer function into the response.",
            )  # fmt: skip
        if is_pair and sheet.is_new("real part"):
            sheet.explain(
                "A sinusoid is the real part of a complex exponential. It comes out scaled by the modulus of "
                "the transfer function, and shifted by its angle."
            )

    def _at_start(self, name: Name, start: sp.Expr) -> Name:
        return replace(name, value=Substituted(name, self.time, start), of=start)

    def _quasi_conditions(self, motions: list[_Particular]) -> dict[sp.Expr, tuple[Matrix, Name]]:
        """The state from which a free motion starts at each time, with its name."""
        sheet, response = self.sheet, self.response
        terms: dict[sp.Expr, list[tuple[Matrix, Formula]]] = {}
        if response.x0:
            terms[response.start] = [(response.x0, self.x0)]
        for motion in motions:
            start = motion.drive.start
            # The same motion, in the time since its start, so that its first value lies in the field.
            own, _ = split_by_factors(motion.drive.modes(self.time, self.state_gain), [motion.factor])
            name = self._at_start(motion.names["x"], start)
            terms.setdefault(start, []).append((-own.exact_after(0), times(-1, name)))
        for (at, jump), weight in zip(response.jumps.items(), response.input.impulses.values()):
            terms.setdefault(at, []).append((jump, times(self.names["B"], grid(weight.to_rows()))))
        followed = "terms that follow the input" if response.resonant else "steady state"
        sheet.explain(
            f"The transient starts from the initial state, minus the {followed} at that time.",
            " Each switch of the input has its own." if len(terms) > 1 else "",
            " An impulse adds its jump." if response.jumps else "",
        )
        releases = {}
        for number, (at, members) in enumerate(terms.items(), response.start not in terms):
            state = sum((value for value, _ in members), response.x0 * 0)
            name = Name(f"xbar_{number}", grid(state.to_rows()))
            rows = tuple((with_multiple_angles(entry),) for (entry,) in state.to_rows())
            remark = text("at ", claim(self.time, at, given=True)) if len(terms) > 1 else None
            sheet.claim(name, plus(*(formula for _, formula in members)), *sheet.numbers(rows), remark=remark)
            if state:
                releases[at] = state, name
        return releases

    def _transient(self, releases: dict[sp.Expr, tuple[Matrix, Name]], motions: list[_Particular]) -> None:
        """The free motion from each quasi initial condition, by e^{At} where that is plain."""
        sheet, response = self.sheet, self.response
        is_one = list(releases) == [response.start]
        self.is_split = is_one and not (response.resonant or (response.D and response.input.impulses))
        by_product = bool(releases) and has_plain_series(response.spectrum)
        transition = derive_transition(sheet, response.spectrum)[0] if by_product else None
        stem, elapsed = (self.stem, self.elapsed) if self.is_split else ("x", self.time)
        with sheet.step("Transient"):
            if not releases:
                sheet.say("The quasi initial condition is zero, so there is nothing to add.")
            else:
                way = "." if by_product else ", found by its transform."
                sheet.explain(f"The rest is the free motion from the quasi initial condition{way}")
            terms: list[Formula] = [motion.names["x"] for motion in motions if motion.forms["x"]]
            for number, (at, (state, start)) in enumerate(releases.items(), 1):
                if transition is None:
                    ways = self._inverted(state, start, stem, elapsed)
                else:
                    origin = times(replace(transition, time=elapsed), start)
                    ways = [origin if stem == "x" else self.seen(origin)]
                if self.is_split:
                    self.found(f"{stem}_transient", *ways)
                else:
                    form = response.spectrum.resolvent(state).modes(self.time)
                    name = sheet.function(f"f_{number}", form)
                    sheet.claim(name, *ways, *closed(sheet, form))
                    terms.append(self.late(name, at))
            if not self.is_split:
                self.found("x", plus(*terms), is_sum=True)
            elif self.needs_state and self.needs_output:
                self.found("y_transient", self.seen(self.part("x_transient")))

    def _inverted(self, state: Matrix, name: Name, stem: str, elapsed: sp.Expr) -> list[Formula]:
        """Records the partial fractions of a free state or output, and gives their inverse, if it has any."""
        ratio, origin = self.resolvent @ Ratio((state,)), times(self.inverse, name)
        if stem == "y":
            ratio, origin = ratio.map(self.response.C.__matmul__), self.seen(origin)
        ratio = in_lowest_terms(ratio)
        return [self.expansions.expand([origin], ratio).inverse(elapsed)] if ratio.factors else []

    def _finish(self) -> None:
        sheet, response, claims = self.sheet, self.response, []
        if not self.is_split and self.needs_output:
            direct = [times(self.names["D"], input_name(response, self.time))] if response.D else []
            claims.append(claim(self.part("y"), plus(self.seen(self.part("x")), *direct)))
        for stem in response.stems:
            steady, transient = self.part(f"{stem}_steady"), self.part(f"{stem}_transient")
            if self.is_split and "" in self.kinds:
                claims.append(claim(self.part(stem), plus(steady, transient)))
            elif not self.is_split and "transient" in self.kinds:
                claims.append(claim(transient, minus(self.part(stem), steady)))
        with sheet.step("The whole response"):
            sheet.together(claims)
