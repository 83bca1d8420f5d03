"""The derivation of a transfer matrix."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.algebra.linear.polynomials import merged
from symmodes.jobs.transfer.answer import TransferStatement
from symmodes.jobs.transfer.entries import TransferEntry
from symmodes.jobs.transfer.equation_steps import derive_equations, derive_initial_values, derive_transform
from symmodes.jobs.transfer.matrix import Loss
from symmodes.jobs.transfer.transmission_steps import derive_transmission_zeros
from symmodes.jobs.working.eigenvalues import (
    define_factors,
    derive_determinant,
    derive_eigenvalues,
    pencil,
    pencil_rows,
    product_formula,
)
from symmodes.jobs.working.resolvent import derive_resolvent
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
from symmodes.trace.glossary import has_long_number
from symmodes.trace.recorder import grid, plus, times
from symmodes.trace.sheet import LARGE

_MAX_WRITTEN_ORDER = 6


class TransferWriter(TransferStatement):
    def _around(self, middle: Formula) -> Formula:
        """C·middle·B, without a C that was not given."""
        names = self.transfer.names
        return times(*([names["C"]] if "C" in self.transfer.given.rows else []), middle, names["B"])

    def _plus_direct(self, term: Formula, *factor: Formula) -> Formula:
        return plus(term, times(*factor, self.transfer.names["D"])) if self.transfer.D else term

    def derive(self) -> None:
        sheet, transfer = self.sheet, self.transfer
        if self.source:
            self._derive_directly()
        elif sheet.ask != ("initial_values",):
            self._derive_matrix()
        if not sheet.ask and not self.source:
            with sheet.step("Modes that cancel"):
                self._explain_losses()
        if self.shows_transmission_zeros and not self.is_scalar:
            derive_transmission_zeros(sheet, transfer)
        if sheet.wants("dc_gain") and transfer.dc_gain is not None and self.spectrum.order <= LARGE:
            self._derive_gain(transfer.dc_gain)
        if self.shows_equation:
            derive_equations(sheet, transfer)
        if transfer.has("initial_values"):
            derive_initial_values(sheet, transfer)

    def _derive_directly(self) -> None:
        sheet, transfer = self.sheet, self.transfer
        if self.source == "equation":
            derive_transform(sheet, transfer)
        with sheet.step("Factor, and cancel"):
            if self.is_summary:
                sheet.say("Divide each numerator and its denominator by the factors that they share.")
                return
            for index, entry in enumerate(transfer.entries):
                name = self._entry(index)
                value = name.value if sheet.field.parameters else self._by_names(entry)
                sheet.claim(name, *self._cancelling(entry), value)
            define_factors(
                sheet, merged(x for entry in transfer.entries for x in (*entry.poles, *entry.zeros))
            )
            if sheet.wants("poles", "zeros"):
                sheet.say("The poles are the roots of the denominator, and the zeros those of the numerator.")

    def _cancelling(self, entry: TransferEntry) -> list[Formula]:
        """The fraction as it was stated, in factors, if some of them cancel."""
        if not (self.is_scalar and entry.common and entry.numerator):
            return []
        above, below = (
            product_formula(self.sheet, merged([*entry.common, *x])) for x in (entry.zeros, entry.poles)
        )
        return [Quotient(times(self.sheet.field.to_sympy(entry.gain), above), below)]

    def _derive_matrix(self) -> None:
        if self.sheet.wants("poles"):
            derive_eigenvalues(self.sheet, self.spectrum)
        else:
            with self.sheet.step("Characteristic polynomial"):
                derive_determinant(self.sheet, self.spectrum)
        if self.spectrum.order > LARGE:
            self._summarise()
        else:
            self._multiply()

    def _explain_losses(self) -> None:
        if self.spectrum.order > LARGE:
            self._state_losses()
            return
        for loss in self.transfer.losses:
            self._explain(loss)

    def _derive_gain(self, gain: Rows) -> None:
        sheet, point = self.sheet, sp.Integer(self.transfer.rest_point)
        wave = Power(self.s, sheet.time) if sheet.discrete else Exponential(times(self.s, sheet.time))
        with sheet.step("DC gain"):
            sheet.say("A constant input is ", wave, " with ", self._rest(), ".")
            value = Name("G", Substituted(self.name, self.s, point), point)
            sheet.claim(value, *self._gain_working(), *sheet.numbers(gain))

    def _summarise(self) -> None:
        with self.sheet.step("Numerators"):
            formula = self._plus_direct(self._around(Power(pencil(self.spectrum, self.s), -1)))
            self.sheet.say(
                "Horner's rule gives ", formula, " over the minimal polynomial. "
                "Each entry is then divided by the factors that its numerator shares with it.",
            )  # fmt: skip

    def _multiply(self) -> None:
        sheet = self.sheet
        if self.spectrum.order > _MAX_WRITTEN_ORDER and not sheet.exact:
            self._by_horner()
        else:
            self._by_adjugate()
        self._cancel()

    def _by_horner(self) -> None:
        """Past the order at which the adjugate is worth printing."""
        sheet, ratio = self.sheet, self.transfer.transfer_ratio
        numerator = Name("N", grid(rows := polynomial_rows(ratio.numerator, self.s)), self.s)
        formula = self._plus_direct(self._around(Power(pencil(self.spectrum, self.s), -1)))
        with sheet.step("Numerators"):
            sheet.say("Horner's rule gives the numerators over the minimal polynomial, with no adjugate.")
            sheet.claim(self.name, formula, Quotient(numerator, product_formula(sheet, ratio.factors)))
            if not has_long_number(entries_of(rows)):
                sheet.claim(numerator, numerator.value)

    def _by_adjugate(self) -> None:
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

    def _cancel(self) -> None:
        sheet, transfer = self.sheet, self.transfer
        below = product_formula(sheet, transfer.transfer_ratio.factors)
        with sheet.step("Lowest terms"):
            shared = [(i, x) for i, x in enumerate(transfer.entries) if x.common and x.numerator]
            if shared:
                sheet.say("Cancel the factors that a numerator shares with the denominator.")
            elif any(entry.numerator for entry in transfer.entries):
                subject = "The numerator has no" if self.is_scalar else "No numerator has a"
                sheet.say(f"{subject} factor in common with the denominator, so nothing more cancels.")
            for index, entry in shared:
                gain = sheet.field.to_sympy(entry.gain)
                whole = times(gain, product_formula(sheet, merged([*entry.common, *entry.zeros])))
                sheet.claim(self._entry(index), Quotient(whole, below), self._entry(index).value)

    def _explain(self, loss: Loss) -> None:
        sheet, space, order = self.sheet, loss.space, self.spectrum.order
        sheet.say(self._fate([loss]), ".")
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

    def _gain_working(self) -> list[Formula]:
        """A transfer function's numerator over its denominator at rest, where that still cancels."""
        field, entry = self.sheet.field, self.transfer.entries[0]
        point = field(self.transfer.rest_point)
        top, bottom = (field.to_sympy(poly(point)) for poly in (entry.numerator, entry.denominator))
        is_plain = top.is_Integer and bottom.is_Integer and bottom != 1 and (top / bottom).q != bottom
        return [Quotient(top, bottom)] if self.is_scalar and is_plain else []
