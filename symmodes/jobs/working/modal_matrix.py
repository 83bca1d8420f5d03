"""The steps from the chains to V, V⁻¹ and J."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import chain

import sympy as sp

from symmodes.algebra.expr.symbols import entries_of
from symmodes.jobs.working.chains import derive_chains, vector_names
from symmodes.jobs.working.eigenvalues import derive_eigenvalues, matrix_name
from symmodes.jobs.working.shapes import is_diagonal
from symmodes.spectral.basis import Basis, Block
from symmodes.trace.display import rounded
from symmodes.trace.formulas import Apply, Blocks, Formula, Grid, Identity, Name, Power
from symmodes.trace.glossary import has_long_number, is_long_constant
from symmodes.trace.recorder import claim, column, letter, minus, plus, text, times
from symmodes.trace.sheet import LARGE, Links, Sheet
from symmodes.trace.steps import Claim


@dataclass(frozen=True)
class Modal:
    """The names of a basis on a sheet, for later steps to use.

    Where roots are named, `inverse` can stand only in a claim marked ≈.
    """

    V: Name
    inverse: Formula
    J: Name


def modal_names(basis: Basis) -> Modal:
    name = Name("V", Grid(basis.V))
    return Modal(name, Power(name, -1), Name("J", Grid(basis.J, basis.cuts, basis.cuts)))


def has_named_roots(basis: Basis) -> bool:
    return any(block.pole.is_named for block in basis.blocks)


def is_identity(basis: Basis) -> bool:
    """Whether V = I."""
    return all(entry == int(i == j) for i, row in enumerate(basis.V) for j, entry in enumerate(row))


def is_read_off(basis: Basis) -> bool:
    """Whether the chains are unit vectors: A is in Jordan form, but perhaps for the order of its states."""
    if any(block.chain.space.degree > 1 for block in basis.blocks):
        return False
    return [entry for entry in entries_of(basis.V) if entry != 0] == [1] * len(basis.V)


def _block_cuts(basis: Basis) -> tuple[int, ...]:
    return basis.cuts if any(block.size > 1 for block in basis.blocks) else ()


def jordan_links(basis: Basis, sheet: Sheet | None = None) -> Links:
    """J, ruled off unless it is diagonal. Given the sheet, it is in decimals where its numbers are long."""
    cuts, eigenvalues = _block_cuts(basis), [block.eigenvalue for block in basis.blocks]
    if sheet is not None and (has_long_number(eigenvalues) or any(map(is_long_constant, eigenvalues))):
        return sheet.numbers(basis.J, cuts)
    return (Grid(basis.J, cuts, cuts),)


def derive_basis(sheet: Sheet, basis: Basis, with_inverse: bool = True) -> Modal:
    """Every step from A to J."""
    derive_eigenvalues(sheet, basis.chains.spectrum)
    if is_read_off(basis):
        return read_off_basis(sheet, basis)
    derive_chains(sheet, basis)
    return derive_modal_matrix(sheet, basis, with_inverse)


def read_off_basis(sheet: Sheet, basis: Basis) -> Modal:
    """One step, in place of the chains and the modal matrix, where `is_read_off`."""
    spectrum, modal = basis.chains.spectrum, modal_names(basis)
    matrix, columns = matrix_name(spectrum), column_names(basis)
    heads = [Blocks((tuple(columns),))] if columns else []
    is_plain = is_diagonal(spectrum.matrix)
    with sheet.step("Read off the eigenvectors" if is_plain else "Read off the chains"):
        if spectrum.order == 1:
            sheet.say(
                "With one state, take ",
                claim(modal.V, columns[0], 1),
                ", so that ",
                claim(modal.J, matrix),
                ".",
            )
            return modal
        if is_plain and len(spectrum.spaces) == 1:
            value = times(basis.blocks[0].eigenvalue, Identity(spectrum.order))
            reason = text(
                claim(matrix, value), ", every non-zero vector is an eigenvector. Take the unit vectors"
            )
        elif is_plain:
            reason = text(matrix, " is diagonal, the unit vectors are eigenvectors")
        else:
            order = "" if is_identity(basis) else " but for the order of its states"
            reason = text(
                matrix,
                f" is in Jordan form{order}, the unit vectors of each block are a chain, in which ",
                minus(letter("A"), times(letter("lambda"), letter("I"))),
                " takes each vector to the one before it",
            )
        sheet.say("As ", reason, ":")
        if is_identity(basis):
            sheet.together([claim(modal.V, *heads, Identity(spectrum.order)), claim(modal.J, matrix)])
        else:
            sheet.claim(modal.V, *heads, modal.V.value)
            product = times(Apply("transpose", modal.V), matrix, modal.V)
            sheet.claim(modal.J, times(modal.inverse, matrix, modal.V), product, *jordan_links(basis, sheet))
    return modal


def _form_name(basis: Basis) -> str:
    has_chains = any(block.length > 1 for block in basis.blocks)
    if any(block.real for block in basis.blocks):
        return "real Jordan" if has_chains else "real"
    return "Jordan" if has_chains else "diagonal"


def derive_modal_matrix(sheet: Sheet, basis: Basis, with_inverse: bool = True) -> Modal:
    spectrum, modal = basis.chains.spectrum, modal_names(basis)
    matrix, has_chains = matrix_name(spectrum), any(block.length > 1 for block in basis.blocks)
    with sheet.step(f"Modal matrix and {_form_name(basis)} form"):
        columns = column_names(basis)
        _split_pairs(sheet, basis)
        order = ", each chain from its eigenvector up" if has_chains else ""
        is_general = any(block.chain.space.degree > 2 for block in basis.blocks)
        subject = "The vectors, with each root put in," if is_general else "The vectors"
        sheet.say(f"{subject} are the columns of ", modal.V, f"{order}.")
        if has_named_roots(basis) or not with_inverse:
            _without_product(sheet, basis, modal, with_inverse)
            return modal
        heads = [Blocks((tuple(columns),))] if columns and spectrum.order > 1 else []
        if is_identity(basis):
            sheet.claim(modal.V, *heads, Identity(spectrum.order))
            sheet.claim(modal.J, matrix, remark=text(matrix, " has this form already"))
            return modal
        inverse = claim(modal.inverse, *sheet.numbers(basis.inverse))
        sheet.together([claim(modal.V, *heads, *sheet.numbers(basis.V, ())), inverse])
        sheet.claim(modal.J, times(modal.inverse, matrix, modal.V), *jordan_links(basis, sheet))
    return modal


def _without_product(sheet: Sheet, basis: Basis, modal: Modal, with_inverse: bool) -> None:
    """J from AV = VJ, where V⁻¹ is not wanted or is known only in decimals."""
    sheet.claim(modal.V, *sheet.numbers(basis.V, ()))
    if with_inverse and not sheet.field.parameters:
        sheet.claim(modal.inverse, "≈", Grid(rounded(basis.inverse)))
    matrix = matrix_name(basis.chains.spectrum)
    sheet.say("Then ", claim(times(matrix, modal.V), times(modal.V, modal.J)), " with")
    sheet.claim(modal.J, *jordan_links(basis, sheet))


def _real_parts(block: Block, names: list[Name]) -> list[tuple[Name, Name]]:
    """u and w, for each vector of a real block."""
    values = iter(block.columns())
    return [
        (Name("u" + name.label[1:], column(next(values))), Name("w" + name.label[1:], column(next(values))))
        for name in names
    ]


def column_names(basis: Basis) -> list[Name]:
    """The names that the columns of V have been given. There are none past degree 2."""
    if len(basis.V) > LARGE or any(block.chain.space.degree > 2 for block in basis.blocks):
        return []
    return [
        name
        for block, names in vector_names(basis).items()
        for name in (chain.from_iterable(_real_parts(block, names)) if block.real else names)
    ]


def _split_pairs(sheet: Sheet, basis: Basis) -> None:
    """Says what a pair's two real columns are."""
    pairs = {block: names for block, names in vector_names(basis).items() if block.real}
    if not pairs:
        return
    alpha, omega, u, w = map(letter, ("alpha", "omega", "u", "w"))
    linked = text(" Along a chain, ", letter("I_2"), " stands above each such block but the first.")
    sheet.explain(
        "For ", claim(letter("lambda"), plus(alpha, times(sp.I, omega)), given=True),
        ", a vector ", plus(u, times(sp.I, w)), " and its conjugate are replaced by ", u, " and ", w,
        ", which give the real block ", Blocks(((alpha, omega), (times(-1, omega), alpha))), ".",
        linked if any(block.length > 1 for block in pairs) else "",
    )  # fmt: skip
    splits: list[Claim] = []
    for block, names in pairs.items():
        if block.chain.space.degree == 2:
            for name, parts in zip(names, _real_parts(block, names)):
                splits += map(sheet.valued, parts, (Apply("re", name), Apply("im", name)))
    sheet.together(splits)
