"""The subspace that the powers of a matrix reach from some vectors."""

from __future__ import annotations

from functools import cached_property

from flint import nmod_mat

from symmodes.algebra.linear.fields import RationalMatrix
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Scalar

_PRIME = 2**61 - 1


class Krylov:
    """The rows of [C; CA; CA²; …], as far as the first power that fills the space or adds nothing."""

    def __init__(self, start: Matrix, matrix: Matrix) -> None:
        self.blocks, self.whole, before = [start], start, 0
        while True:
            self.rank, is_last = _rank_at_least(self.whole), len(self.blocks) == matrix.height
            if self.rank < matrix.height and (self.rank <= before or is_last):
                self.rank = len(self.whole.echelon.pivots)
            if self.rank in (before, matrix.height) or is_last:
                return
            self.blocks.append(self.blocks[-1] @ matrix)
            self.whole, before = self.whole.above(self.blocks[-1]), self.rank

    @cached_property
    def reduced(self) -> Matrix:
        """The rows of the reduced echelon form that are not zero."""
        if self.rank == self.whole.width:
            return self.whole.field.identity(self.rank)
        return self.whole.echelon.reduced.take_rows(range(self.rank))

    def span(self) -> Matrix:
        """Columns that span what the rows do."""
        return primitive_columns(self.reduced.transposed())


def _rank_at_least(matrix: Matrix) -> int:
    """Over ℚ the rank modulo a prime, which is quick. It proves that a power adds something."""
    if isinstance(matrix, RationalMatrix):
        return int(nmod_mat(matrix.integers, _PRIME).rank())
    return matrix.rank()


def primitive_columns(columns: Matrix) -> Matrix:
    return columns.take_columns([]).beside(*(column.primitive() for column in columns.columns()))


def observable_part(A: Matrix, B: Matrix, C: Matrix) -> tuple[Matrix, Matrix, Matrix, Scalar]:
    """A, B and C without the states that the output cannot see, and a minor on which their order rests."""
    if not A.height:
        return A, B, C, A.field.one
    krylov = Krylov(C, A)
    minor = krylov.whole.echelon.minor if A.field.parameters else A.field.one
    if krylov.rank == A.height:
        return A, B, C, minor
    seen, pivots = krylov.reduced, krylov.whole.echelon.pivots
    return (seen @ A).take_columns(pivots), seen @ B, C.take_columns(pivots), minor
