"""The steps from a matrix to its characteristic polynomial, its eigenvalues and its minimal polynomial."""

from __future__ import annotations

from collections.abc import Iterable

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import Alias, Rows
from symmodes.algebra.linear.polynomials import Factored, Poly
from symmodes.algebra.modal.poles import Pole, QuadraticPole
from symmodes.algebra.zero.decimals import decimal
from symmodes.jobs.working.determinant import by_blocks, crosswise, diagonal_blocks, expand, shifted_rows
from symmodes.jobs.working.shapes import is_diagonal
from symmodes.spectral.spectrum import Eigenspace, Spectrum
from symmodes.trace.display import powers_product
from symmodes.trace.formulas import Apply, Formula, Grid, Identity, Name
from symmodes.trace.glossary import ROOT_DIGITS, approximately, has_long_number
from symmodes.trace.recorder import claim, letter, listed, minus, named, plus, shown, text, times
from symmodes.trace.sheet import LARGE, Links, Sheet
from symmodes.trace.steps import Claim, Relation, Table, Text

MAX_SHOWN_ORDER = 8
"""Past this order, sI − A and the powers of λI − A are not written out."""

_MAX_EXPANDED_ORDER = 4
_MAX_WRITTEN_DEGREE = 6
_MAX_LISTED_CHAINS = 5
NU, MU, PI = (letter(label) for label in ("nu", "mu", "pi"))


class BlockSpectrum(Spectrum):
    """That of a block on the diagonal of A. The working calls it A₁, A₂, … by its `number`."""

    number: int


def _labelled(spectrum: Spectrum, label: str) -> str:
    return f"{label}_{spectrum.number}" if isinstance(spectrum, BlockSpectrum) else label


def matrix_name(spectrum: Spectrum, label: str = "A") -> Name:
    return named(_labelled(spectrum, label), spectrum.matrix)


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
    if _is_eigenvalue_name(value):
        return value
    stem = "lambdabar" if lower else "lambda"
    return Name(f"{stem}_{pole.number}", value)


def eigenvalue_symbol(sheet: Sheet, pole: Pole, lower: bool = False) -> sp.Expr:
    """The same name as a SymPy symbol, for use once the eigenvalues have been stated."""
    name = eigenvalue_name(pole, lower)
    symbol = Alias(name.label, name.value) if isinstance(name, Name) else name
    sheet.glossary.known.add(symbol)
    return symbol


def eigenvalue_formula(pole: Pole, lower: bool = False) -> Formula:
    """The value, with the real part or the centre first."""
    if pole.pair:
        imaginary = (-sp.I if lower else sp.I) * pole.imag
        return imaginary if pole.real == 0 else plus(pole.real, imaginary)
    if isinstance(pole, QuadraticPole) and pole.middle:
        return plus(pole.middle, pole.offset)
    return pole.real


def _is_in_decimals(sheet: Sheet, pole: Pole) -> bool:
    """Whether an eigenvalue is a number whose exact value is a name, or is too long to copy."""
    is_unwritten = pole.is_named or (not sheet.exact and has_long_number([pole.value]))
    return is_unwritten and balls.is_constant(pole.value)


def _value_links(sheet: Sheet, pole: Pole, lower: bool = False) -> Links:
    if _is_in_decimals(sheet, pole):
        return "≈", decimal(pole.at(pole.extension.root.coordinates, lower), ROOT_DIGITS)
    return (eigenvalue_formula(pole, lower),)


def eigenvalue_equation(sheet: Sheet, pole: Pole, lower: bool = False) -> Claim:
    """λ₁ = −2: an eigenvalue's name with its value beside it, for a title or a sentence."""
    return claim(eigenvalue_name(pole, lower), *_value_links(sheet, pole, lower))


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


def define_factor(sheet: Sheet, spectrum: Spectrum, factor: Poly) -> None:
    """Gives a factor its name. One that is all of P(s), where that has been stated, is called P."""
    if factor.degree() == spectrum.order and sheet.wants("characteristic"):
        sheet.glossary.adopt(factor, "P")
    else:
        sheet.add(sheet.glossary.polynomial(factor))


def polynomial_links(sheet: Sheet, factors: Factored) -> Links:
    """A factored polynomial for the end of a claim; after ≈ and in decimals where its numbers are long."""
    if len(factors) == factors[0][1] == 1:
        return sheet.glossary.polynomial_links(factors[0][0])
    powers: list[tuple[Formula, int]] = []
    relation: Relation = "="
    for factor, exponent in factors:
        if _goes_by_name(sheet, factor):
            powers.append((sheet.glossary.polynomial_name(factor), exponent))
        else:
            *rounded, value = sheet.glossary.polynomial_links(factor)
            powers.append((value, exponent))
            relation = "≈" if rounded else relation
    return relation, powers_product(powers)


def _product(sheet: Sheet, factors: Factored) -> sp.Expr:
    """Not multiplied out, which for a triangular matrix in letters would take 2ⁿ terms."""
    return sp.Mul(*(sheet.field.poly_to_sympy(p, sheet.variable) ** exponent for p, exponent in factors))


def characteristic_name(sheet: Sheet, spectrum: Spectrum) -> Name:
    return Name(_labelled(spectrum, "P"), _product(sheet, spectrum.factors), sheet.variable)


def minimal_name(sheet: Sheet, spectrum: Spectrum) -> Name:
    return Name(_labelled(spectrum, "m"), _product(sheet, spectrum.minimal), sheet.variable)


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
    if is_shown:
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
    elif is_shown and order <= _MAX_EXPANDED_ORDER:
        sheet.claim(name, *working)
        expand(sheet, name, rows, spectrum.resolvent(factors=spectrum.factors))
        working = []
    if "≈" in result:
        whole = ()
    sheet.claim(name, *working, *whole, *result)


def _eigenvalue_claim(sheet: Sheet, pole: Pole, remark: Text | None, lower: bool) -> Claim:
    links = _value_links(sheet, pole, lower)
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
        if _is_eigenvalue_name(pole.value):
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
    if _is_in_decimals(sheet, pole):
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
