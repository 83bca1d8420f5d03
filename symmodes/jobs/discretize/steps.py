"""The derivation and the answer of a sampled system."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import sympy as sp

from symmodes.algebra.expr.symbols import Alias, Rows, entries_of, k, n
from symmodes.algebra.modal.evaluation import decimals_at, exact_at
from symmodes.algebra.modal.expressions import to_rows
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.jobs.transform.steps import TOO_LARGE, is_summary
from symmodes.jobs.transition.choice import choose_method
from symmodes.jobs.working.summaries import summarise_transition
from symmodes.trace.defined import Accumulated, Evaluated, Transition
from symmodes.trace.display import scaled
from symmodes.trace.formulas import Formula, Name
from symmodes.trace.glossary import has_long_number
from symmodes.trace.recorder import claim, grid, letter, plus, text, times
from symmodes.trace.sheet import LARGE, Links, Sheet
from symmodes.trace.steps import Claim

if TYPE_CHECKING:
    from symmodes.jobs.discretize.solution import Sampling

_DIGITS = 6
_MAX_WRITTEN_ORDER = 4
_MAX_OPERATIONS = 14


def _is_wide(entry: sp.Expr) -> bool:
    return sp.count_ops(entry) > _MAX_OPERATIONS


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
        self.forms = {"A": sampling.transition, **({"B": sampling.held} if sampling.has_input else {})}

    def _name(self, label: str) -> Name:
        return Name(f"{label}_d", Evaluated(letter(f"{label}_d"), self.forms[label], self.sampling.period))

    def _law(self) -> Claim:
        parameters = self.sheet.field.parameters | self.sampling.period.free_symbols
        step = n if any(x.name == "k" for x in parameters) else k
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
        decimals = ("≈", grid(decimals_at(form, period, _DIGITS))) if is_number else ()
        if is_named:
            exact = sheet.formula(replace(form, variable=variable)) if sheet.exact or not is_number else None
            return decimals if exact is None else (exact, *(decimals if both else ()))
        entries = entries_of(rows := exact_at(form, period, sheet.naming))
        if is_number and not sheet.exact and has_long_number(entries):
            return decimals
        if all(x.is_Rational for x in entries):
            return (grid(rows),)
        if is_number and not sheet.exact and len(rows[0]) > 2 and any(map(_is_wide, entries)):
            # The exact matrix is e^{At} over again, so it is given once, mode by mode.
            return (sheet.formula(replace(form, variable=variable)), *decimals) if both else decimals
        return _with_envelope(rows), *(decimals if both else ())

    def _value(self, label: str, *middle: Formula, both: bool = False) -> Claim:
        return claim(self._name(label), *middle, *self._links(self.forms[label], both))

    def derive(self) -> None:
        sheet, sampling, t = self.sheet, self.sampling, self.t
        spectrum, names = sampling.spectrum, sampling.names
        witness = () if spectrum.order > LARGE else to_rows(sampling.transition)
        goal = Transition(names["A"], witness, t)
        sample, integrand = replace(goal, time=self.T), times(goal, names["B"])
        integral = Accumulated(integrand, t, sp.S.Zero, self.T)
        with sheet.step("One period"):
            held = ["The input is constant between samples, so the Lagrange formula over one period gives "]
            sheet.say(
                *(held if sampling.has_input else ["The free motion over one period gives "]),
                self._law(),
                ", with",
            )
            formulas = {"A": sample, "B": integral}
            sheet.together(claim(letter(f"{x}_d"), formulas[x], given=True) for x in self.forms)
        if spectrum.order > LARGE:
            summarise_transition(sheet, spectrum)
            return
        choose_method(spectrum, t).record(sheet, goal)
        # With a letter for T, the functions of t would only repeat the answer.
        shows_functions = not self._is_letter and spectrum.order <= _MAX_WRITTEN_ORDER
        with sheet.step("The state matrix"):
            if shows_functions:
                sheet.claim(goal, *sheet.closed(sampling.transition))
            sheet.say("Put ", claim(t, sampling.period, given=True), " into ", goal, ".")
            sheet.add(self._value("A", sample))
        if not sampling.has_input:
            return
        with sheet.step("The input matrix"):
            sheet.claim(integrand, *sheet.closed(sampling.transition.before(sampling.B)))
            singular = text(" This needs no inverse of ", names["A"], ", which is singular.")
            sheet.say("Integrate term by term.", "" if spectrum.characteristic[0] else singular)
            if shows_functions:
                bound = sp.Dummy("tau", real=True)
                running = Accumulated(times(replace(goal, time=bound), names["B"]), bound, sp.S.Zero, t)
                sheet.claim(running, *sheet.closed(sampling.held))
            sheet.add(self._value("B", integral))

    def answer(self) -> None:
        sheet, sampling = self.sheet, self.sampling
        output = "The output equation stays as it is. " if sampling.has_output else ""
        law = text(output, "The samples obey ", self._law())
        if is_summary(sheet, sampling):
            sheet.say(law, ". ", TOO_LARGE)
            return
        sheet.say(law, ", with")
        for label in self.forms:
            sheet.add(self._value(label, both=True))
