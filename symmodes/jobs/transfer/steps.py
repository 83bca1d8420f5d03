"""The derivation and the answer of a transfer matrix."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy as sp

from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.linear.polynomials import Factored, Poly, merged
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.tower.constants import Constant
from symmodes.jobs.transition.by_laplace import derive_resolvent
from symmodes.jobs.working.eigenvalues import (
    define_factors,
    derive_eigenvalues,
    eigenvalue_cell,
    eigenvalue_formula,
    pencil,
    pencil_rows,
    product_formula,
)
from symmodes.trace.display import polynomial_rows
from symmodes.trace.formulas import (
    Apply,
    Blocks,
    Exponential,
    Formula,
    Grid,
    Name,
    Power,
    Quotient,
    Substituted,
)
from symmodes.trace.glossary import approximately, has_long_number, is_long_constant
from symmodes.trace.recorder import Phrase, claim, grid, listed, plus, text, times
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Claim, Table, Text

if TYPE_CHECKING:
    from symmodes.jobs.transfer.entries import TransferEntry
    from symmodes.jobs.transfer.solution import Loss, Transfer

_MAX_WRITTEN_ORDER = 6


class TransferWriter:
    def __init__(self, sheet: Sheet, transfer: Transfer) -> None:
        sheet.use_frequency()
        self.sheet, self.transfer, self.s = sheet, transfer, sheet.frequency
        self.spectrum, self.is_scalar = transfer.spectrum, len(transfer.entries) == 1
        self.is_summary = self.spectrum.order > LARGE and not sheet.exact
        self.name = Name("G", grid(transfer.rows), self.s)
        width = transfer.D.width
        self.places = [(i // width + 1, i % width + 1) for i in range(len(transfer.entries))]

    def _entry_name(self, stem: str, index: int, value: Formula, of: sp.Expr | None) -> Name:
        i, j = self.places[index]
        place = "" if self.is_scalar else f"_{i}{j}" if max(self.places[-1]) < 10 else f"_{i},{j}"
        return Name(stem + place, value, of)

    def _entry(self, index: int) -> Name:
        return self._entry_name("G", index, entries_of(self.transfer.rows)[index], self.s)

    def _around(self, middle: Formula) -> Formula:
        """C·middle·B, without a C that was not given."""
        names = self.transfer.names
        return times(*([names["C"]] if "C" in self.transfer.given.rows else []), middle, names["B"])

    def _plus_direct(self, term: Formula, *factor: Formula) -> Formula:
        return plus(term, times(*factor, self.transfer.names["D"])) if self.transfer.D else term

    def derive(self) -> None:
        derive_eigenvalues(self.sheet, self.spectrum)
        if self.spectrum.order > LARGE:
            self._summarise()
        else:
            self._multiply()
        with self.sheet.step("Modes that cancel"):
            for loss in self.transfer.losses:
                self._explain(loss)
        if self.transfer.dc_gain is not None and self.spectrum.order <= LARGE:
            with self.sheet.step("DC gain"):
                point = sp.Integer(self.transfer.rest_point)
                time = self.sheet.time
                wave = Power(self.s, time) if self.sheet.discrete else Exponential(times(self.s, time))
                self.sheet.say("A constant input is ", wave, " with ", self._rest(), ".")
                value = Name("G", Substituted(self.name, self.s, point), point)
                self.sheet.claim(value, *self._gain_working(), *self.sheet.numbers(self.transfer.dc_gain))

    def _summarise(self) -> None:
        with self.sheet.step("Numerators"):
            formula = self._plus_direct(self._around(Power(pencil(self.spectrum, self.s), -1)))
            self.sheet.say(
                "Horner's rule gives ", formula, " over the minimal polynomial. "
                "Each entry is then divided by the factors that its numerator shares with it.",
            )  # fmt: skip

    def _multiply(self) -> None:
        sheet, transfer, s = self.sheet, self.transfer, self.s
        resolvent = derive_resolvent(sheet, self.spectrum)
        top = Name("Q", grid(polynomial_rows(resolvent.numerator, s)), s)
        below, ratio = product_formula(sheet, resolvent.factors), transfer.transfer_ratio
        rows = polynomial_rows(ratio.numerator, s)
        numerator = Name("N", grid(rows), s)
        is_long = has_long_number(entries_of(rows)) and not sheet.exact and not sheet.field.parameters
        with sheet.step("Multiply by the input and output matrices"):
            formula = self._plus_direct(self._around(Power(pencil(self.spectrum, s), -1)))
            sheet.claim(self.name, formula, Quotient(numerator, below))
            product = self._plus_direct(self._around(top), below)
            if is_long:
                sheet.claim(numerator, product)
                return
            driven = polynomial_rows([term @ transfer.B for term in resolvent.numerator], s)
            is_plain = not sheet.has_long_constant(transfer.B) and not any(
                map(self._has_long_constant, transfer.entries)
            )
            has_middle = "C" in transfer.given.rows and self.spectrum.order > 1 and is_plain
            middle = [self._plus_direct(times(transfer.C, grid(driven)), below)] if has_middle else []
            sheet.claim(numerator, product, *middle, numerator.value)
        with sheet.step("Lowest terms"):
            shared = [(i, x) for i, x in enumerate(transfer.entries) if x.common and x.numerator]
            if shared:
                sheet.say("Cancel the factors that a numerator shares with the denominator.")
            elif any(entry.numerator for entry in transfer.entries):
                subject = "The numerator has no" if self.is_scalar else "No numerator has a"
                sheet.say(f"{subject} root in common with the denominator, so nothing more cancels.")
            for index, entry in shared:
                gain = sheet.field.to_sympy(entry.gain)
                whole = times(gain, product_formula(sheet, merged([*entry.common, *entry.zeros])))
                sheet.claim(self._entry(index), Quotient(whole, below), self._entry(index).value)

    def _explain(self, loss: Loss) -> None:
        sheet, space, order = self.sheet, loss.space, self.spectrum.order
        sheet.say(self._loss(loss), ".")
        if order > LARGE:
            return
        is_named = sheet.naming.is_named(space.factor)
        root = sheet.naming.any_root(space.factor) if is_named else sheet.naming.poles(space.factor)[0].value
        shifted, names = pencil(self.spectrum, root), self.transfer.names
        rows = pencil_rows(self.spectrum, root)
        beside = tuple(left + right for left, right in zip(rows, self.transfer.B.to_rows()))
        above = (*rows, *self.transfer.C.to_rows())
        tests = (
            (Blocks(((shifted, names["B"]),)), Grid(beside, (), (order,)), loss.input_rank),
            (Blocks(((shifted,), (names["C"],))), Grid(above, (order,), ()), loss.output_rank),
        )
        for blocks, written, rank in tests:
            is_short = order <= _MAX_WRITTEN_ORDER and not has_long_number(entries_of(written.rows))
            if rank < order:
                middle = [Apply("rank", written)] if is_short else []
                sheet.claim(Apply("rank", blocks), *middle, rank, "<", order)

    def _loss(self, loss: Loss) -> Text:
        space = loss.space
        reasons = [reason for reason in loss.reasons if reason != "short chains"]
        why = [f"it is {' and '.join(reasons)}"] if reasons else []
        if space.index < space.algebraic:
            why.append(f"its longest chain has length {space.index}")
        cells = eigenvalue_cell(self.sheet, space.factor)
        subject = text("The mode at " if len(cells) == 1 else "Each of the modes at ", listed(cells))
        if not loss.order:
            return text(subject, " cancels: ", ", and ".join(why))
        fate = f" has multiplicity {space.algebraic} but gives a pole of order {loss.order}: "
        return text(subject, fate, ", and ".join(why))

    def _rest(self) -> Claim:
        return claim(self.s, self.transfer.rest_point, given=True)

    def _gain_working(self) -> list[Formula]:
        """A transfer function's numerator over its denominator at rest, where that still cancels."""
        field, entry = self.sheet.field, self.transfer.entries[0]
        point = field(self.transfer.rest_point)
        top, bottom = (field.to_sympy(poly(point)) for poly in (entry.numerator, entry.denominator))
        is_plain = top.is_Integer and bottom.is_Integer and bottom != 1 and (top / bottom).q != bottom
        return [Quotient(top, bottom)] if self.is_scalar and is_plain else []

    def answer(self) -> None:
        sheet, transfer = self.sheet, self.transfer
        if self.is_summary:
            self._describe()
        else:
            self._state_entries()
        if transfer.denominator:
            sheet.say("Poles: ", self._roots(transfer.denominator), ".")
        else:
            sheet.say("There are no poles.")
        if not self.is_summary:
            self._state_zeros()
        if transfer.dc_gain is None:
            sheet.say("There is a pole at ", self._rest(), ", so there is no finite DC gain.")
        else:
            gain = Name("G", grid(transfer.dc_gain), sp.Integer(transfer.rest_point))
            sheet.claim(gain, *sheet.numbers(transfer.dc_gain), remark="(the DC gain)")
        for loss in transfer.losses:
            sheet.say(self._loss(loss), ".")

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
        if not found and any(entry.numerator for entry in entries):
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
