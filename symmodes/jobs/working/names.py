"""How the working writes A, λI − A, the eigenvalues and the polynomials."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import Alias, Rows
from symmodes.algebra.linear.polynomials import Factored, Poly
from symmodes.algebra.modal.poles import Pole, QuadraticPole
from symmodes.algebra.zero.decimals import decimal
from symmodes.jobs.working.determinant import shifted_rows
from symmodes.spectral.spectrum import Eigenspace, Spectrum
from symmodes.trace.display import powers_product
from symmodes.trace.formulas import Formula, Identity, Name
from symmodes.trace.glossary import ROOT_DIGITS, has_long_number
from symmodes.trace.recorder import claim, minus, named, plus, times
from symmodes.trace.sheet import Links, Sheet
from symmodes.trace.steps import Claim, Relation

_MAX_WRITTEN_DEGREE = 6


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


def is_eigenvalue_name(value: sp.Expr) -> bool:
    """An eigenvalue can also equal an abbreviation such as σ, which needs a definition of its own."""
    return isinstance(value, Alias) and value.name.startswith("lambda")


def eigenvalue_name(pole: Pole, lower: bool = False) -> Formula:
    """λ₁, λ₂, …. For a pair it is the upper root, or the `lower` one."""
    value = pole.at(pole.extension.root.coordinates, lower)
    if is_eigenvalue_name(value):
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


def is_in_decimals(sheet: Sheet, pole: Pole) -> bool:
    """Whether an eigenvalue is a number whose exact value is a name, or is too long to copy."""
    is_unwritten = pole.is_named or (not sheet.exact and has_long_number([pole.value]))
    return is_unwritten and balls.is_constant(pole.value)


def value_links(sheet: Sheet, pole: Pole, lower: bool = False) -> Links:
    if is_in_decimals(sheet, pole):
        return "≈", decimal(pole.at(pole.extension.root.coordinates, lower), ROOT_DIGITS)
    return (eigenvalue_formula(pole, lower),)


def eigenvalue_equation(sheet: Sheet, pole: Pole, lower: bool = False) -> Claim:
    """λ₁ = −2: an eigenvalue's name with its value beside it, for a title or a sentence."""
    return claim(eigenvalue_name(pole, lower), *value_links(sheet, pole, lower))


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
