"""The steps from a matrix to its characteristic polynomial, its eigenvalues and its minimal polynomial."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

import sympy as sp

from symmodes.algebra.expr.symbols import Alias, Rows
from symmodes.algebra.linear.polynomials import Factored, Poly, expanded
from symmodes.algebra.modal.poles import Pole, QuadraticPole
from symmodes.jobs.working.determinant import by_blocks, crosswise, diagonal_blocks, expand, shifted_rows
from symmodes.spectral.spectrum import Eigenspace, Spectrum
from symmodes.trace.display import powers_product
from symmodes.trace.formulas import Apply, Formula, Grid, Identity, Name, Power
from symmodes.trace.glossary import approximately, has_long_number
from symmodes.trace.recorder import claim, counted, letter, listed, minus, named, plus, text, times
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Claim, Table, Text

MAX_SHOWN_ORDER = 8
"""Past this order, sI − A and the powers of λI − A are not written out."""

_MAX_EXPANDED_ORDER = 4
_MAX_WRITTEN_DEGREE = 6
NU, MU, PI = (letter(label) for label in ("nu", "mu", "pi"))


def matrix_name(spectrum: Spectrum, label: str = "A") -> Name:
    return named(label, spectrum.matrix)


def pencil(spectrum: Spectrum, value: Formula) -> Formula:
    """λI − A."""
    name = matrix_name(spectrum)
    return times(-1, name) if value == 0 else minus(times(value, Identity(spectrum.order)), name)


def pencil_rows(spectrum: Spectrum, variable: sp.Expr) -> Rows:
    return shifted_rows(spectrum.matrix, variable)


def _is_eigenvalue_name(value: sp.Expr) -> bool:
    """An eigenvalue can also equal an abbreviation such as σ, which needs a definition of its own."""
    return isinstance(value, Alias) and value.name.startswith("lambda")


def eigenvalue_name(pole: Pole, lower: bool = False) -> Formula:
    """λ₁, λ₂, …. For a pair it is the upper root, or the `lower` one."""
    value = pole.at(pole.extension.root.coordinates, lower)
    return value if _is_eigenvalue_name(value) else Name(f"lambda{'bar' * lower}_{pole.number}", value)


def eigenvalue_symbol(sheet: Sheet, pole: Pole, lower: bool = False) -> sp.Expr:
    """The same name as a SymPy symbol, for use once the eigenvalues have been stated."""
    name = eigenvalue_name(pole, lower)
    symbol = Alias(name.label, name.value) if isinstance(name, Name) else name
    sheet.glossary.known.add(symbol)
    return symbol


def eigenvalue_formula(pole: Pole, lower: bool = False) -> Formula:
    """The value, with the real part or the centre first."""
    if pole.pair:
        return plus(*([pole.real] if pole.real != 0 else []), (-sp.I if lower else sp.I) * pole.imag)
    return plus(pole.middle, pole.offset) if isinstance(pole, QuadraticPole) and pole.middle else pole.real


def poles_of(sheet: Sheet, spectrum: Spectrum) -> list[tuple[Eigenspace, Pole]]:
    return [(space, pole) for space in spectrum.spaces for pole in sheet.naming.poles(space.factor)]


def _goes_by_name(sheet: Sheet, factor: Poly) -> bool:
    is_heavy = factor.degree() > _MAX_WRITTEN_DEGREE or has_long_number(sheet.naming.lower(factor))
    return is_heavy and sheet.naming.is_named(factor)


def product_formula(sheet: Sheet, factors: Factored) -> Formula:
    """A factored polynomial. Long factors go by their names, which `define_factors` explains."""
    shown = [
        sheet.glossary.polynomial_name(factor)
        if _goes_by_name(sheet, factor)
        else sheet.field.poly_to_sympy(factor, sheet.variable)
        for factor, _ in factors
    ]
    return powers_product(zip(shown, (exponent for _, exponent in factors)))


def define_factors(sheet: Sheet, factors: Factored) -> None:
    if heavy := [factor for factor, _ in factors if _goes_by_name(sheet, factor)]:
        sheet.say("where")
        sheet.add(*map(sheet.glossary.polynomial, heavy))


def characteristic_name(sheet: Sheet, spectrum: Spectrum) -> Name:
    return Name("P", sheet.field.poly_to_sympy(spectrum.characteristic, sheet.variable), sheet.variable)


def minimal_name(sheet: Sheet, spectrum: Spectrum) -> Name:
    value = sheet.field.poly_to_sympy(expanded(sheet.field, spectrum.minimal), sheet.variable)
    return Name("m", value, sheet.variable)


def derive_eigenvalues(sheet: Sheet, spectrum: Spectrum) -> None:
    """One step: det(sI − A), its factors and their roots."""
    poles_of(sheet, spectrum)
    is_irreducible = spectrum.spaces[0].degree == spectrum.order
    with sheet.step("Characteristic polynomial and eigenvalues"):
        if is_irreducible and spectrum.order > 2:
            sheet.glossary.adopt(spectrum.characteristic, "P")
        _determinant(sheet, spectrum)
        state_eigenvalues(sheet, spectrum)


def _determinant(sheet: Sheet, spectrum: Spectrum) -> None:
    name, order = characteristic_name(sheet, spectrum), spectrum.order
    determinant: Formula = Apply("det", pencil(spectrum, sheet.variable))
    product = [product_formula(sheet, spectrum.factors)]
    is_irreducible = spectrum.spaces[0].degree == order
    if order > LARGE:
        sheet.say(f"The matrix has order {order}, so this is a summary of the work.")
        sheet.claim(
            name, *(sheet.glossary.polynomial_links(spectrum.characteristic) if is_irreducible else product)
        )
        return
    rows, groups = pencil_rows(spectrum, sheet.variable), diagonal_blocks(spectrum.matrix)
    is_shown = 1 < order <= MAX_SHOWN_ORDER and not (order > 2 and sheet.has_long_constant(spectrum.matrix))
    written: list[Formula] = [Apply("det", Grid(rows))] if is_shown else []
    whole = sheet.glossary.polynomial_links(spectrum.characteristic)
    if len(groups) == order or (len(groups) > 1 and is_shown and len(whole) == 1):
        working = by_blocks(sheet, spectrum.matrix, groups) if order > 1 else []
        if len(groups) == sum(space.algebraic for space in spectrum.spaces):
            working = working[:1]  # the values are the factors
        sheet.claim(name, determinant, *written, *working, *product)
        return
    if order == 2:
        written += crosswise(rows)
    elif is_shown and order <= _MAX_EXPANDED_ORDER and len(whole) == 1:
        sheet.claim(name, determinant, *written)
        expand(sheet, name, rows, spectrum.resolvent(factors=spectrum.factors))
        determinant, written = name, []
    if len(whole) > 1:
        sheet.claim(name, determinant, *written, *([] if is_irreducible else product), *whole)
    else:
        sheet.claim(name, determinant, *written, *whole, *([] if is_irreducible else product))


def eigenvalue_claim(pole: Pole, remark: Text | None = None, lower: bool = False) -> Claim:
    rounded = () if lower else approximately(pole.value)
    return claim(eigenvalue_name(pole, lower), eigenvalue_formula(pole, lower), *rounded, remark=remark)


def state_eigenvalues(sheet: Sheet, spectrum: Spectrum) -> None:
    """The eigenvalues by name, with their algebraic multiplicities."""
    poles = poles_of(sheet, spectrum)
    is_simple = all(space.algebraic == 1 for space in spectrum.spaces)
    claims = [
        eigenvalue_claim(pole, None if is_simple else multiplicity_note(space), lower)
        for space, pole in poles
        if not pole.is_named
        for lower in (False, True)[: 1 + pole.pair]
    ]
    if claims:
        subject, verb = ("eigenvalue", "is") if len(claims) == 1 else ("eigenvalues", "are")
        kind = " in closed form" if any(pole.is_named for _, pole in poles) else ""
        counts = "" if is_simple else text(", with algebraic multiplicity ", NU, ",")
        sheet.say(f"The {subject}{kind}", counts, f" {verb}")
        sheet.glossary.known.update(
            pole.value for _, pole in poles if not pole.is_named and _is_eigenvalue_name(pole.value)
        )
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


def multiplicity_note(space: Eigenspace) -> Text:
    return text("(", claim(NU, space.algebraic, given=True), ")")


def _state_named(sheet: Sheet, spectrum: Spectrum, space: Eigenspace) -> None:
    is_whole = space.degree == spectrum.order
    subject = "The polynomial" if is_whole else f"The factor of degree {space.degree}"
    reason = f"{subject} does not split, and its roots have no short form in radicals, so we name them: "
    sheet.add(*sheet.glossary.roots(space.factor, reason))
    if space.algebraic > 1:
        sheet.say("Each has algebraic multiplicity ", claim(NU, space.algebraic, given=True), ".")


def eigenvalue_cell(sheet: Sheet, factor: Poly) -> list[Text]:
    """How a table calls the roots of a factor: a row for each pole, or one for all if they are named."""
    if sheet.naming.is_named(factor):
        return [text("each root of ", sheet.glossary.polynomial_name(factor))]
    return [
        text(eigenvalue_formula(pole), " and its conjugate" if pole.pair else "")
        for pole in sheet.naming.poles(factor)
    ]


def chain_lengths(space: Eigenspace) -> str:
    lengths = Counter(dict(enumerate(space.gamma, 1)))
    return ", ".join(str(length) for length in sorted(lengths.elements(), reverse=True))


def multiplicity_table(sheet: Sheet, spectrum: Spectrum) -> Table:
    header = (
        text("eigenvalue"),
        text("algebraic ", NU),
        text("geometric ", MU),
        text("index ", PI),
        text("chain lengths"),
    )
    rows = [
        (cell, *map(text, (space.algebraic, space.geometric, space.index)), text(_lengths_cell(space)))
        for space in spectrum.spaces
        for cell in eigenvalue_cell(sheet, space.factor)
    ]
    return Table(header, tuple(rows))


def _lengths_cell(space: Eigenspace) -> str:
    if space.geometric <= 5:
        return chain_lengths(space)
    return ", ".join(
        f"{count} of {length}" for length, count in reversed(list(enumerate(space.gamma, 1))) if count
    )


def derive_minimal(sheet: Sheet, spectrum: Spectrum) -> None:
    """One step, after the indices are known."""
    name, variable = minimal_name(sheet, spectrum), sheet.variable
    with sheet.step("Minimal polynomial"):
        if all(space.algebraic == 1 for space in spectrum.spaces):
            sheet.say(
                f"There {'is' if spectrum.order == 1 else 'are'} ",
                counted(spectrum.order, "distinct eigenvalue"),
                ", so every index is 1.",
            )
            sheet.claim(name, characteristic_name(sheet, spectrum))
            return
        resolvent = Power(pencil(spectrum, variable), -1)
        sheet.say(
            "Each eigenvalue enters with its index ",
            PI,
            " as the exponent. This is also the least common denominator of ",
            resolvent,
            ".",
        )
        sheet.claim(name, product_formula(sheet, spectrum.minimal))
