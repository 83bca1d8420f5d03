"""The answer of the job transfer."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.linear.polynomials import Factored, Poly
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.tower.constants import Constant
from symmodes.jobs.transfer.entries import TransferEntry
from symmodes.jobs.transfer.equation_steps import equation_claim, initial_claims
from symmodes.jobs.transfer.matrix import Loss
from symmodes.jobs.transfer.solution import Transfer
from symmodes.jobs.working.eigenvalues import (
    define_factors,
    eigenvalue_cell,
    eigenvalue_formula,
    product_formula,
)
from symmodes.trace.formulas import (
    Formula,
    Name,
    Quotient,
)
from symmodes.trace.glossary import approximately, has_long_number, is_long_constant
from symmodes.trace.recorder import Phrase, claim, grid, listed, text, times
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Claim, Table, Text

_MAX_PRINTED_DEGREES = 2 * LARGE
"""A large system's entries are printed if their degrees add up to no more than this."""


class TransferStatement:
    """Names the parts of the answer, and states them."""

    def __init__(self, sheet: Sheet, transfer: Transfer) -> None:
        sheet.use_frequency()
        self.sheet, self.transfer, self.s = sheet, transfer, sheet.frequency
        self.spectrum, self.is_scalar = transfer.spectrum, len(transfer.entries) == 1
        degrees = sum(entry.denominator.degree() for entry in transfer.entries)
        is_long = degrees > _MAX_PRINTED_DEGREES or max(transfer.D.height, transfer.D.width) > 2 * LARGE
        self.is_summary = self.spectrum.order > LARGE and is_long and not sheet.exact
        self.name = Name("G", grid(transfer.rows), self.s)
        self.source = transfer.given.options.get("direct")
        """Set to "fraction" or "equation" where the derivation starts from that and has no matrices."""
        width = transfer.D.width
        self.places = [(i // width + 1, i % width + 1) for i in range(len(transfer.entries))]

    def _entry(self, index: int) -> Name:
        label = "G"
        if not self.is_scalar:
            joint = "" if max(self.places[-1]) < 10 else ","
            label += "_" + joint.join(map(str, self.places[index]))
        return Name(label, entries_of(self.transfer.rows)[index], self.s)

    def _rest(self) -> Claim:
        return claim(self.s, self.transfer.rest_point, given=True)

    @property
    def shows_transmission_zeros(self) -> bool:
        """Unasked, only for a matrix whose own zeros may differ from what its entries show."""
        transfer = self.transfer
        if self.sheet.ask or self.is_scalar or self.is_summary or not transfer.has("transmission_zeros"):
            return self.sheet.is_asked("transmission_zeros")
        is_wide = "C" in transfer.given.rows and min(transfer.D.height, transfer.D.width) > 1
        return is_wide or bool(transfer.transmission_factors)

    @property
    def shows_equation(self) -> bool:
        return self.sheet.is_asked("equation") or (not self.sheet.ask and "x0" in self.transfer.given.rows)

    def answer(self) -> None:
        sheet, transfer = self.sheet, self.transfer
        if sheet.wants("G") and self.is_summary:
            self._describe()
        elif sheet.wants("G"):
            self._state_entries()
        if sheet.wants("poles"):
            self._state_roots("Poles", transfer.denominator)
        if sheet.is_asked("zeros") or not (sheet.ask or self.is_summary):
            self._state_zeros()
        if self.shows_transmission_zeros:
            self._state_roots("Transmission zeros", transfer.transmission_factors)
        if sheet.wants("dc_gain"):
            self._state_gain()
        if not sheet.ask:
            self._state_losses()
        if self.shows_equation:
            sheet.add(*(equation_claim(sheet, transfer, equation) for equation in transfer.equations))
        if transfer.has("initial_values"):
            self._state_initial_values()

    def _state_roots(self, noun: str, factors: Factored) -> None:
        if factors:
            self.sheet.say(f"{noun}: ", self._roots(factors), ".")
        else:
            self.sheet.say(f"There are no {noun.lower()}.")

    def _state_gain(self) -> None:
        sheet, rows = self.sheet, self.transfer.dc_gain
        if rows is None:
            sheet.say("There is a pole at ", self._rest(), ", so there is no finite DC gain.")
        else:
            gain = Name("G", grid(rows), sp.Integer(self.transfer.rest_point))
            sheet.claim(gain, *sheet.numbers(rows), remark="(the DC gain)")

    def _state_initial_values(self) -> None:
        if claims := initial_claims(self.sheet, self.transfer):
            when = "" if self.sheet.discrete else ", just before the input starts,"
            self.sheet.say(f"The initial values{when} are")
            self.sheet.together(claims)
        else:
            self.sheet.say("The output does not depend on the state, so no initial value is needed.")

    def _state_losses(self) -> None:
        entry = self.transfer.entries[0]
        if self.source and self.is_scalar and entry.common and entry.numerator:
            self.sheet.say("The common factor ", product_formula(self.sheet, entry.common), " cancels.")
        if self.source:
            return
        for losses in self._alike_losses():
            self.sheet.say(self._fate(losses), ".")

    def _alike_losses(self) -> list[list[Loss]]:
        """The losses, grouped so that one sentence serves each group."""
        groups: dict[object, list[Loss]] = {}
        for loss in self.transfer.losses:
            groups.setdefault((loss.order, loss.space.algebraic, loss.space.index, loss.reasons), []).append(
                loss
            )
        return list(groups.values())

    def _fate(self, losses: list[Loss]) -> Text:
        loss, space = losses[0], losses[0].space
        reasons = [reason for reason in loss.reasons if reason != "short chains"]
        why = [f"it is {' and '.join(reasons)}"] if reasons else []
        if space.index < space.algebraic:
            why.append(f"its longest chain has length {space.index}")
        cells = [cell for alike in losses for cell in eigenvalue_cell(self.sheet, alike.space.factor)]
        subject = text("The mode at " if len(cells) == 1 else "Each of the modes at ", listed(cells))
        if not loss.order:
            return text(subject, " cancels: ", ", and ".join(why))
        fate = f" has multiplicity {space.algebraic} but gives a pole of order {loss.order}: "
        return text(subject, fate, ", and ".join(why))

    def _describe(self) -> None:
        rows = [
            (text(self._entry(i)), text(max(x.numerator.degree(), 0)), text(x.denominator.degree()))
            for i, x in enumerate(self.transfer.entries)
            if x.numerator
        ]
        self.sheet.say("The entries are too long to print. Ask for them with --exact or as JSON.")
        if rows:
            self.sheet.add(Table((text("entry"), text("zeros"), text("poles")), tuple(rows)))

    def _state_entries(self) -> None:
        sheet, entries = self.sheet, self.transfer.entries
        if not (sheet.exact or sheet.field.parameters) and any(map(self._has_long_constant, entries)):
            for index, entry in enumerate(entries):
                sheet.claim(self._entry(index), self._unfactored(entry))
            return
        if sheet.exact or sheet.field.parameters or not has_long_number(entries_of(self.transfer.rows)):
            sheet.claim(self.name, self.name.value)
            return
        factors: list[tuple[Poly, int]] = []
        for index, entry in enumerate(entries):
            sheet.claim(self._entry(index), self._by_names(entry))
            factors += [(p, 1) for p, _ in (*entry.poles, *entry.zeros) if (p, 1) not in factors]
        define_factors(sheet, factors)

    def _has_long_constant(self, entry: TransferEntry) -> bool:
        lower = (c for factor, _ in entry.zeros for c in self.sheet.naming.lower(factor))
        return any(map(is_long_constant, lower))

    def _unfactored(self, entry: TransferEntry) -> Formula:
        """With the numerator multiplied out, since making it monic only lengthens its coefficients."""
        top = self.sheet.field.poly_to_sympy(entry.numerator, self.s)
        return Quotient(top, product_formula(self.sheet, entry.poles)) if entry.poles else top

    def _by_names(self, entry: TransferEntry) -> Formula:
        top = times(self.sheet.field.to_sympy(entry.gain), product_formula(self.sheet, entry.zeros))
        return Quotient(top, product_formula(self.sheet, entry.poles)) if entry.poles else top

    def _state_zeros(self) -> None:
        entries = self.transfer.entries
        found = [(i, entry) for i, entry in enumerate(entries) if entry.zeros]
        for index, entry in found:
            where = "" if self.is_scalar else text(" of ", self._entry(index))
            self.sheet.say("Zeros", where, ": ", self._roots(entry.zeros), ".")
        if not found and (self.sheet.ask or any(entry.numerator for entry in entries)):
            self.sheet.say("There are no zeros." if self.is_scalar else "No entry has a zero.")

    def _roots(self, factors: Factored) -> Text:
        """Roots that are numbers with no short form stand as their decimals alone."""
        sheet, phrases = self.sheet, list[Phrase]()
        for factor, exponent in factors:
            is_long = factor.degree() == 2 and any(
                c.has(Constant) or is_long_constant(c) for c in sheet.naming.lower(factor)
            )
            is_rounded = (is_long or sheet.naming.is_named(factor)) and not (
                sheet.exact or sheet.field.parameters
            )
            for pole in (Naming(sheet.field) if is_rounded else sheet.naming).poles(factor):
                exact = () if is_rounded else (eigenvalue_formula(pole),)
                value = claim(Name(self.s.name, pole.value), *exact, *approximately(pole.value))
                order = f" (order {exponent})" if exponent > 1 else ""
                phrases.append(text(value, " and its conjugate" if pole.pair else "", order))
        return listed(phrases, ", ")
