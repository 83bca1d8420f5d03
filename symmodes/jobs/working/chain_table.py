"""The steps from the ranks of the powers of λI − A to the lengths of the chains."""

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
    chain_lengths,
    eigenvalue_equation,
    eigenvalue_name,
    matrix_name,
    multiplicity,
    multiplicity_note,
    pencil,
)
from symmodes.jobs.working.row_reduction import kernel_equations, reduce_rows, written
from symmodes.jobs.working.shapes import is_diagonal, jordan_blocks
from symmodes.spectral.spectrum import Eigenspace, Spectrum
from symmodes.trace.formulas import Apply, Formula, Grid, Identity, Name, Power, Quotient
from symmodes.trace.glossary import has_long_number
from symmodes.trace.recorder import claim, counted, letter, listed, minus, plus, text, times
from symmodes.trace.sheet import LARGE, Links, Sheet
from symmodes.trace.steps import Claim, Table, Text

TABLE_ROWS = ("alpha", "beta", "gamma")
"""The parts of an answer that need the whole table, even where one rank would give the chains."""


def short_name(pole: Pole) -> Formula:
    """An integer stands for itself, as in 3I − A."""
    return pole.real if pole.value.is_Rational and not has_long_number([pole.real]) else eigenvalue_name(pole)


def raised(base: Formula, exponent: int) -> Formula:
    return base if exponent == 1 else Power(base, exponent)


class PencilAtRoot:
    """λI − A at one root of a factor of degree 1 or 2, in the field where that root lives. At 0 it is A."""

    def __init__(self, spectrum: Spectrum, space: Eigenspace, pole: Pole) -> None:
        self.spectrum, self.space, self.pole = spectrum, space, pole
        self.symbol = short_name(pole)
        self.name = pencil(spectrum, self.symbol)
        if self.symbol == 0:
            self.name, self.matrix = matrix_name(spectrum), spectrum.matrix
        elif space.degree == 1:
            self.matrix = (-spectrum.matrix).shifted(-space.factor[0])
        else:
            self.matrix = (-space.extension.lift(spectrum.matrix)).shifted(space.extension.root)
        self._powers = [self.matrix]
        self._equations: dict[int, list[Matrix]] = {}

    def power(self, exponent: int) -> Matrix:
        while len(self._powers) < exponent:
            self._powers.append(self._powers[-1] @ self.matrix)
        return self._powers[exponent - 1]

    def spell(self, value: Scalar) -> sp.Expr:
        if self.space.degree == 1:
            return self.spectrum.field.to_sympy(value)
        return self.pole.at(self.space.extension(value).coordinates)

    def equations(self, exponent: int = 1) -> list[Matrix]:
        """The rows that give the kernel of a power."""
        if exponent not in self._equations:
            self._equations[exponent] = kernel_equations(self.power(exponent), self.spell)
        return self._equations[exponent]

    def grid(self, matrix: Matrix) -> Grid:
        return written(matrix, self.spell)

    def links(self, sheet: Sheet, exponent: int) -> Links:
        """The value of a power, for the end of a claim."""
        power = self.power(exponent)
        return sheet.numbers(self.grid(power).rows, ()) if power else (0,)


def eigenvalue_subject(sheet: Sheet, space: Eigenspace) -> Text:
    count = text(" ", multiplicity_note(space))
    if space.degree > 2:
        return text("each root of ", sheet.glossary.polynomial_name(space.factor), count)
    return text(eigenvalue_equation(sheet, sheet.naming.poles(space.factor)[0]), count)


def derive_indices(sheet: Sheet, spectrum: Spectrum) -> None:
    """The lengths of the chains of each repeated eigenvalue: read off, or from ranks in a step of its own."""
    repeated = [space for space in spectrum.spaces if space.algebraic > 1]
    if repeated and jordan_blocks(spectrum.matrix) and not sheet.is_asked(*TABLE_ROWS):
        _read_off(sheet, spectrum, repeated)
        return
    for space in repeated:
        with sheet.step("Index of ", eigenvalue_subject(sheet, space)):
            derive_table(sheet, spectrum, space)


def read_off_multiplicities(sheet: Sheet, spectrum: Spectrum) -> None:
    """One step, for a matrix in Jordan form, that needs no characteristic polynomial."""
    with sheet.step("Read off the blocks"):
        sheet.explain(
            "In a Jordan form the orders of an eigenvalue's blocks add up to its algebraic multiplicity ", NU,
            ". Their number is its geometric multiplicity ", letter("mu"), ", and the largest is its index ",
            PI, ".",
        )  # fmt: skip
        for space in spectrum.spaces:
            counts = zip(("nu", "mu", "pi"), (space.algebraic, space.geometric, space.index))
            sheet.say(_blocks_of(sheet, space), ", so ", listed([multiplicity(*x) for x in counts]), ".")


def _blocks_of(sheet: Sheet, space: Eigenspace) -> Text:
    orders = "order" if space.geometric == 1 else "orders"
    return text(
        eigenvalue_equation(sheet, sheet.naming.poles(space.factor)[0]),
        f" has {counted(space.geometric, 'block')}, of {orders} ",
        listed(list(map(str, chain_lengths(space)))),
    )


def _read_off(sheet: Sheet, spectrum: Spectrum, repeated: Sequence[Eigenspace]) -> None:
    matrix = matrix_name(spectrum)
    with sheet.step("Read off the blocks"):
        if is_diagonal(spectrum.matrix):
            sheet.say(
                "As ", matrix, " is diagonal, every Jordan block has order 1. So each eigenvalue has ",
                claim(letter("mu"), NU, given=True), " independent eigenvectors, and its index is 1.",
            )  # fmt: skip
            return
        sheet.say(
            matrix, " is in Jordan form. The geometric multiplicity ", letter("mu"),
            " of an eigenvalue counts its blocks, and its index ", PI, " is the order of the largest.",
        )  # fmt: skip
        for space in repeated:
            counts = [multiplicity("mu", space.geometric), multiplicity("pi", space.index)]
            sheet.say(_blocks_of(sheet, space), ", so ", listed(counts), ".")


def needs_table(sheet: Sheet, space: Eigenspace) -> bool:
    """The number of chains fixes their lengths if it is 1, or if at most one of them is longer than 1."""
    is_open = 1 < space.geometric < space.algebraic - 1
    return is_open or sheet.is_asked(*TABLE_ROWS)


def derive_table(sheet: Sheet, spectrum: Spectrum, space: Eigenspace) -> None:
    """The ranks of as many powers of λI − A as it takes to know the chains' lengths."""
    is_tabled = needs_table(sheet, space)
    labels = [f"alpha_{i + 1}" for i in range(space.index)] if is_tabled else ["mu"]
    if spectrum.order > LARGE:
        nullities = [Name(label, sp.Integer(value)) for label, value in zip(labels, space.alpha)]
    elif space.degree > 2:
        nullities = _ranks_of_factor(sheet, spectrum, space, labels)
    else:
        nullities = _ranks_at_root(sheet, spectrum, space, labels)
    geometric, index = claim(Name("mu", nullities[0]), space.geometric), multiplicity("pi", space.index)
    if is_tabled:
        _tabulate(sheet, space, nullities)
        sheet.say(
            "This gives ", _chains(space), ". The geometric multiplicity is ", geometric,
            ", and the index is ", index, ".",
        )  # fmt: skip
    elif space.index == 1:
        vectors = counted(space.geometric, "independent eigenvector")
        sheet.say(f"There are {vectors}, as many as ", NU, ", so the index is ", index, ".")
    else:
        sheet.say(
            f"Each chain holds one eigenvector, and the chains hold {counted(space.algebraic, 'vector')} in "
            "all. That leaves only ", _chains(space), ", so the index is ", index, ".",
        )  # fmt: skip


def _chains(space: Eigenspace) -> Text:
    counts = [(length, count) for length, count in enumerate(space.gamma, 1) if count]
    return listed([f"{counted(count, 'chain')} of length {length}" for length, count in reversed(counts)])


def _tabulate(sheet: Sheet, space: Eigenspace, alpha: Sequence[Name]) -> None:
    gaps = [alpha[0], *(minus(later, earlier) for earlier, later in pairwise(alpha))]
    beta = [Name(f"beta_{i}", gap) for i, gap in enumerate(gaps, 1)]
    drops = [*(minus(earlier, later) for earlier, later in pairwise(beta)), beta[-1]]
    lines: dict[str, tuple[Sequence[Formula], Sequence[int]]] = {
        "alpha_i": (alpha, space.alpha),
        "beta_i": (gaps, space.beta),
        "gamma_i": (drops, space.gamma),
    }
    if sheet.is_new("the chain table"):
        a, b, g = (letter(label) for label in lines)
        sheet.explain(
            claim(b, minus(a, letter("alpha_i-1")), given=True),
            " counts the independent vectors of order ", letter("i"), ", and ",
            claim(g, minus(b, letter("beta_i+1")), given=True), " the chains of that length.",
        )  # fmt: skip
    header = (text(letter("i")), *(text(i + 1) for i in range(space.index)))
    rows: tuple[tuple[Text | Claim, ...], ...] = tuple(
        (text(letter(label)), *map(claim, *line)) for label, line in lines.items()
    )
    sheet.add(Table(header, rows))


def _ranks_at_root(sheet: Sheet, spectrum: Spectrum, space: Eigenspace, labels: Sequence[str]) -> list[Name]:
    root = PencilAtRoot(spectrum, space, sheet.naming.poles(space.factor)[0])
    if needs_table(sheet, space):
        sheet.say(
            "Take powers of ", root.name, " until the nullity ", letter("alpha_i"), " reaches ", NU, "."
        )
    else:
        sheet.say("The geometric multiplicity ", letter("mu"), " is the nullity of ", root.name, ".")
    nullities = []
    for exponent, (label, nullity) in enumerate(zip(labels, space.alpha), 1):
        power, rank = raised(root.name, exponent), spectrum.order - nullity
        name = Name(label, minus(spectrum.order, Apply("rank", power)))
        worked = minus(spectrum.order, rank), nullity
        nullities.append(name)
        if spectrum.order > MAX_SHOWN_ORDER:
            sheet.claim(name, name.value, *worked)
            continue
        sheet.claim(
            power, *root.links(sheet, exponent), remark=text(f"rank {rank}, so ", claim(name, *worked))
        )
        reduce_rows(sheet, power, root.power(exponent), root.spell)
    return nullities


def _ranks_of_factor(
    sheet: Sheet, spectrum: Spectrum, space: Eigenspace, labels: Sequence[str]
) -> list[Name]:
    matrix, degree = matrix_name(spectrum), sp.Integer(space.degree)
    terms = [
        times(sheet.field.to_sympy(c), raised(matrix, i) if i else Identity(spectrum.order))
        for i, c in enumerate(space.factor.coeffs())
        if c
    ]
    factor = Name(sheet.glossary.label(space.factor), plus(*reversed(terms)), sp.Symbol(matrix.label))
    sheet.say(
        f"The {space.degree} roots have equal shares in the kernel of each power of ",
        claim(factor, factor.value), ", so the nullity at each root is",
    )  # fmt: skip
    nullities = []
    for exponent, (label, nullity) in enumerate(zip(labels, space.alpha), 1):
        rank = spectrum.order - space.degree * nullity
        share = Quotient(minus(spectrum.order, Apply("rank", raised(factor, exponent))), degree)
        nullities.append(Name(label, share))
        sheet.claim(nullities[-1], share, Quotient(minus(spectrum.order, rank), degree), nullity)
    return nullities
