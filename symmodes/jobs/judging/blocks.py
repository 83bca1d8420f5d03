"""Reads a matrix as Jordan blocks: complex or real, in any order, with ones above or below the diagonal."""

from __future__ import annotations

from dataclasses import dataclass, replace

import sympy as sp

from symmodes.errors import LimitError
from symmodes.jobs.judging.spectra import Roots
from symmodes.marking.examiner import Examiner
from symmodes.marking.verdict import Fault
from symmodes.marking.wording import inline_text, joined_by_and, lambda_is
from symmodes.reading.places import entry_place
from symmodes.spectral.spectrum import Spectrum


@dataclass(frozen=True)
class TypedBlock:
    """`length` cells, each λ or [α ω; −ω α]. `side` is 1 where the ones are above them, and −1 below."""

    cell: sp.ImmutableMatrix
    length: int = 1
    side: int = 0

    @property
    def values(self) -> list[sp.Expr]:
        cell = self.cell
        return [cell[0]] if cell.rows == 1 else [cell[0] + j * cell[0, 1] for j in (sp.I, -sp.I)]

    @property
    def matrix(self) -> sp.Matrix:
        width = self.cell.rows
        ones = sp.Matrix(
            width * self.length, width * self.length, lambda i, j: int(j - i == width * self.side)
        )
        return sp.diag(*[self.cell] * self.length) + (ones if self.side else 0 * ones)


def pair_cell(real: sp.Expr, imaginary: sp.Expr) -> sp.ImmutableMatrix:
    return sp.ImmutableMatrix([[real, imaginary], [-imaginary, real]])


def blocks_of(exam: Examiner, matrix: sp.Matrix, name: str) -> list[TypedBlock] | Fault:
    """The blocks, or the first entry that no Jordan form could have."""
    blocks: list[TypedBlock] = []
    at = 0
    while at < matrix.rows:
        cell = sp.ImmutableMatrix([matrix[at, at]])
        if at + 1 < matrix.rows and not any(
            exam.vanish([x]) for x in (matrix[at, at + 1], matrix[at + 1, at])
        ):
            cell = pair_cell(matrix[at, at], matrix[at, at + 1])
            if any(map(exam.is_complex, cell)):
                return _misplaced(name, at + 1, at)
        if side := _link(exam, matrix, at, cell, blocks[-1]) if blocks else 0:
            blocks[-1] = replace(blocks[-1], length=blocks[-1].length + 1, side=side)
        else:
            blocks.append(TypedBlock(cell))
        at += cell.rows
    wrong = exam.faults(matrix - sp.diag(*(block.matrix for block in blocks)))
    return _misplaced(name, *divmod(wrong[0], matrix.cols)) if wrong else blocks


def _link(exam: Examiner, matrix: sp.Matrix, at: int, cell: sp.Matrix, before: TypedBlock) -> int:
    """The side on which a one ties this cell to the block before it, or 0."""
    if cell.shape == before.cell.shape:
        for side, entry in ((1, matrix[at - cell.rows, at]), (-1, matrix[at, at - cell.rows])):
            if before.side != -side and exam.vanish([entry - 1, *(cell - before.cell)]):
                return side
    return 0


def _misplaced(name: str, row: int, column: int) -> Fault:
    place = entry_place(row, column)
    return Fault(
        f"{name} is not in Jordan form: the entry in {place} does not fit.", f"Look at {place} of {name}."
    )


def structure_fault(exam: Examiner, spectrum: Spectrum, blocks: list[TypedBlock], name: str) -> Fault | None:
    """Whether these are the blocks of A."""
    roots = Roots(exam, spectrum.field, spectrum.factors)
    chains = [(value, block.length) for block in blocks for value in block.values]
    diagonal = [value for value, length in chains for _ in range(length)]
    if fault := roots.judge(diagonal, [[space.algebraic for space in spectrum.spaces]]):
        return Fault(f"{name} has the wrong eigenvalues. {fault.message}", fault.hint)
    if all(space.index == 1 for space in spectrum.spaces) and all(length == 1 for _, length in chains):
        return None
    for value, _ in chains:
        if (place := roots.factor_of(value)) is None:
            raise LimitError(f"Cannot tell which eigenvalue {inline_text(value)} is.")
        gamma = spectrum.spaces[place].gamma
        right = [length for length in range(len(gamma), 0, -1) for _ in range(gamma[length - 1])]
        found = sorted((length for other, length in chains if exam.vanish([other - value])), reverse=True)
        if found != right:
            return Fault(
                f"For {lambda_is(value)}, {name} has {_sizes(found)} and should have {_sizes(right)}.",
                f"Look at the sizes of the blocks for {lambda_is(value)}.",
            )
    return None


def _sizes(lengths: list[int]) -> str:
    return f"{'blocks of sizes' if len(lengths) > 1 else 'one block of size'} {joined_by_and(lengths)}"


def judge_form(exam: Examiner, spectrum: Spectrum, matrix: sp.Matrix, name: str = "J") -> Fault | None:
    """Whether a square matrix of A's order is a Jordan form of A."""
    blocks = blocks_of(exam, matrix, name)
    return blocks if isinstance(blocks, Fault) else structure_fault(exam, spectrum, blocks, name)
