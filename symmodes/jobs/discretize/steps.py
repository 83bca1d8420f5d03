"""The derivation and the answer of a sampled system."""

from __future__ import annotations

from dataclasses import replace
from itertools import combinations
from typing import TYPE_CHECKING

import sympy as sp

from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Alias, Rows, entries_of, z
from symmodes.algebra.modal.evaluation import decimals_at, exact_at
from symmodes.algebra.modal.expressions import to_rows
from symmodes.algebra.modal.modal_sums import ModalSum, Part
from symmodes.jobs.transform.steps import TOO_LARGE, is_summary
from symmodes.jobs.transition.choice import choose_method
from symmodes.jobs.working.summaries import summarise_transition
from symmodes.reading.problem import time_variable
from symmodes.trace.defined import Accumulated, Evaluated, Transition
from symmodes.trace.display import scaled
from symmodes.trace.formulas import Accumulation, Apply, Exponential, Formula, Name, Quotient, between
from symmodes.trace.glossary import has_long_number
from symmodes.trace.recorder import claim, grid, letter, plus, text, times
from symmodes.trace.recorder import formula as as_formula
from symmodes.trace.sheet import LARGE, Links, Sheet
from symmodes.trace.steps import Claim

if TYPE_CHECKING:
    from symmodes.jobs.discretize.solution import Sampling

_DIGITS = 6
_MAX_WRITTEN_ORDER = 4
_MAX_OPERATIONS = 14


def _is_wide(entry: sp.Expr) -> bool:
    return sp.count_ops(entry) > _MAX_OPERATIONS


def _without_constant(part: Part) -> Part:
    return replace(part, terms=(part.terms[0] * 0, *part.terms[1:]))


def _with_numbers_in_front(entry: sp.Expr) -> sp.Expr:
    """(1/2)e^{−T}(cos T + sin T), and not a half beside each of the two."""
    terms = [term.as_content_primitive() for term in sp.Add.make_args(entry)]
    return build.total([build.term(number, rest) for number, rest in terms])


def _with_envelope(rows: Rows) -> Formula:
    """With the exponential that all the entries share in front."""
    entries = [x for x in entries_of(rows) if x != 0]
    shared = [x for x in sp.Mul.make_args(entries[0]) if isinstance(x, sp.exp)]
    if len(entries) < 2 or not shared or any(shared[0] not in sp.Mul.make_args(x) for x in entries):
        return scaled(rows)
    return scaled(tuple(tuple(x / shared[0] for x in row) for row in rows), shared[0])


class SamplingWriter:
    def __init__(self, sheet: Sheet, sampling: Sampling) -> None:
        self.sheet, self.sampling, self.t = sheet, sampling, sheet.time
        period = sampling.period
        self.T = period if period.is_Symbol else Alias("T", period)
        self._is_letter = period.is_Symbol and not period.is_integer
        sheet.glossary.known.add(self.T)  # the problem states it
        self._step = time_variable(True, sheet.field.parameters | period.free_symbols)
        self.forms: dict[str, ModalSum] = {}
        """Those of A_d and B_d that are wanted, as functions of the period."""
        if sheet.wants("A"):
            self.forms["A"] = sampling.transition
        if sheet.wants("B") and sampling.has_input:
            self.forms["B"] = sampling.held

    def _name(self, label: str) -> Name:
        return Name(f"{label}_d", Evaluated(letter(f"{label}_d"), self.forms[label], self.sampling.period))

    def _law(self) -> Claim:
        step = self._step
        driven = [times(letter("B_d"), letter("u", step))] if self.sampling.has_input else []
        return claim(
            letter("x", step + 1), plus(times(letter("A_d"), letter("x", step)), *driven), given=True
        )

    def _links(self, form: ModalSum, both: bool) -> Links:
        """The value at T. With `both`, decimals follow an exact number."""
        sheet, period = self.sheet, self.sampling.period
        is_named = any(sheet.naming.is_named(part.factor) for part in form.parts)
        variable = Alias("T", period) if period.is_integer else self.T
        if self._is_letter:
            return sheet.closed(replace(form, variable=period))
        is_number = not (sheet.field.parameters or period.free_symbols)
        decimals: Links = ()
        if is_named:
            if is_number:
                decimals = ("≈", grid(decimals_at(form, period, _DIGITS)))
            exact = sheet.formula(replace(form, variable=variable)) if sheet.exact or not is_number else None
            return decimals if exact is None else (exact, *(decimals if both else ()))
        entries = entries_of(rows := exact_at(form, period, sheet.naming))
        if is_number:
            rounded = zip(entries, entries_of(decimals_at(form, period, _DIGITS)))
            decimals = ("≈", grid(build.reshaped([x if x.is_Integer else y for x, y in rounded], form.width)))
        if is_number and not sheet.exact and has_long_number(entries):
            return decimals
        if all(x.is_Rational for x in entries):
            return (grid(rows),)
        if is_number and not sheet.exact and len(rows[0]) > 2 and any(map(_is_wide, entries)):
            # The exact matrix is e^{At} over again, so it is given once, mode by mode.
            return (sheet.formula(replace(form, variable=variable)), *decimals) if both else decimals
        if is_number:
            rows = tuple(tuple(map(_with_numbers_in_front, row)) for row in rows)
        return _with_envelope(rows), *(decimals if both else ())

    def _value(self, label: str, *middle: Formula, both: bool = False) -> Claim:
        return claim(self._name(label), *middle, *self._links(self.forms[label], both))

    def _derive_formulas(self) -> None:
        """From the Lagrange formula, over the period that starts at kT."""
        sheet, A, x = self.sheet, letter("A"), letter("x", self._step)
        integrand = times(Exponential(times(A, self.t)), letter("B"))
        formulas = {
            "A": Exponential(times(A, self.T)),
            "B": Accumulation(integrand, self.t, sp.S.Zero, self.T, discrete=False),
        }
        motion = times(formulas["A"], x)
        if self.sampling.has_input:
            tau = sp.Dummy("tau", real=True)
            kernel = times(Exponential(times(A, self.T - tau)), letter("B"), letter("u", self._step))
            motion = plus(motion, Accumulation(kernel, tau, sp.S.Zero, self.T, discrete=False))
        with sheet.step("One period"):
            held = "The input keeps its value from one sample to the next, so the Lagrange formula gives"
            sheet.say(held if self.sampling.has_input else "The free motion from one sample to the next is")
            sheet.add(claim(letter("x", self._step + 1), motion, given=True))
            if self.sampling.has_input:
                change = claim(self.t, self.T - tau, given=True)
                sheet.say(
                    "Take the input out of the integral, and put ", change, ". Then ", self._law(), ", with"
                )
            else:
                sheet.say("So ", self._law(), ", with")
            sheet.together(claim(letter(f"{name}_d"), formulas[name], given=True) for name in self.forms)

    def derive(self) -> None:
        sheet, sampling, t = self.sheet, self.sampling, self.t
        if not self.forms:
            return
        spectrum, names = sampling.spectrum, sampling.names
        witness = () if spectrum.order > LARGE else to_rows(sampling.transition)
        goal = Transition(names["A"], witness, t)
        sample, integrand = replace(goal, time=self.T), times(goal, names["B"])
        integral = Accumulated(integrand, t, sp.S.Zero, self.T)
        self._derive_formulas()
        if spectrum.order > LARGE:
            summarise_transition(sheet, spectrum)
            return
        choose_method(spectrum, t).record(sheet, goal)
        is_small = spectrum.order <= _MAX_WRITTEN_ORDER
        if "A" in self.forms:
            with sheet.step("The state matrix"):
                if is_small and not self._is_letter:  # with a letter for T, this would repeat the answer
                    sheet.claim(goal, *sheet.closed(sampling.transition))
                sheet.say("Put ", claim(t, sampling.period, given=True), " into ", goal, ".")
                sheet.add(self._value("A", sample))
        if "B" in self.forms:
            with sheet.step("The input matrix"):
                sheet.claim(integrand, *sheet.closed(sampling.transition.before(sampling.B)))
                singular = text(" This needs no inverse of ", names["A"], ", which is singular.")
                sheet.say("Integrate term by term.", "" if spectrum.characteristic[0] else singular)
                if is_small and any(pole.pair and pole.real != 0 for pole in sheet.naming.known()):
                    self._quote_damped_integrals()
                sheet.add(self._value("B", integral, *(self._antiderivative() if is_small else ())))

    def _quote_damped_integrals(self) -> None:
        rate, frequency = sp.Dummy("alpha"), sp.Dummy("omega")
        growth, cosine, sine = sp.exp(rate * self.t), sp.cos(frequency * self.t), sp.sin(frequency * self.t)
        primitives = {cosine: rate * cosine + frequency * sine, sine: rate * sine - frequency * cosine}
        self.sheet.say("For a damped wave,")
        self.sheet.together(
            claim(
                sp.Integral(growth * wave, self.t), Quotient(growth * top, rate**2 + frequency**2), given=True
            )
            for wave, top in primitives.items()
        )

    def _antiderivative(self) -> list[Formula]:
        """[F(t)] between its limits, unless its coefficients would have to be rounded."""
        held = self.sampling.held
        parts = [part if part.factor[0] else _without_constant(part) for part in held.parts]
        *rounding, formula = self.sheet.closed(held.with_parts(parts))
        if rounding or isinstance(formula, str) or any(self.sheet.naming.is_named(x.factor) for x in parts):
            return []
        return [between(as_formula(formula), self.t, sp.S.Zero, self.T)]

    def answer(self) -> None:
        sheet, sampling = self.sheet, self.sampling
        is_whole = not sheet.ask
        output = "The output equation stays as it is. " if sampling.has_output and is_whole else ""
        law = text(output, "The samples obey ", self._law())
        if is_summary(sheet, sampling):
            sheet.say(law, ". ", TOO_LARGE)
            return
        if is_whole:
            sheet.say(law, ", with")
        for label in self.forms:
            sheet.add(self._value(label, both=True))
        for label in "CD":
            if sheet.is_asked(label):
                same = sampling.names[label]
                sheet.claim(
                    replace(same, label=f"{label}_d"), same, *sheet.numbers(sampling.system_rows[label])
                )
        if sheet.is_asked("B") and not sampling.has_input:
            sheet.say("The system has no input, so ", claim(letter("B_d"), 0, given=True), ".")
        if is_whole:
            growth = Exponential(times(self.T, Apply("tr", letter("A"))))
            determinant = claim(Apply("det", letter("A_d")), growth, "≠", 0, given=True)
            sheet.say("Like every sampled system it is reversible, as ", determinant, ".")
            self._warn_of_merging()
            if sampling.has_input and sampling.given.labels.outputs:
                sheet.say(
                    "For its transfer function ", letter("G", z), ", pipe --format json into "
                    "transfer - --result, or call .system.transfer().",
                )  # fmt: skip

    def _warn_of_merging(self) -> None:
        """Where the formulas of two eigenvalues show that they have one image."""
        naming, spaces = self.sheet.naming, self.sampling.spectrum.spaces
        poles = [pole for space in spaces for pole in naming.poles(space.factor) if not pole.is_named]
        values = [pole.at(pole.extension.root.coordinates, lower) for pole in poles for lower in pole.sides]
        for a, b in combinations(values, 2):
            gap = (a - b) * self.sampling.period
            if gap.has(sp.pi) and (turns := sp.expand(gap / (2 * sp.pi * sp.I))).is_Integer and turns:
                self.sheet.say(
                    "The eigenvalues ", a, " and ", b, " differ by a multiple of ", 2 * sp.pi * sp.I / self.T,
                    ", so sampling merges them. "
                    "One input cannot control this system, nor one output observe it.",
                )  # fmt: skip
                return
