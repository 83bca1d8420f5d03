"""The derivations of the polynomials, and their answers."""

from __future__ import annotations

from symmodes.jobs.poly.solution import Characteristic, Minimal, Polynomials
from symmodes.jobs.poly.time_constants import derive_time_constants, state_time_constants
from symmodes.jobs.working import eigenvalues as steps
from symmodes.jobs.working.chain_table import TABLE_ROWS, derive_indices
from symmodes.jobs.working.resolvent import derive_resolvent
from symmodes.jobs.working.spectral_parts import (
    MULTIPLICITIES,
    NEED_RANKS,
    derive_structure,
    state_asked_parts,
    state_polynomials,
    state_table,
)
from symmodes.trace.formulas import Power
from symmodes.trace.recorder import claim, letter
from symmodes.trace.sheet import LARGE, Sheet


def derive_characteristic(sheet: Sheet, solution: Characteristic) -> None:
    derive_structure(sheet, solution, needs_ranks=False)


def state_characteristic(sheet: Sheet, solution: Characteristic) -> None:
    if sheet.ask:
        state_asked_parts(sheet, solution)
    else:
        state_polynomials(sheet, solution, characteristic=True, minimal=False)


def derive_minimal(sheet: Sheet, solution: Minimal) -> None:
    """The minimal polynomial, or whichever parts were asked for."""
    needs_ranks = sheet.wants(*NEED_RANKS)
    is_by_resolvent = solution.given.options.get("method") == "resolvent" and needs_ranks
    if is_by_resolvent and solution.spectrum.order <= LARGE:
        _by_resolvent(sheet, solution)
        return
    derive_structure(sheet, solution, needs_ranks)
    if sheet.wants("minimal"):
        steps.derive_minimal(sheet, solution.spectrum)
        _note_meeting(sheet, solution)


def _note_meeting(sheet: Sheet, solution: Minimal) -> None:
    """The minimal polynomial alone is not split into cases where eigenvalues meet and it keeps its form."""
    if not sheet.field.parameters or (isinstance(solution, Polynomials) and not solution.given.ask):
        return
    if solution.given.setting.facts.vanishing_factors(solution.spectrum.separation_divisors()):
        with sheet.step("Where eigenvalues meet"):
            sheet.say(
                "The steps above take the eigenvalues to be distinct. Throughout this case the powers of ",
                letter("A"), " below that degree are independent, so the result also holds where they meet.",
            )  # fmt: skip


def state_minimal(sheet: Sheet, solution: Minimal) -> None:
    if sheet.ask:
        state_asked_parts(sheet, solution)
    else:
        state_polynomials(sheet, solution, characteristic=False, minimal=True)


def _by_resolvent(sheet: Sheet, solution: Minimal) -> None:
    spectrum = solution.spectrum
    sheet.use_frequency()
    derive_structure(sheet, solution, needs_ranks=False)
    ratio = derive_resolvent(sheet, spectrum, with_cofactors=True)
    needs_counts = isinstance(solution, Polynomials) and sheet.wants("geometric", "index", *TABLE_ROWS)
    is_open = sheet.is_asked(*TABLE_ROWS) or any(1 < x.index < x.algebraic for x in spectrum.spaces)
    with sheet.step("Minimal polynomial"):
        resolvent = Power(steps.pencil(spectrum, sheet.frequency), -1)
        sheet.say(
            "No further factor cancels from every entry, so the least common denominator of ",
            resolvent,
            " is",
        )
        sheet.claim(steps.minimal_name(sheet, spectrum), *steps.polynomial_links(sheet, ratio.factors))
        if needs_counts:
            sheet.say("Its exponents are the indices ", steps.PI, ".")
        if needs_counts and not is_open and any(space.algebraic > 1 for space in spectrum.spaces):
            sheet.say(
                "Index 1 means chains of length 1, so ", claim(steps.MU, steps.NU, given=True), "; index ",
                steps.NU, " means a single chain, so ", claim(steps.MU, 1, given=True), ".",
            )  # fmt: skip
    if needs_counts and is_open:
        derive_indices(sheet, spectrum)


def derive_polynomials(sheet: Sheet, solution: Polynomials) -> None:
    derive_minimal(sheet, solution)
    if solution.has_time_constants:
        derive_time_constants(sheet, solution.spectrum)


def state_both(sheet: Sheet, solution: Polynomials) -> None:
    if sheet.ask:
        state_asked_parts(sheet, solution)
    else:
        state_polynomials(sheet, solution, characteristic=True, minimal=True)
        state_table(sheet, solution, (*MULTIPLICITIES, "lengths"))
    if solution.has_time_constants:
        state_time_constants(sheet, solution.spectrum)
