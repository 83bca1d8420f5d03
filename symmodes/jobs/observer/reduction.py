"""The split of the state into what the output measures and the rest, for an observer of reduced order."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from symmodes.algebra.linear.matrices import Matrix
from symmodes.spectral.reach import Reach


class Reduction:
    """The coordinates Tx: first the independent outputs, then the states that are `estimated`."""

    def __init__(self, A: Matrix, C: Matrix, estimated: Sequence[int] | None = None) -> None:
        field, order = A.field, A.height
        self.outputs = list(C.transposed().echelon.pivots)
        self.estimated = (
            [j for j in range(order) if j not in C.echelon.pivots] if estimated is None else estimated
        )
        self.selection = field.identity(C.height).take_rows(self.outputs)
        self.T = (self.selection @ C).above(field.identity(order).take_rows(self.estimated))
        self.inverse = self.T.inverse()
        self.A = self.T @ A @ self.inverse
        self.places = (range(len(self.outputs)), range(len(self.outputs), order))

    def block(self, row: int, column: int) -> Matrix:
        """A₁₁, A₁₂, A₂₁ or A₂₂."""
        return self.A.take_rows(self.places[row - 1]).take_columns(self.places[column - 1])

    @cached_property
    def pair(self) -> Reach:
        """(A₂₂, A₁₂), transposed. The estimated states show in the measured ones through A₁₂."""
        return Reach(self.block(2, 2).transposed(), self.block(1, 2).transposed())
