"""The job transfer on a sampled system whose entries are long formulas in letters.

G(z) is left as a sum with one term for each mode. Over one denominator it would fill pages.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import combinations
from typing import cast

import sympy as sp
from flint import acb, acb_mat

from symmodes.algebra.cases.given import Given
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Alias, Rows, entries_of, s, t
from symmodes.algebra.modal import expressions
from symmodes.algebra.modal.naming import Naming
from symmodes.jobs.discretize.reference import Reference
from symmodes.jobs.discretize.solution import Sampling
from symmodes.jobs.sampled import motion_steps
from symmodes.jobs.sampled.fractions import Table
from symmodes.jobs.sampled.plant import continuous_given
from symmodes.jobs.solution import Solution, WritingSolution
from symmodes.jobs.solver import Solver
from symmodes.jobs.transfer.entries import TransferEntry
from symmodes.jobs.transfer.solution import CancelledMode, Transfer
from symmodes.jobs.working.eigenvalues import derive_eigenvalues
from symmodes.jobs.working.verifying import Probe, entry_pairs, read_back
from symmodes.trace.display import factored
from symmodes.trace.formulas import Accumulation, Exponential, Formula, Name
from symmodes.trace.recorder import claim, letter, plus, text, times
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Text


def by_modes(usual: Solver[Solution]) -> Solver[Solution]:
    """A case that fixes a sine or a cosine is one where poles merge. It is left to the usual solver."""

    def solve(given: Given) -> Solution:
        has_merged = any(not fixed.is_Symbol for fixed, _ in given.setting.values)
        return usual.solve(given) if has_merged else TransferInLetters(given, usual.solve)

    def derive(sheet: Sheet, solution: Solution) -> None:
        if isinstance(solution, TransferInLetters):
            solution.derive(sheet)
            return
        with sheet.step("The sampled matrices"):
            sheet.say("Poles may merge here, so this is worked in the entries of ", letter("A_d"), ".")

    def answer(sheet: Sheet, solution: Solution) -> None:
        if isinstance(solution, TransferInLetters):
            solution.answer(sheet)
        else:
            usual.answer(sheet, solution)

    return Solver(solve, derive, answer, usual.pose)


class TransferInLetters(WritingSolution):
    def __init__(self, given: Given, usual: Callable[[Given], Solution]) -> None:
        super().__init__(given)
        self._usual = usual
        self.plant = plant = Sampling(continuous_given(given))
        self.continuous = Transfer(replace(plant.given, ask=("poles", "dc_gain")))
        self.field, self.spectrum, self.D = plant.field, plant.spectrum, plant.D
        self.step = plant.held.after(plant.C)
        self._table = Table(given.frequency, plant.period, Naming(self.field))

    @cached_property
    def rows(self) -> Rows:
        table, root = self._table, expressions.bound_symbol(self.field.parameters)
        entries = []
        for index, direct in enumerate(entries_of(self.D.to_rows())):
            terms = [direct]
            for part in self.step.parts:
                if not table.needs_sum(part):
                    terms += table.terms(part, index)
                elif (body := table.at_any_root(part, index, root)) != 0:
                    terms.append(build.root_sum([*table.naming.lower(part.factor), sp.S.One], root, body))
            entries.append(sp.Add(*terms))
        return build.reshaped(entries, self.D.width)

    @cached_property
    def poles(self) -> tuple[sp.Expr, ...]:
        return tuple(sp.exp(pole * self.plant.period) for pole in self.continuous.poles)

    @property
    def dc_gain(self) -> Rows | None:
        return self.continuous.dc_gain

    @cached_property
    def _by_entries(self) -> Transfer:
        return cast("Transfer", self._usual(self.given))

    def for_marking(self) -> Solution:
        return self._by_entries

    @property
    def entries(self) -> list[TransferEntry]:
        return self._by_entries.entries

    @property
    def zeros(self) -> list[list[tuple[sp.Expr, ...]]]:
        return self._by_entries.zeros

    @property
    def cancelled(self) -> list[CancelledMode]:
        return self._by_entries.cancelled

    @property
    def _has_named_roots(self) -> bool:
        return any(self._table.naming.is_named(part.factor) for part in self.step.parts)

    def divisors(self) -> Iterable[sp.Expr]:
        found = [*expressions.divisors(self.step), *self.continuous.divisors()]
        return found if self.given.ask == ("G",) else [*found, *self._mergers()]

    def _mergers(self) -> list[sp.Expr]:
        """What vanishes where two poles differ by a multiple of 2πj/T, and so have one image."""
        naming, period = self._table.naming, self.plant.period
        factors = [part.factor for part in self.step.parts if not naming.is_named(part.factor)]
        pairs = [pole for factor in factors for pole in naming.poles(factor) if pole.pair]
        angles = [pole.imag for pole in pairs]
        for a, b in combinations(pairs, 2):
            angles += [(a.imag + b.imag) / 2, (a.imag - b.imag) / 2]
        return [sp.sin(angle * period) for angle in angles]

    def number_roots(self, sheet: Sheet) -> None:
        """The eigenvalues are the continuous ones, which are numbered on a sheet of their own."""

    def title(self) -> Text:
        return self.continuous.title()

    def data(self) -> Mapping[str, object]:
        data = {"variable": self.given.frequency, "value": self.rows}
        data |= {"poles": self.poles, "dc_gain": self.dc_gain}
        if self.given.ask or self._has_named_roots:
            return data
        return {**data, "zeros": self.zeros, "cancelled": [vars(mode) for mode in self.cancelled]}

    def verify(self) -> None:
        plant = self.plant
        plant.verify_hold()
        self.continuous.verify()

        def compare(probe: Probe) -> list[tuple[acb, acb]]:
            reference = Reference(plant, plant.period, probe.evaluate)
            at_point = probe.evaluate.given(self.given.frequency, probe.frequency)
            stated = acb_mat([list(map(at_point, row)) for row in self.rows])
            singular = [(reference.pencil(probe.evaluate(pole)).det(), acb(0)) for pole in self.poles]
            return entry_pairs(stated, reference.transfer(probe.frequency)) + singular

        read_back(plant.given, compare, "G = C(zI − A_d)⁻¹B_d + D")

    @cached_property
    def _period(self) -> sp.Expr:
        return self.plant.period if self.plant.period.is_Symbol else Alias("T", self.plant.period)

    def _continuous_sheet(self, sheet: Sheet) -> Sheet:
        """One on which the polynomials are in s. Its items go on to the given sheet."""
        own = Sheet(self.field, t, s, sheet.exact)
        self.plant.number_roots(own)
        for glossary in (own.glossary, sheet.glossary):
            glossary.known.add(self._period)  # the problem states it
        return own

    def derive(self, sheet: Sheet) -> None:
        own, tau = self._continuous_sheet(sheet), sp.Dummy("tau", real=True)
        derive_eigenvalues(own, self.spectrum)
        with own.step("The continuous step response"):
            own.say("A step that is held between samples is still a step, so sampling keeps its response.")
            kernel = times(Exponential(times(letter("A"), tau)), letter("B"))
            output = [letter("C")] if "C" in self.given.rows else []
            integral = Accumulation(kernel, tau, sp.S.Zero, t, discrete=False)
            own.add(claim(letter("y_step", t), times(*output, integral), given=True))
            own.claim(own.function("y_step", self.step), *own.closed(self.step))
        sheet.add(*own.take())
        with sheet.step("The transfer function of the samples"):
            motion_steps.state_transfer_law(sheet, self._period, bool(self.D))
            sheet.say("Each mode is transformed by the table, and gives one term.")

    def _written(self, sheet: Sheet, index: int) -> Formula:
        table = Table(self.given.frequency, self._period, sheet.naming)
        terms: list[Formula] = [entries_of(self.D.to_rows())[index]]
        for part in self.step.parts:
            if not table.needs_sum(part):
                terms += table.terms(part, index)
            elif (body := table.at_any_root(part, index, sheet.naming.any_root(part.factor))) != 0:
                terms.append(sheet.glossary.over_roots(part.factor, body))
        return plus(*(term for term in terms if term != 0))

    def answer(self, sheet: Sheet) -> None:
        own, entries, width = self._continuous_sheet(sheet), entries_of(self.rows), self.D.width
        for index, entry in enumerate(entries) if sheet.wants("G") else ():
            label = "G" if len(entries) == 1 else f"G_{index // width + 1}{index % width + 1}"
            own.claim(Name(label, entry, sheet.frequency), self._written(own, index))
        sheet.glossary.known |= own.glossary.known
        sheet.add(*own.take())
        if sheet.wants("poles"):
            self._state_poles(sheet)
        if sheet.wants("dc_gain"):
            motion_steps.state_dc_gain(sheet, self.dc_gain)

    def _state_poles(self, sheet: Sheet) -> None:
        factors, root = self.continuous.denominator, letter("lambda")
        if not factors:
            sheet.say("It has no poles.")
            return
        merging = text(", unless two differ by a multiple of ", 2 * sp.pi * sp.I / self._period)
        sheet.say(
            "Its poles are ", Exponential(times(root, self._period)), " for the roots ", root, " of ",
            factored(self.continuous.field, factors, s), merging if self._has_named_roots else "", ".",
        )  # fmt: skip
