"""The steps from a matrix to its characteristic polynomial, its eigenvalues and its minimal polynomial."""

from __future__ import annotations

from collections.abc import Iterable

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.modal.poles import Pole
from symmodes.algebra.zero.decimals import decimal
from symmodes.jobs.working.determinant import by_blocks, crosswise, diagonal_blocks, expand
from symmodes.jobs.working.names import (
    BlockSpectrum,
    characteristic_name,
    define_factor,
    define_factors,
    eigenvalue_equation,
    eigenvalue_formula,
    eigenvalue_name,
    eigenvalue_symbol,
    is_eigenvalue_name,
    is_in_decimals,
    matrix_name,
    minimal_name,
    pencil,
    pencil_rows,
    poles_of,
    polynomial_links,
    product_formula,
    value_links,
)
from symmodes.jobs.working.shapes import companion_line, is_diagonal
from symmodes.spectral.spectrum import Eigenspace, Spectrum
from symmodes.trace.formulas import Apply, Formula, Grid, Name
from symmodes.trace.glossary import ROOT_DIGITS, approximately
from symmodes.trace.recorder import claim, letter, listed, minus, named, shown, text
from symmodes.trace.sheet import LARGE, Links, Sheet
from symmodes.trace.steps import Claim, Table, Text

# A job that writes these steps needs their names too, and takes both from here.
__all__ = [
    "MAX_SHOWN_ORDER",
    "MU",
    "NU",
    "PI",
    "BlockSpectrum",
    "chain_lengths",
    "characteristic_name",
    "define_factor",
    "define_factors",
    "derive_determinant",
    "derive_eigenvalues",
    "derive_minimal",
    "eigenvalue_cell",
    "eigenvalue_equation",
    "eigenvalue_formula",
    "eigenvalue_name",
    "eigenvalue_symbol",
    "has_listed_roots",
    "matrix_name",
    "minimal_name",
    "multiplicity",
    "multiplicity_note",
    "multiplicity_table",
    "pencil",
    "pencil_rows",
    "poles_of",
    "polynomial_links",
    "product_formula",
    "state_eigenvalues",
    "state_polar",
    "valued_cells",
]  # fmt: skip

MAX_SHOWN_ORDER = 8
"""Past this order, sI − A and the powers of λI − A are not written out."""

_MAX_EXPANDED_ORDER = 4
_MAX_LISTED_CHAINS = 5
NU, MU, PI = (letter(label) for label in ("nu", "mu", "pi"))


def derive_eigenvalues(sheet: Sheet, spectrum: Spectrum) -> None:
    """One step: det(sI − A), its factors and their roots."""
    poles_of(sheet, spectrum)
    with sheet.step("Characteristic polynomial and eigenvalues"):
        derive_determinant(sheet, spectrum)
        state_eigenvalues(sheet, spectrum)


def derive_determinant(sheet: Sheet, spectrum: Spectrum) -> None:
    """det(sI − A) and its factors, inside a step."""
    name, matrix, order = characteristic_name(sheet, spectrum), spectrum.matrix, spectrum.order
    determinant = Apply("det", pencil(spectrum, sheet.variable))
    result = polynomial_links(sheet, spectrum.factors)
    if spectrum.spaces[0].degree == order > 2:
        sheet.glossary.adopt(spectrum.characteristic, name.label)
    if order > LARGE:
        sheet.say(f"The matrix has order {order}, so this is a summary of the work.")
    if order == 1:
        sheet.claim(name, minus(sheet.variable, matrix_name(spectrum)), *result)
    elif matrix.is_triangular():
        shape = "diagonal" if is_diagonal(matrix) else "triangular"
        sheet.say(f"The matrix is {shape}, so its eigenvalues are the entries of its diagonal.")
        sheet.claim(name, *([determinant] if order <= LARGE else []), *result)
    elif order > LARGE:
        sheet.claim(name, *result)
    else:
        _work_out_determinant(sheet, spectrum, name, result)


def _work_out_determinant(sheet: Sheet, spectrum: Spectrum, name: Name, result: Links) -> None:
    order, rows = spectrum.order, pencil_rows(spectrum, sheet.variable)
    groups = diagonal_blocks(spectrum.matrix)
    is_shown = order <= MAX_SHOWN_ORDER and not (order > 2 and sheet.has_long_constant(spectrum.matrix))
    working: list[Formula] = [Apply("det", pencil(spectrum, sheet.variable))]
    line = companion_line(spectrum.matrix) if order > 2 and len(groups) == 1 else None
    if line:
        sheet.say(f"The matrix is in companion form, so its {line} holds the lower coefficients, negated.")
    if is_shown and not (line and order > 3):
        working.append(Apply("det", Grid(rows)))
    if len(groups) == order or (len(groups) > 1 and is_shown and "≈" not in result):
        stages = by_blocks(sheet, spectrum.matrix, groups)
        if len(groups) == sum(space.algebraic for space in spectrum.spaces):
            stages = stages[:1]  # the values are the factors
        sheet.claim(name, *working, *stages, *result)
        return
    whole = sheet.glossary.polynomial_links(spectrum.characteristic)
    if "≈" in whole:  # nothing exact may follow a rounded side
        sheet.claim(name, *working, *result)
        return
    if order == 2:
        working += crosswise(rows)
    elif is_shown and order <= _MAX_EXPANDED_ORDER and not line:
        sheet.claim(name, *working)
        expand(sheet, name, rows, spectrum.resolvent(factors=spectrum.factors))
        working = []
    if "≈" in result:
        whole = ()
    sheet.claim(name, *working, *whole, *result)


def _eigenvalue_claim(sheet: Sheet, pole: Pole, remark: Text | None, lower: bool) -> Claim:
    links = value_links(sheet, pole, lower)
    if "≈" not in links and not lower:
        links += approximately(pole.value)
    return claim(eigenvalue_name(pole, lower), *links, remark=remark)


def state_eigenvalues(sheet: Sheet, spectrum: Spectrum) -> None:
    """The eigenvalues by name, with their algebraic multiplicities."""
    poles = poles_of(sheet, spectrum)
    is_simple = all(space.algebraic == 1 for space in spectrum.spaces)
    claims = []
    for space, pole in poles:
        if pole.is_named:
            continue
        remark = None if is_simple else multiplicity_note(space)
        claims.append(_eigenvalue_claim(sheet, pole, remark, lower=False))
        if pole.pair:
            claims.append(_eigenvalue_claim(sheet, pole, remark, lower=True))
        if is_eigenvalue_name(pole.value):
            sheet.glossary.known.add(pole.value)
    if claims:
        subject, verb = ("eigenvalue", "is") if len(claims) == 1 else ("eigenvalues", "are")
        kind = " in closed form" if any(pole.is_named for _, pole in poles) else ""
        counts = "" if is_simple else text(", with algebraic multiplicity ", NU, ",")
        sheet.say(f"The {subject}{kind}", counts, f" {verb}")
        sheet.together(claims)
    for space in spectrum.spaces:
        if sheet.naming.is_named(space.factor):
            _state_named(sheet, spectrum, space)


def state_polar(sheet: Sheet, poles: Iterable[Pole]) -> None:
    """The modulus and the angle of each pair, which its powers are written in."""
    claims = []
    for pole in dict.fromkeys(poles):
        if pole.pair and not pole.is_named and not sheet.field.parameters:
            name, (size, angle) = eigenvalue_name(pole), pole.polar
            claims += [claim(Apply("abs", name), size), claim(Apply("arg", name), angle)]
    if claims:
        sheet.say("In polar form, ", listed(claims), ".")


def multiplicity(label: str, count: int) -> Claim:
    """ν, μ or π with its value, which `verify_spectrum` checks."""
    return shown(named(label, count))


def multiplicity_note(space: Eigenspace) -> Text:
    return text("(", multiplicity("nu", space.algebraic), ")")


def _state_named(sheet: Sheet, spectrum: Spectrum, space: Eigenspace) -> None:
    is_whole = space.degree == spectrum.order
    subject = "The polynomial" if is_whole else f"The factor of degree {space.degree}"
    reason = f"{subject} does not factor further, and its roots have no short form, so we name them: "
    sheet.add(*sheet.glossary.roots(space.factor, reason))
    if space.algebraic > 1:
        sheet.say("Each has algebraic multiplicity ", multiplicity("nu", space.algebraic), ".")


def eigenvalue_cell(sheet: Sheet, factor: Poly) -> list[Text]:
    """How a table calls the roots of a factor: a row for each pole, or one for all if they are named."""
    if sheet.naming.is_named(factor):
        return [text("each root of ", sheet.glossary.polynomial_name(factor))]
    return [_pole_cell(sheet, pole) for pole in sheet.naming.poles(factor)]


def _pole_cell(sheet: Sheet, pole: Pole) -> Text:
    """A pair is one cell, as in −1 ± 2j."""
    real, imag = pole.real, pole.imag
    if is_in_decimals(sheet, pole):
        real, imag = decimal(real, ROOT_DIGITS), decimal(imag, ROOT_DIGITS)
        opening = text("≈ ")
    elif not pole.pair:
        return text(eigenvalue_formula(pole))
    else:
        opening = text()
    if not pole.pair:
        return text(opening, real)
    centre = text("±") if real == 0 else text(real, " ± ")
    return text(opening, centre, sp.I * imag)


def has_listed_roots(sheet: Sheet, factor: Poly) -> bool:
    """Whether the roots are numbers, and few enough for a row each."""
    return factor.degree() <= LARGE and all(map(balls.is_constant, sheet.naming.lower(factor)))


def valued_cells(sheet: Sheet, factor: Poly) -> list[Text]:
    """As `eigenvalue_cell`, but named roots that can be listed get a row each, in decimals."""
    if has_listed_roots(sheet, factor):
        return [_pole_cell(sheet, pole) for pole in sheet.naming.poles(factor)]
    return eigenvalue_cell(sheet, factor)


def chain_lengths(space: Eigenspace) -> list[int]:
    """The longest first."""
    return [length for length in range(space.index, 0, -1) for _ in range(space.gamma[length - 1])]


def multiplicity_table(
    sheet: Sheet, spectrum: Spectrum, columns: Iterable[str] = ("algebraic", "geometric", "index", "lengths")
) -> Table:
    """A row for each real eigenvalue or pair. The columns may also be alpha, beta and gamma."""
    headings = {
        "algebraic": text("algebraic ", NU),
        "geometric": text("geometric ", MU),
        "index": text("index ", PI),
        "lengths": text("chain lengths"),
        **{row: text(letter(f"{row}_i")) for row in ("alpha", "beta", "gamma")},
    }
    columns = list(columns)
    rows = [
        (cell, *(_table_entry(space, column) for column in columns))
        for space in spectrum.spaces
        for cell in valued_cells(sheet, space.factor)
    ]
    return Table((text("eigenvalue"), *(headings[column] for column in columns)), tuple(rows))


def _table_entry(space: Eigenspace, column: str) -> Text:
    if column != "lengths":
        value = getattr(space, column)
        return text(value) if isinstance(value, int) else text(", ".join(map(str, value)))
    if space.geometric <= _MAX_LISTED_CHAINS:
        return text(", ".join(map(str, chain_lengths(space))))
    counts = [f"{count} of {length}" for length, count in enumerate(space.gamma, 1) if count]
    return text(", ".join(reversed(counts)))


def derive_minimal(sheet: Sheet, spectrum: Spectrum) -> None:
    """One step, after the indices are known."""
    name = minimal_name(sheet, spectrum)
    with sheet.step("Minimal polynomial"):
        if all(space.algebraic == 1 for space in spectrum.spaces):
            sheet.say("No eigenvalue is repeated, so every index is 1.")
            sheet.claim(name, characteristic_name(sheet, spectrum))
        else:
            sheet.say("Each eigenvalue enters with its index ", PI, " as the exponent.")
            sheet.claim(name, *polynomial_links(sheet, spectrum.minimal))
