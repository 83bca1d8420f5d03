"""The step to (sI − A)⁻¹, as adjugate over determinant."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.algebra.modal.modal_sums import Ratio, exponent_in
from symmodes.jobs.working.eigenvalues import (
    MAX_SHOWN_ORDER,
    characteristic_name,
    pencil,
    pencil_rows,
    product_formula,
)
from symmodes.jobs.working.shapes import is_diagonal
from symmodes.spectral.spectrum import Spectrum
from symmodes.trace.display import factored, polynomial_rows, rounded
from symmodes.trace.formulas import Apply, Diagonal, Formula, Grid, Name, Power, Quotient
from symmodes.trace.glossary import has_long_number
from symmodes.trace.recorder import claim, grid, plus, times
from symmodes.trace.sheet import Links, Sheet

_ORDER_WITH_COFACTORS = 3


def in_lowest_terms(ratio: Ratio) -> Ratio:
    """The same matrix, without the factors that all its entries share with the denominator."""
    field, first = ratio.field, ratio.numerator[0]
    entries = [field.poly(entry) for entry in zip(*(matrix.entries for matrix in ratio.numerator))]
    factors = []
    for factor, exponent in ratio.factors:
        while exponent and not any(entry % factor for entry in entries):
            entries, exponent = [entry // factor for entry in entries], exponent - 1
        if exponent:
            factors.append((factor, exponent))
    powers = range(max(0, *(entry.degree() for entry in entries)) + 1)
    columns = (field.matrix([[entry[power] for entry in entries]]) for power in powers)
    return Ratio(tuple(column.reshaped(first.height, first.width) for column in columns), factors)


def numerator_links(sheet: Sheet, ratio: Ratio) -> Links:
    """A matrix of polynomials for the end of a claim; after ≈ and in decimals where its numbers are long."""
    s = sheet.frequency
    rows = polynomial_rows(ratio.numerator, s)
    if sheet.exact or sheet.field.parameters or not has_long_number(entries_of(rows)):
        return (grid(rows),)
    terms = [times(s**e, grid(rounded(x.to_rows()))) for e, x in enumerate(ratio.numerator) if x]
    return "≈", plus(*reversed(terms))


def derive_resolvent(sheet: Sheet, spectrum: Spectrum, with_cofactors: bool = False) -> Ratio:
    """One step: adjugate over determinant, in lowest terms. The sheet's variable must be its frequency."""
    s, name = sheet.frequency, pencil(spectrum, sheet.frequency)
    whole = spectrum.resolvent(factors=spectrum.factors)
    ratio = in_lowest_terms(whole)
    top, adjugate = Name("Q", grid(polynomial_rows(ratio.numerator, s)), s), Apply("adj", name)
    denominator = product_formula(sheet, ratio.factors)
    if spectrum.order == 1:
        with sheet.step("The resolvent"):
            sheet.claim(Power(name, -1), Quotient(top, denominator), Quotient(top.value, denominator))
        return ratio
    if is_diagonal(spectrum.matrix) and not with_cofactors and spectrum.order <= MAX_SHOWN_ORDER:
        with sheet.step("The resolvent"):
            shifts = [s - row[i] for i, row in enumerate(spectrum.matrix.to_rows())]
            sheet.say(name, " is diagonal, so it is inverted entry by entry, and put over one denominator:")
            entries = Diagonal(tuple(Quotient(sp.S.One, shift) for shift in shifts))
            sheet.claim(Power(name, -1), entries, Quotient(top, denominator))
            sheet.claim(top, *numerator_links(sheet, ratio))
        return ratio
    with sheet.step("Adjugate over determinant"):
        derive_adjugate(sheet, spectrum, whole, with_cofactors)
        origin: Formula = adjugate
        excess = [(factor, count - exponent_in(ratio.factors, factor)) for factor, count in whole.factors]
        if common := [(factor, count) for factor, count in excess if count]:
            shared = factored(sheet.field, common, s)
            sheet.claim(adjugate, *numerator_links(sheet, whole))
            sheet.say("Every entry has the factor ", shared, ", which cancels with the determinant.")
            origin = Quotient(adjugate, shared)
        sheet.claim(top, origin, *numerator_links(sheet, ratio))
        sheet.claim(
            Power(name, -1),
            Quotient(adjugate, characteristic_name(sheet, spectrum)),
            Quotient(top, denominator),
        )
    return ratio


def derive_adjugate(sheet: Sheet, spectrum: Spectrum, adjugate: Ratio, with_cofactors: bool) -> None:
    """How the adjugate is found, inside a step. The caller states it."""
    name, rows = pencil(spectrum, sheet.frequency), pencil_rows(spectrum, sheet.frequency)
    # The determinant of a triangular matrix was read off, so sI − A has not been written out yet.
    if spectrum.matrix.is_triangular() and spectrum.order <= MAX_SHOWN_ORDER and not sheet.is_heavy(rows):
        sheet.claim(name, Grid(rows))
    if spectrum.order == 2:
        sheet.explain("For the adjugate of ", name, ", swap its diagonal entries and negate the other two.")
        return
    sheet.explain("The adjugate of ", name, " is the transpose of its matrix of cofactors.")
    if with_cofactors and spectrum.order == _ORDER_WITH_COFACTORS and not sheet.is_heavy(rows):
        _cofactors(sheet, rows, polynomial_rows(adjugate.numerator, sheet.frequency))


def _cofactors(sheet: Sheet, rows: Rows, adjugate: Rows) -> None:
    with sheet.step("The cofactors"):
        for i in range(len(rows)):
            claims = []
            for j in range(len(rows)):
                minor = tuple(row[:j] + row[j + 1 :] for place, row in enumerate(rows) if place != i)
                signed = times((-1) ** (i + j), Apply("det", Grid(minor)))
                claims.append(claim(Name(f"Delta_{i + 1}{j + 1}", signed), signed, adjugate[j][i]))
            sheet.together(claims)
