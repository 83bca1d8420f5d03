"""The derivation of the Jordan form, and its answer."""

from __future__ import annotations

from symmodes.jobs.jordan.solution import JordanForm
from symmodes.jobs.working.chain_table import TABLE_ROWS, derive_indices
from symmodes.jobs.working.eigenvalues import derive_eigenvalues, derive_minimal, matrix_name
from symmodes.jobs.working.modal_matrix import (
    derive_basis,
    is_identity,
    is_read_off,
    jordan_links,
    modal_names,
    read_off_basis,
)
from symmodes.jobs.working.shapes import jordan_blocks
from symmodes.jobs.working.spectral_parts import (
    MULTIPLICITIES,
    NEED_RANKS,
    derive_structure,
    state_asked_parts,
    state_table,
)
from symmodes.spectral.basis import Basis
from symmodes.trace.formulas import Identity
from symmodes.trace.recorder import claim, counted, letter, text, times
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Text


def derive_jordan(sheet: Sheet, solution: JordanForm) -> None:
    spectrum = solution.spectrum
    if spectrum.order > LARGE:
        derive_eigenvalues(sheet, spectrum)
        derive_indices(sheet, spectrum)
    elif not sheet.wants("V", "V_inverse"):
        derive_structure(sheet, solution, needs_ranks=sheet.is_asked("J", *NEED_RANKS))
        if sheet.is_asked("J"):
            _from_lengths(sheet, solution.basis_on(sheet))
    elif is_read_off(basis := solution.basis_on(sheet)):
        derive_eigenvalues(sheet, spectrum)
        if sheet.is_asked("geometric", "index", "minimal", *TABLE_ROWS):
            derive_indices(sheet, spectrum)
        read_off_basis(sheet, basis)
    else:
        derive_basis(sheet, basis, with_inverse=sheet.wants("V_inverse"))
    if sheet.is_asked("minimal"):
        derive_minimal(sheet, spectrum)


def _from_lengths(sheet: Sheet, basis: Basis) -> None:
    with sheet.step("The Jordan form"):
        sheet.say("Each chain gives one block, whose order is the chain's length.")
        if any(block.real for block in basis.blocks):
            sheet.say("A chain and its conjugate give one real block of twice that order.")
        sheet.claim(modal_names(basis).J, *jordan_links(basis, sheet))


def _verdict(solution: JordanForm) -> Text:
    name, spectrum = letter("A"), solution.spectrum
    count = sum(space.degree * space.geometric for space in spectrum.spaces)
    if count < spectrum.order:
        return text(
            name, f" has only {counted(count, 'independent eigenvector')}, so it is not diagonalisable."
        )
    has_pairs = any(pole.pair for space in spectrum.spaces for pole in solution.naming.poles(space.factor))
    return text(name, " is diagonalisable", " over the complex numbers." if has_pairs else ".")


def state_jordan(sheet: Sheet, solution: JordanForm) -> None:
    if sheet.wants("J") and solution.spectrum.order > 1:
        sheet.say(_verdict(solution))
    if sheet.wants("J", "V", "V_inverse"):
        if solution.spectrum.order > LARGE and not sheet.exact:
            _state_summary(sheet, solution)
        else:
            _state_matrices(sheet, solution)
    if sheet.is_asked("eigenvectors"):
        solution.require_entries()
    state_asked_parts(sheet, solution)


def _state_matrices(sheet: Sheet, solution: JordanForm) -> None:
    solution.require_entries()
    basis = solution.basis_on(sheet)
    modal, claims = modal_names(basis), []
    if sheet.wants("J"):
        claims.append(claim(modal.J, *jordan_links(basis, sheet)))
    if sheet.wants("V"):
        claims.append(claim(modal.V, *sheet.numbers(basis.V, ())))
    if sheet.is_asked("V_inverse"):
        claims.append(claim(modal.inverse, *sheet.numbers(basis.inverse)))
    if sheet.wants("J") and sheet.wants("V"):
        identity = claim(times(matrix_name(solution.spectrum), modal.V), times(modal.V, modal.J))
        sheet.say(identity, ", with")
    sheet.together(claims)


def _state_summary(sheet: Sheet, solution: JordanForm) -> None:
    sheet.say("The Jordan form has one block for each chain, of the chain's length.")
    state_table(sheet, solution, (*MULTIPLICITIES, "lengths"))
    if jordan_blocks(solution.spectrum.matrix) and is_identity(basis := solution.basis_on(sheet)):
        modal, matrix = modal_names(basis), matrix_name(solution.spectrum)
        unit = claim(modal.V, Identity(solution.spectrum.order))
        sheet.say(matrix, " has this form already: ", claim(modal.J, matrix), " and ", unit, ".")
    else:
        sheet.say("The matrices are too large to print. Ask for them with --exact or as JSON.")
