"""The derivation and the answer of the job stability."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.linear.fields import Field
from symmodes.algebra.linear.polynomials import Poly, monic
from symmodes.errors import InputError
from symmodes.jobs.deciding.wording import (
    MAX_TABLE_ROWS,
    eigenvalues_in_words,
    inside_of,
    placed_poles,
    roots_in_words,
    state_gaps,
    state_rounded,
    verdict_in_words,
    where_cell,
)
from symmodes.jobs.stability.range_steps import blame, derive_polynomial, derive_ranges, state_ranges
from symmodes.jobs.stability.solution import Stability
from symmodes.jobs.stability.tables import derive_test
from symmodes.jobs.working.eigenvalues import characteristic_name, pencil
from symmodes.spectral.stability.margins import is_constant
from symmodes.trace.formulas import Name, Power
from symmodes.trace.recorder import grid, plus, text, times
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Table

_MAX_SHOWN_ORDER = 6
_MAX_SHOWN_ENTRIES = 9
_FREE_PARTS = ("asymptotic", "marginal", "bounded", "stability")


def derive_stability(sheet: Sheet, solution: Stability) -> None:
    ranges = solution.ranges
    if sheet.is_asked("characteristic") and (ranges.origin or not sheet.wants(*_FREE_PARTS)):
        derive_polynomial(sheet, ranges)
    if sheet.wants(*_FREE_PARTS):
        derive_ranges(sheet, ranges, with_boundary=sheet.wants(*_FREE_PARTS[1:]))
    if sheet.wants("bibo") and solution.has_input:
        with sheet.step("BIBO stability"):
            if ranges.asymptotic.is_always and sheet.wants(*_FREE_PARTS):
                sheet.say("Every pole is an eigenvalue, so an asymptotically stable system is BIBO stable.")
            else:
                _derive_bibo(sheet, solution)


def _fraction(field: Field, top: Poly, bottom: Poly, variable: sp.Symbol) -> sp.Expr:
    """In lowest terms, and factored."""
    if not top:
        return sp.S.Zero
    common = bottom.gcd(top)
    gain, powers = top[top.degree()], []
    for poly, side in ((monic(top) // common, 1), (bottom // common, -1)):
        for factor, exponent in field.factor(poly) if poly.degree() else []:
            content = field.content(factor.coeffs())  # so that a factor is 2s + 1, and not s + 1/2
            gain *= content ** (exponent * side)
            powers.append(field.poly_to_sympy(factor / content, variable) ** (exponent * side))
    return sp.Mul(field.to_sympy(gain), *powers)


def _derive_transfer(sheet: Sheet, solution: Stability) -> None:
    names, variable, width = solution.names, sheet.frequency, solution.B.width
    bottom = solution.spectrum.characteristic
    entries = [_fraction(sheet.field, top, bottom, variable) for top in solution.numerators]
    value = grid(tuple(tuple(entries[i : i + width]) for i in range(0, len(entries), width)))
    output = [names["C"]] if solution.has_output else []
    product = times(*output, Power(pencil(solution.spectrum, variable), -1), names["B"])
    sheet.claim(Name("G", value, variable), plus(product, names["D"]) if solution.D else product, value)


def _derive_bibo(sheet: Sheet, solution: Stability) -> None:
    field, spectrum = sheet.field, solution.spectrum
    noun = "function" if len(solution.D.entries) == 1 else "matrix"
    sheet.say(
        f"It holds when every pole of the transfer {noun} lies {inside_of(sheet.discrete)}. "
        "An eigenvalue that cancels is no pole."
    )
    if spectrum.order <= _MAX_SHOWN_ORDER and len(solution.D.entries) <= _MAX_SHOWN_ENTRIES:
        _derive_transfer(sheet, solution)
    if spectrum.order <= (_MAX_SHOWN_ORDER if field.parameters else LARGE):
        _derive_poles(sheet, solution)
    else:
        sheet.say("Each factor that may be unstable is divided exactly into the numerators.")
    if field.parameters:
        _derive_cancellations(sheet, solution)
    sheet.say(verdict_in_words(solution.bibo, "BIBO stable", "So the system"))
    if solution.bibo.boolean != solution.ranges.asymptotic.boolean or not sheet.wants(*_FREE_PARTS):
        state_rounded(sheet, solution.bibo)


def _derive_poles(sheet: Sheet, solution: Stability) -> None:
    """What cancels at all values of the parameters, and the test of the poles that are left."""
    field, spectrum = sheet.field, solution.spectrum
    cancelled = spectrum.characteristic
    for top in solution.numerators:
        cancelled = cancelled.gcd(top)
    if cancelled.degree():
        verb = " cancels." if cancelled.degree() == 1 else " cancel."
        sheet.say("Of the eigenvalues, ", roots_in_words(sheet, field, cancelled), verb)
    poles = spectrum.characteristic // cancelled
    factors = field.factor(poles) if poles.degree() else []
    if not field.parameters and solution.bibo.is_never:
        blamed = [(space, pole) for space, pole, side in placed_poles(sheet, spectrum, factors) if side >= 0]
        sheet.say("The ", eigenvalues_in_words(blamed, ("is a pole", "are poles")), ", and not stable.")
    if field.is_real and not sheet.wants(*_FREE_PARTS):
        for factor, _ in factors:
            if not is_constant(field, factor):
                derive_test(sheet, field, factor)


def _derive_cancellations(sheet: Sheet, solution: Stability) -> None:
    """The special values at which more cancels, where that leaves only stable poles."""
    if (
        not sheet.field.is_real
        or not solution.B
        or solution.bibo.boolean == solution.ranges.asymptotic.boolean
    ):
        return
    (_, general), *special = solution.pole_strata.results
    rows = []
    for stratum, poles in special:
        is_more = poles.cancelled.degree() > general.cancelled.degree()
        if is_more and not poles.region.is_never:
            rows.append((where_cell(poles.region), roots_in_words(sheet, stratum.field, poles.cancelled)))
    if 0 < len(rows) <= MAX_TABLE_ROWS:
        sheet.say("At special values more cancels, and the poles that are left are stable:")
        sheet.add(Table((text("where"), text("eigenvalues that cancel")), tuple(rows)))
    elif rows:
        sheet.say("At special values of the parameters more cancels.")


def state_stability(sheet: Sheet, solution: Stability) -> None:
    ranges = solution.ranges
    if sheet.is_asked("bibo") and not solution.has_input:
        raise InputError("BIBO stability needs an input, and the system has none. Give B too.")
    if sheet.is_asked("characteristic"):
        name = characteristic_name(sheet, solution.spectrum)
        sheet.claim(name, name.value)
    if sheet.wants("stability"):
        state_ranges(sheet, ranges)
        is_few = not sheet.field.parameters and solution.spectrum.order <= LARGE
        if is_few and not ranges.asymptotic.is_always:
            sheet.say(blame(sheet, ranges))
    else:
        for part, adjective in (("asymptotic", "asymptotically stable"), ("marginal", "marginally stable")):
            if sheet.is_asked(part):
                sheet.say(verdict_in_words(solution.decisions()[part], adjective))
    if sheet.is_asked("bounded") and ranges.bounded.is_never:
        sheet.say("Not every free motion is bounded.")
    elif sheet.is_asked("bounded"):
        sheet.say(verdict_in_words(ranges.bounded, "bounded", "Every free motion"))
    if sheet.wants("bibo") and solution.has_input:
        sheet.say(verdict_in_words(solution.bibo, "BIBO stable"))
    state_gaps(sheet, solution.not_covered)
