"""What stands for a derivation, and for its answer, when the matrix is too large to show."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.linear.polynomials import Factored
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.jobs.working.eigenvalues import (
    derive_eigenvalues,
    eigenvalue_cell,
    minimal_name,
    multiplicity_table,
    pencil,
    product_formula,
)
from symmodes.spectral.spectrum import Spectrum
from symmodes.trace.formulas import Power
from symmodes.trace.recorder import Phrase, letter, text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Table


def summarise_structure(sheet: Sheet, spectrum: Spectrum) -> None:
    """The eigenvalues, and their chains in one table."""
    derive_eigenvalues(sheet, spectrum)
    with sheet.step("Chains and minimal polynomial"):
        if all(space.algebraic == 1 for space in spectrum.spaces):
            sheet.say("The eigenvalues are distinct, so each has one chain, of length 1.")
            return
        sheet.say(
            "The ranks of the powers of ", pencil(spectrum, letter("lambda")), " give the chains' lengths."
        )
        sheet.add(multiplicity_table(sheet, spectrum))
        sheet.claim(minimal_name(sheet, spectrum), product_formula(sheet, spectrum.minimal))


def summarise_transition(sheet: Sheet, spectrum: Spectrum) -> None:
    summarise_structure(sheet, spectrum)
    with sheet.step("Residues"):
        resolvent = Power(pencil(spectrum, sheet.frequency), -1)
        sheet.say(
            "Horner's rule gives ", resolvent, " over the minimal polynomial. "
            "Its Laurent coefficients at each eigenvalue are the matrices that multiply the modes.",
        )  # fmt: skip


def describe_closed_form(sheet: Sheet, name: Phrase, form: ModalSum) -> None:
    """The modes that a closed form is made of, in place of the form itself."""
    describe_modes(sheet, name, (form.height, form.width), [(p.factor, len(p.terms)) for p in form.parts])


def describe_modes(sheet: Sheet, name: Phrase, shape: tuple[int, int], poles: Factored) -> None:
    """The same, from the factors of its transform's denominator."""
    root, time = sp.Dummy("lambda"), sheet.time
    function = root**time if sheet.discrete else sp.exp(root * time)
    sheet.say(
        name, " is a sum of terms ", function, " times a polynomial in ", time,
        f" with {shape[0]}×{shape[1]} coefficients:",
    )  # fmt: skip
    rows = [(cell, text(order - 1)) for factor, order in poles for cell in eigenvalue_cell(sheet, factor)]
    sheet.add(Table((text(root), text("degree")), tuple(rows)))
    if sheet.discrete and any(not factor[0] for factor, _ in poles):
        sheet.say("The eigenvalue 0 gives unit impulses instead, at each step up to its degree.")
    sheet.say(
        "It is too long to print. Ask for its value with --at, or for all of it with --exact or as JSON."
    )
