"""The derivation of the resolvent, and its answer."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.linear.polynomials import expanded
from symmodes.jobs.resolvent.solution import Resolvent
from symmodes.jobs.working import eigenvalues as steps
from symmodes.jobs.working.resolvent import (
    derive_adjugate,
    derive_resolvent,
    in_lowest_terms,
    numerator_links,
)
from symmodes.jobs.working.shapes import block_ranges, is_diagonal
from symmodes.jobs.working.spectral_parts import state_polynomials
from symmodes.jobs.working.vandermonde import Vandermonde
from symmodes.trace.display import polynomial_rows
from symmodes.trace.formulas import Apply, Choice, Diagonal, Formula, Grid, Name, Power, Quotient
from symmodes.trace.recorder import grid, plus, times
from symmodes.trace.sheet import LARGE, Sheet

_MAX_SHORT_BLOCK = 4


def _pencil(sheet: Sheet, solution: Resolvent) -> Formula:
    return steps.pencil(solution.spectrum, sheet.frequency)


def derive(sheet: Sheet, solution: Resolvent) -> None:
    spectrum, name = solution.spectrum, _pencil(sheet, solution)
    sheet.use_frequency()
    if is_diagonal(spectrum.matrix) and not sheet.is_asked("adjugate", "characteristic"):
        with sheet.step("Entry by entry" if spectrum.order > 1 else "One state"):
            entries = [row[i] for i, row in enumerate(steps.pencil_rows(spectrum, sheet.frequency))]
            sheet.claim(name, Diagonal(tuple(entries)) if spectrum.order > 1 else entries[0])
            if spectrum.order > 1:
                sheet.say("The inverse of a diagonal matrix has the reciprocals on its diagonal.")
        return
    if sheet.wants("value", "characteristic"):
        with sheet.step("The determinant"):
            steps.derive_determinant(sheet, spectrum)
            _define_factors(sheet, solution)
    if spectrum.order > LARGE:
        with sheet.step("The adjugate"):
            if sheet.wants("value", "adjugate"):
                sheet.say("Horner's rule on the coefficients of the determinant gives the adjugate.")
    elif sheet.wants("value"):
        derive_resolvent(sheet, spectrum, with_cofactors=True)
    elif sheet.is_asked("adjugate") and spectrum.order > 1:
        with sheet.step("The adjugate"):
            if not (spectrum.matrix.is_triangular() or sheet.is_asked("characteristic")):
                sheet.claim(name, Grid(steps.pencil_rows(spectrum, sheet.frequency)))
            derive_adjugate(sheet, spectrum, solution.ratio, with_cofactors=True)


def _define_factors(sheet: Sheet, solution: Resolvent) -> None:
    if solution.spectrum.spaces[0].degree < solution.spectrum.order:
        steps.define_factors(sheet, solution.spectrum.factors)


def answer(sheet: Sheet, solution: Resolvent) -> None:
    sheet.use_frequency()
    is_large = solution.spectrum.order > LARGE and not sheet.exact
    has_small_blocks = max(map(len, block_ranges(solution.spectrum.matrix))) <= _MAX_SHORT_BLOCK
    is_short = is_large and (has_small_blocks or _has_short_minimal_polynomial(solution))
    is_withheld = is_large and (sheet.is_asked("adjugate") or (sheet.wants("value") and not is_short))
    if sheet.wants("value") and not is_large:
        _state_value(sheet, solution)
    elif sheet.wants("value") and is_short:
        state = _state_blocks if has_small_blocks else _state_in_powers
        state(sheet, solution)
    if sheet.is_asked("adjugate") and not is_large:
        sheet.claim(Apply("adj", _pencil(sheet, solution)), *numerator_links(sheet, solution.ratio))
    state_polynomials(
        sheet, solution, characteristic=is_withheld or sheet.is_asked("characteristic"), minimal=False
    )
    if is_withheld:
        sheet.say(
            "The resolvent is the adjugate over this determinant. Its entries are too many to print. "
            "Ask for them with --exact or as JSON."
        )


def _has_short_minimal_polynomial(solution: Resolvent) -> bool:
    return sum(factor.degree() * index for factor, index in solution.spectrum.minimal) <= _MAX_SHORT_BLOCK


def _state_blocks(sheet: Sheet, solution: Resolvent) -> None:
    blocks: list[Formula] = []
    for places in block_ranges(solution.spectrum.matrix):
        rows = tuple(row[places.start : places.stop] for row in solution.rows[places.start : places.stop])
        blocks.append(Grid(rows) if len(rows) > 1 else Power(1 / rows[0][0], -1))
    sheet.claim(Power(_pencil(sheet, solution), -1), Diagonal(tuple(blocks)))


def _state_in_powers(sheet: Sheet, solution: Resolvent) -> None:
    """As m(A) = 0, the resolvent is (m(s)I − m(A))(sI − A)⁻¹/m(s), whose numerator is a polynomial in A."""
    field, spectrum = solution.field, solution.spectrum
    coefficients = expanded(field, spectrum.minimal).coeffs()
    terms = [
        times(field.poly_to_sympy(field.poly(coefficients[i + 1 :]), sheet.frequency), power)
        for i, power in enumerate(Vandermonde(spectrum, is_minimal=True).power_names)
    ]
    reciprocal = Quotient(sp.S.One, steps.product_formula(sheet, spectrum.minimal))
    sheet.claim(Power(_pencil(sheet, solution), -1), times(reciprocal, plus(*terms)))
    _define_factors(sheet, solution)


def _state_value(sheet: Sheet, solution: Resolvent) -> None:
    """Entry by entry where most entries cancel and that fits; otherwise over the common denominator."""
    name, s = Power(_pencil(sheet, solution), -1), sheet.frequency
    if is_diagonal(solution.spectrum.matrix):
        sheet.claim(name, grid(solution.rows))
        return
    ratio = in_lowest_terms(solution.ratio)
    top, bottom = numerator_links(sheet, ratio), steps.polynomial_links(sheet, ratio.factors)
    if "≈" in top or "≈" in bottom:
        numerator = Name("Q", Grid(polynomial_rows(ratio.numerator, s)), s)
        denominator = Name("m", solution.expression(ratio.factors), s)
        sheet.claim(name, Quotient(numerator, denominator))
        sheet.claim(numerator, *top)
        sheet.claim(denominator, *bottom)
    else:
        common: Formula = Quotient(top[-1], bottom[-1])
        whole = solution.expression(ratio.factors)
        cancels = [_has_cancelled(entry, whole, s) for entry in entries_of(solution.rows)]
        sheet.claim(
            name, Choice((Grid(solution.rows), common)) if 2 * sum(cancels) > len(cancels) else common
        )
    _define_factors(sheet, solution)


def _has_cancelled(entry: sp.Expr, denominator: sp.Expr, s: sp.Symbol) -> bool:
    below = (1 / factor for factor in sp.Mul.make_args(entry) if factor.is_Pow and factor.exp.is_negative)
    return bool(sp.Mul(*(factor for factor in below if factor.has(s))) != denominator)
