"""The steps from the chains to V, V⁻¹ and J."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import chain

import sympy as sp

from symmodes.jobs.working.chains import derive_chains, vector_names
from symmodes.jobs.working.eigenvalues import derive_eigenvalues, matrix_name
from symmodes.spectral.basis import Basis, Block
from symmodes.trace.display import rounded
from symmodes.trace.formulas import Apply, Blocks, Formula, Grid, Identity, Name, Power
from symmodes.trace.glossary import is_long_constant
from symmodes.trace.recorder import claim, column, letter, plus, text, times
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


def jordan_links(basis: Basis) -> Links:
    """J, ruled off unless it is diagonal."""
    cuts = basis.cuts if any(block.size > 1 for block in basis.blocks) else ()
    return (Grid(basis.J, cuts, cuts),)


def derive_basis(sheet: Sheet, basis: Basis) -> Modal:
    """Every step from A to J."""
    spectrum = basis.chains.spectrum
    derive_eigenvalues(sheet, spectrum)
    derive_chains(sheet, basis)
    return derive_modal_matrix(sheet, basis)


def derive_modal_matrix(sheet: Sheet, basis: Basis) -> Modal:
    spectrum, modal = basis.chains.spectrum, modal_names(basis)
    matrix, has_chains = matrix_name(spectrum), any(block.length > 1 for block in basis.blocks)
    is_real = any(block.real for block in basis.blocks)
    form = ("real Jordan" if has_chains else "real") if is_real else "Jordan" if has_chains else "diagonal"
    with sheet.step(f"Modal matrix and {form} form"):
        columns = column_names(basis)
        _split_pairs(sheet, basis)
        order = ", each chain from its eigenvector up" if has_chains else ""
        is_general = any(block.chain.space.degree > 2 for block in basis.blocks)
        subject = "The vectors, with each root put in," if is_general else "The vectors"
        sheet.say(f"{subject} are the columns of ", modal.V, f"{order}.")
        if has_named_roots(basis):
            _with_named_roots(sheet, basis, modal)
            return modal
        heads = [Blocks((tuple(columns),))] if columns and spectrum.order > 1 else []
        if is_identity(basis):
            sheet.claim(modal.V, *heads, Identity(spectrum.order))
            sheet.claim(modal.J, matrix, *jordan_links(basis), remark=text(matrix, " has this form already"))
            return modal
        inverse = claim(modal.inverse, *sheet.numbers(basis.inverse))
        sheet.together([claim(modal.V, *heads, *sheet.numbers(basis.V, ())), inverse])
        is_long = any(is_long_constant(block.eigenvalue) for block in basis.blocks)
        links = sheet.numbers(basis.J, basis.cuts) if is_long else jordan_links(basis)
        sheet.claim(modal.J, times(modal.inverse, matrix, modal.V), *links)
    return modal


def _with_named_roots(sheet: Sheet, basis: Basis, modal: Modal) -> None:
    sheet.claim(modal.V, *sheet.numbers(basis.V, ()))
    if not sheet.field.parameters:
        sheet.claim(modal.inverse, "≈", Grid(rounded(basis.inverse)))
    matrix = matrix_name(basis.chains.spectrum)
    sheet.say("Then ", claim(times(matrix, modal.V), times(modal.V, modal.J)), " with")
    sheet.claim(modal.J, *jordan_links(basis))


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
