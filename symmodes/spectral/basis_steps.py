"""The steps from the chains to V, V⁻¹ and J."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp

from symmodes.spectral.basis import Basis
from symmodes.spectral.chain_steps import derive_chains, vector_names
from symmodes.spectral.polynomial_steps import derive_eigenvalues, matrix_name
from symmodes.trace.display import rounded
from symmodes.trace.formulas import Apply, Blocks, Formula, Grid, Name, Power
from symmodes.trace.recorder import claim, column, letter, plus, times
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
        columns = _columns(sheet, basis)
        order = ", each chain from its eigenvector up" if has_chains else ""
        is_general = any(block.chain.space.degree > 2 for block in basis.blocks)
        subject = "The vectors, with each root put in," if is_general else "The vectors"
        sheet.say(f"{subject} are the columns of ", modal.V, f"{order}.")
        if has_named_roots(basis):
            _with_named_roots(sheet, basis, modal)
            return modal
        heads = [Blocks((tuple(columns),))] if columns and spectrum.order > 1 else []
        inverse = claim(modal.inverse, *sheet.numbers(basis.inverse))
        sheet.together([claim(modal.V, *heads, *sheet.numbers(basis.V, ())), inverse])
        sheet.claim(modal.J, times(modal.inverse, matrix, modal.V), *jordan_links(basis))
    return modal


def _with_named_roots(sheet: Sheet, basis: Basis, modal: Modal) -> None:
    sheet.claim(modal.V, *sheet.numbers(basis.V, ()))
    if not sheet.field.parameters:
        sheet.claim(modal.inverse, "≈", Grid(rounded(basis.inverse)))
    matrix = matrix_name(basis.chains.spectrum)
    sheet.say("Then ", claim(times(matrix, modal.V), times(modal.V, modal.J)), " with")
    sheet.claim(modal.J, *jordan_links(basis))


def _columns(sheet: Sheet, basis: Basis) -> list[Formula]:
    """The name of each column, after saying what a pair's two real columns are. None past degree 2."""
    names, columns, splits = vector_names(basis), list[Formula](), list[Claim]()
    for block in basis.blocks:
        if not block.real:
            columns += names[block]
            continue
        values = iter(block.columns())
        for name in names[block]:
            parts = [Name(stem + name.label[1:], column(next(values))) for stem in "uw"]
            columns += parts
            if block.chain.space.degree == 2:
                splits += map(sheet.valued, parts, (Apply("re", name), Apply("im", name)))
    if any(block.real for block in basis.blocks):
        alpha, omega, u, w = map(letter, ("alpha", "omega", "u", "w"))
        sheet.say(
            "For a pair with ", claim(letter("lambda"), plus(alpha, times(sp.I, omega)), given=True),
            ", the real and imaginary parts of each vector ", plus(u, times(sp.I, w)),
            " take the place of it and its conjugate. They give the real block ",
            Blocks(((alpha, omega), (times(-1, omega), alpha))), ".",
        )  # fmt: skip
        sheet.together(splits)
    is_listed = all(block.chain.space.degree <= 2 for block in basis.blocks) and len(columns) <= LARGE
    return columns if is_listed else []
