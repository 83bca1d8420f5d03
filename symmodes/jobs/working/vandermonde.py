"""Sylvester's method: a function of A as the polynomial in A that agrees with it at the eigenvalues."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import comb, factorial

import sympy as sp

from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.linear.fields import QQ, Residue
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.modal_sums import ModalSum, Part
from symmodes.algebra.modal.poles import Pole
from symmodes.jobs.working.eigenvalues import matrix_name
from symmodes.jobs.working.letters import free_letter
from symmodes.spectral.chains import dual
from symmodes.spectral.spectrum import Eigenspace, Spectrum
from symmodes.trace.display import scaled
from symmodes.trace.formulas import Blocks, Formula, Grid, Identity, Name, Power
from symmodes.trace.recorder import claim, plus, times
from symmodes.trace.sheet import Sheet

MAX_SPELT_OUT = 4
"""Up to this many equations are written one by one, and their matrix is inverted on the page."""

Row = tuple[sp.Expr, ...]
Equation = tuple[Row, Formula]
"""A row of the Vandermonde matrix, and its right side."""


class Vandermonde:
    """An equation for each copy of each eigenvalue in P(s), or in m(s) if `is_minimal`."""

    def __init__(self, spectrum: Spectrum, is_minimal: bool = False) -> None:
        self.spectrum = spectrum
        self.copies = {space: space.index if is_minimal else space.algebraic for space in spectrum.spaces}
        self.size = sum(space.degree * count for space, count in self.copies.items())

    def _taylor_terms(self, space: Eigenspace, order: int) -> list[Residue]:
        """This derivative of 1, λ, λ², …, over order!."""
        root = space.extension.root
        return [root ** max(i - order, 0) * comb(i, order) for i in range(self.size)]

    def derivatives(self, space: Eigenspace, order: int) -> list[Residue]:
        return [term * factorial(order) for term in self._taylor_terms(space, order)]

    def rows_at(self, space: Eigenspace, pole: Pole, order: int) -> list[Row]:
        """The left side of one equation; for a pair, its real and its imaginary part."""
        real, imaginary = zip(*(pole.parts(x.coordinates) for x in self.derivatives(space, order)))
        return [real, imaginary] if pole.pair else [real]

    def coefficients(self, time: sp.Symbol) -> ModalSum:
        """The column of β₀, β₁, …. Each equation at a root stands for one over K for each power of λ."""
        first, *rest = (
            space.extension.coordinates(self._taylor_terms(space, order)).transposed()
            for space, count in self.copies.items()
            for order in range(count)
        )
        inverse, parts, start = first.above(*rest).inverse(), [], 0
        for space, count in self.copies.items():
            starts = range(start, start + space.degree * count, space.degree)
            blocks = (inverse.take_columns(range(i, i + space.degree)) for i in starts)
            terms, start = tuple(dual(space.extension, block) for block in blocks), starts.stop
            parts.append(Part(space.extension, terms, space.extension.slope))
        return ModalSum(self.spectrum.field, time, self.size, 1).with_parts(parts)

    @cached_property
    def powers(self) -> list[Matrix]:
        """I, A, A², …, one for each coefficient."""
        powers = [self.spectrum.field.identity(self.spectrum.order)]
        while len(powers) < self.size:
            powers.append(self.spectrum.matrix @ powers[-1])
        return powers

    @cached_property
    def power_names(self) -> list[Formula]:
        matrix = matrix_name(self.spectrum)
        return [Identity(self.spectrum.order), *(Power(matrix, i) for i in range(1, self.size))]

    def labels(self, sheet: Sheet) -> list[str]:
        stem = free_letter(sheet, "beta", "c", "kappa")
        return [f"{stem}_{i}" for i in range(self.size)]

    def combination(self, unknowns: Sequence[Name]) -> Formula:
        """β₀I + β₁A + …."""
        return plus(*map(times, unknowns, self.power_names))

    def show_powers(self, sheet: Sheet) -> None:
        higher = list(zip(self.power_names, self.powers))[2:]
        sheet.together(claim(name, *sheet.numbers(power, ())) for name, power in higher)


def _stacked(entries: Sequence[Formula]) -> Blocks:
    return Blocks(tuple((entry,) for entry in entries))


def state_equations(sheet: Sheet, unknowns: Sequence[Name], equations: Sequence[Equation]) -> None:
    """One by one where they are few, and otherwise as a matrix."""
    if len(equations) <= MAX_SPELT_OUT:
        for row, side in equations:
            sheet.claim(plus(*(times(x, name) for x, name in zip(row, unknowns) if x != 0)), side)
    else:
        rows, sides = zip(*equations)
        sheet.claim(times(Grid(rows), _stacked(unknowns)), _stacked(sides))


def invert_equations(sheet: Sheet, unknowns: Sequence[Name], equations: Sequence[Equation]) -> None:
    """The unknowns as the inverse matrix times the right sides, where that is short."""
    rows, sides = zip(*equations)
    if not 1 < len(rows) <= MAX_SPELT_OUT or sheet.is_heavy(rows):
        return
    products: list[Formula] = []
    if all(x.is_Rational for x in entries_of(rows)):
        inverse = QQ.convert_rows(rows).inverse().to_rows()
        if sheet.is_heavy(inverse):
            return
        products = [times(Power(Grid(rows), -1), _stacked(sides)), times(scaled(inverse), _stacked(sides))]
    if products:
        sheet.say("Invert the Vandermonde matrix of these equations:")
        sheet.claim(_stacked(unknowns), *products)
