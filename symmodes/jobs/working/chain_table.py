"""The steps from the ranks of the powers of λI − A to the chain table."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import sympy as sp

from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Scalar
from symmodes.algebra.modal.poles import Pole
from symmodes.jobs.working.eigenvalues import (
    MAX_SHOWN_ORDER,
    NU,
    PI,
    eigenvalue_formula,
    eigenvalue_name,
    matrix_name,
    multiplicity_note,
    pencil,
)
from symmodes.jobs.working.row_reduction import reduce_rows, written
from symmodes.spectral.spectrum import Eigenspace, Spectrum
from symmodes.trace.formulas import Apply, Formula, Grid, Identity, Name, Power, Quotient
from symmodes.trace.glossary import has_long_number
from symmodes.trace.recorder import claim, counted, letter, listed, minus, plus, text, times
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Claim, Table, Text


def short_name(pole: Pole) -> Formula:
    """An integer stands for itself, as in 3I − A."""
    return pole.real if pole.value.is_Rational and not has_long_number([pole.real]) else eigenvalue_name(pole)


def raised(base: Formula, exponent: int) -> Formula:
    return base if exponent == 1 else Power(base, exponent)


class PencilAtRoot:
    """λI − A at one root of a factor of degree 1 or 2, in the field where that root lives."""

    def __init__(self, spectrum: Spectrum, space: Eigenspace, pole: Pole) -> None:
        self.spectrum, self.space, self.pole = spectrum, space, pole
        self.symbol = short_name(pole)
        self.name = pencil(spectrum, self.symbol)
        extension = space.extension
        if space.degree == 1:
            self.matrix = (-spectrum.matrix).shifted(-space.factor[0])
        else:
            self.matrix = (-extension.lift(spectrum.matrix)).shifted(extension.root)

    def spell(self, value: Scalar) -> sp.Expr:
        return (
            self.spectrum.field.to_sympy(value) if self.space.degree == 1 else self.pole.at(value.coordinates)
        )

    def grid(self, matrix: Matrix) -> Grid:
        return written(matrix, self.spell)


def eigenvalue_subject(sheet: Sheet, space: Eigenspace) -> Text:
    count = text(" ", multiplicity_note(space))
    if space.degree > 2:
        return text("each root of ", sheet.glossary.polynomial_name(space.factor), count)
    pole = sheet.naming.poles(space.factor)[0]
    return text(claim(eigenvalue_name(pole), eigenvalue_formula(pole)), count)


def derive_indices(sheet: Sheet, spectrum: Spectrum) -> None:
    """A step with the chain table of each repeated eigenvalue."""
    for space in spectrum.spaces:
        if space.algebraic > 1:
            with sheet.step("Index of ", eigenvalue_subject(sheet, space)):
                derive_table(sheet, spectrum, space)


def derive_table(sheet: Sheet, spectrum: Spectrum, space: Eigenspace) -> None:
    """The ranks of the powers of λI − A, and the table that follows from them."""
    if spectrum.order <= LARGE:
        (_ranks_of_factor if space.degree > 2 else _ranks_at_root)(sheet, spectrum, space)
    alpha = [Name(f"alpha_{i}", sp.Integer(value)) for i, value in enumerate(space.alpha, 1)]
    geometric, index = claim(Name("mu", alpha[0]), space.geometric), claim(PI, space.index, given=True)
    if space.index == 1:
        sheet.say(
            "The nullity is ", NU, " at the first power, so every chain is one eigenvector. ",
            "The geometric multiplicity is ", geometric, ", and the index is ", index, ".",
        )  # fmt: skip
        return
    beta = [Name(f"beta_{i}", sp.Integer(value)) for i, value in enumerate(space.beta, 1)]
    gaps = [minus(a, b) for b, a in pairwise(alpha)]
    drops = [minus(a, b) for a, b in pairwise(beta)]
    lines: dict[str, tuple[Sequence[Formula], Sequence[int]]] = {
        "alpha_i": (alpha, space.alpha),
        "beta_i": ([alpha[0], *gaps], space.beta),
        "gamma_i": ([*drops, beta[-1]], space.gamma),
    }
    if sheet.is_new("the chain table"):
        a, b, g = (letter(label) for label in lines)
        before, after = letter("alpha_i-1"), letter("beta_i+1")
        sheet.explain(
            claim(b, minus(a, before), given=True),
            " counts the independent vectors of order ",
            letter("i"),
            ", and ",
            claim(g, minus(b, after), given=True),
            " the chains of that length.",
        )
    header = (text(letter("i")), *(text(i + 1) for i in range(space.index)))
    rows: tuple[tuple[Text | Claim, ...], ...] = tuple(
        (text(letter(label)), *(claim(*pair) for pair in zip(*line))) for label, line in lines.items()
    )
    sheet.add(Table(header, rows))
    counts = [(length, count) for length, count in enumerate(space.gamma, 1) if count][::-1]
    kinds = [f"{counted(count, 'chain')} of length {length}" for length, count in counts]
    sheet.say(
        "This gives ",
        listed(kinds),
        ". The geometric multiplicity is ",
        geometric,
        ", and the index is ",
        index,
        ".",
    )


def _ranks_at_root(sheet: Sheet, spectrum: Spectrum, space: Eigenspace) -> None:
    root = PencilAtRoot(spectrum, space, sheet.naming.poles(space.factor)[0])
    sheet.say("Take powers of ", root.name, " until the nullity ", letter("alpha_i"), " reaches ", NU, ".")
    power = root.matrix
    for i, nullity in enumerate(space.alpha, 1):
        name, rank = raised(root.name, i), spectrum.order - nullity
        alpha = Name(f"alpha_{i}", minus(spectrum.order, Apply("rank", name)))
        worked = minus(spectrum.order, rank), nullity
        if spectrum.order > MAX_SHOWN_ORDER:
            sheet.claim(alpha, alpha.value, *worked)
            continue
        remark = text(f"rank {rank}, so ", claim(alpha, *worked))
        sheet.claim(name, *(sheet.numbers(root.grid(power).rows, ()) if power else (0,)), remark=remark)
        reduce_rows(sheet, name, power, root.spell)
        power = power @ root.matrix


def _ranks_of_factor(sheet: Sheet, spectrum: Spectrum, space: Eigenspace) -> None:
    label, matrix = sheet.glossary.label(space.factor), matrix_name(spectrum)
    terms = [
        times(sheet.field.to_sympy(c), raised(matrix, i) if i else Identity(spectrum.order))
        for i, c in enumerate(space.factor.coeffs())
        if c
    ]
    name = Name(label, plus(*terms[::-1]), sp.Symbol("A"))
    sheet.say(
        f"The {space.degree} roots share the kernel of each power of ",
        claim(name, name.value),
        " equally, so ranks over the entries' own field give the nullity ",
        letter("alpha_i"),
        " of each.",
    )
    for i, nullity in enumerate(space.alpha, 1):
        rank, power = spectrum.order - space.degree * nullity, raised(name, i)
        share = Quotient(minus(spectrum.order, Apply("rank", power)), sp.Integer(space.degree))
        worked = Quotient(minus(spectrum.order, rank), sp.Integer(space.degree))
        sheet.claim(Name(f"alpha_{i}", share), share, worked, nullity)
