"""e^{At} = ℒ⁻¹{(sI − A)⁻¹} and A^k = 𝒵⁻¹{z(zI − A)⁻¹}."""

from __future__ import annotations

from functools import cached_property

from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.modal.modal_sums import ModalSum, Ratio, exponent_in
from symmodes.jobs.transition.method import Method
from symmodes.jobs.working.eigenvalues import (
    characteristic_name,
    derive_eigenvalues,
    pencil,
    poles_of,
    product_formula,
    state_polar,
)
from symmodes.jobs.working.partial_fractions import Fractions
from symmodes.spectral.spectrum import Spectrum
from symmodes.trace.defined import Inverted
from symmodes.trace.display import factored, polynomial_rows, rounded
from symmodes.trace.formulas import Apply, Formula, Grid, Name, Power, Quotient
from symmodes.trace.glossary import has_long_number
from symmodes.trace.recorder import claim, grid, plus, times
from symmodes.trace.sheet import Sheet


def in_lowest_terms(ratio: Ratio) -> Ratio:
    """The same matrix, without the factors that all its entries share with the denominator."""
    field, first = ratio.field, ratio.numerator[0]
    entries = [field.poly(entry) for entry in zip(*(matrix.entries for matrix in ratio.numerator))]
    factors = []
    for factor, exponent in ratio.factors:
        while exponent and not any(entry % factor for entry in entries):
            entries, exponent = [entry // factor for entry in entries], exponent - 1
        factors += [(factor, exponent)] if exponent else []
    powers = range(max(0, *(entry.degree() for entry in entries)) + 1)
    columns = (field.matrix([[entry[power] for entry in entries]]) for power in powers)
    return Ratio(tuple(column.reshaped(first.height, first.width) for column in columns), factors)


def derive_resolvent(sheet: Sheet, spectrum: Spectrum) -> Ratio:
    """One step: adjugate over determinant, in lowest terms. The sheet's variable must be its frequency."""
    s, name = sheet.frequency, pencil(spectrum, sheet.frequency)
    whole = spectrum.resolvent(factors=spectrum.factors)
    ratio = in_lowest_terms(whole)
    rows = polynomial_rows(ratio.numerator, s)
    top, adjugate = Name("Q", grid(rows), s), Apply("adj", name)
    if spectrum.order == 1:
        with sheet.step("The resolvent"):
            sheet.claim(Power(name, -1), Quotient(top.value, product_formula(sheet, ratio.factors)))
            sheet.say("Its numerator is ", claim(top, top.value), ".")
        return ratio
    with sheet.step("Adjugate over determinant"):
        sheet.claim(
            Power(name, -1),
            Quotient(adjugate, characteristic_name(sheet, spectrum)),
            Quotient(top, product_formula(sheet, ratio.factors)),
        )
        common = [
            (p, e - exponent_in(ratio.factors, p))
            for p, e in whole.factors
            if e > exponent_in(ratio.factors, p)
        ]
        if common:
            shared = factored(sheet.field, common, s)
            sheet.say(
                "Every cofactor has the factor ", shared, ", which cancels and leaves the minimal polynomial."
            )
            origin: Formula = Quotient(adjugate, shared)
        else:
            origin = adjugate
        if sheet.exact or not has_long_number(entries_of(rows)) or sheet.field.parameters:
            sheet.claim(top, origin, top.value)
        else:
            terms = [times(s**e, Grid(rounded(x.to_rows()))) for e, x in enumerate(ratio.numerator) if x]
            sheet.claim(top, origin, "≈", plus(*terms[::-1]))
    return ratio


class ByLaplace(Method):
    @cached_property
    def result(self) -> ModalSum:
        return in_lowest_terms(self.spectrum.resolvent(factors=self.spectrum.factors)).modes(self.time)

    def record(self, sheet: Sheet, goal: Formula) -> None:
        sheet.use_frequency()
        spectrum, s = self.spectrum, sheet.frequency
        resolvent = Power(pencil(spectrum, s), -1)
        derive_eigenvalues(sheet, spectrum)
        fractions = Fractions(sheet, derive_resolvent(sheet, spectrum), self.result)
        with sheet.step("Partial fractions"):
            sheet.claim(resolvent, fractions.expansion())
            fractions.record_coefficients()
        with sheet.step("Inverse transform"):
            if sheet.discrete:
                state_polar(sheet, (pole for _, pole in poles_of(sheet, spectrum)))
            sheet.say(
                *(["Multiply by ", s, ", and use the table:"] if sheet.discrete else ["From the table:"])
            )
            sheet.together(fractions.table())
            transform = times(s, resolvent) if sheet.discrete else resolvent
            sheet.claim(goal, Inverted(transform, fractions.inverse(), self.time, s), fractions.inverse())
