"""The change of coordinates to the controllable form, or to the observable form, which is its dual."""

from __future__ import annotations

from functools import cached_property
from itertools import accumulate

from symmodes.algebra.linear.fields import Field
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Poly, Scalar
from symmodes.spectral.krylov import Krylov


def companion(field: Field, poly: Poly, width: int = 1) -> Matrix:
    """Ones above the diagonal, and minus a monic polynomial's lower coefficients in the last row.

    With `width`, each entry is a multiple of the identity of that order.
    """
    order = poly.degree() * width
    rows: list[list[Scalar | int]] = [
        [int(j == i + width) for j in range(order)] for i in range(order - width)
    ]
    for place in range(width if order else 0):
        rows.append([-poly[j // width] if j % width == place else 0 for j in range(order)])
    return field.matrix(rows, order)


def coefficient_triangle(field: Field, poly: Poly) -> Matrix:
    """The Hankel matrix whose first row is a₁, a₂, …, 1, with zeros below its antidiagonal."""
    order = range(poly.degree())
    return field.matrix([[poly[i + j + 1] for j in order] for i in order])


class InputChains:
    """The first independent columns of [B  AB  A²B …], as a chain b, Ab, A²b, … for each input.

    This is Luenberger's construction. With one input there is one chain, the controllability matrix.
    """

    def __init__(self, A: Matrix, B: Matrix) -> None:
        self.A, self.B = A, B
        self.krylov = Krylov(B.transposed(), A.transposed())

    @cached_property
    def _chosen(self) -> list[int]:
        """The places of those columns, input by input."""
        pivots = self.krylov.whole.transposed().echelon.pivots
        return sorted(pivots, key=lambda place: place % self.B.width)

    @property
    def lengths(self) -> list[int]:
        """The controllability index of each input."""
        inputs = [place % self.B.width for place in self._chosen]
        return [inputs.count(number) for number in range(self.B.width)]

    @property
    def ends(self) -> list[int]:
        """The last coordinate of each chain."""
        return [stop - 1 for stop in accumulate(filter(None, self.lengths))]

    @cached_property
    def columns(self) -> Matrix:
        return self.krylov.whole.take_rows(self._chosen).transposed()

    @cached_property
    def last_rows(self) -> list[Matrix]:
        """The rows of the inverse of `columns` at the end of each chain."""
        inverse = self.columns.inverse()
        return [inverse.take_rows([end]) for end in self.ends]

    @cached_property
    def coordinates(self) -> Matrix:
        """P⁻¹, whose rows are q, qA, qA², … for each of the `last_rows`."""
        rows: list[Matrix] = []
        for row, length in zip(self.last_rows, filter(None, self.lengths)):
            rows.append(row)
            for _ in range(length - 1):
                rows.append(rows[-1] @ self.A)
        return rows[0].above(*rows[1:])


def is_controllable_form(A: Matrix, B: Matrix, ends: list[int], step: int = 1) -> bool:
    """Whether each state off the `ends` is driven only by the one `step` on, and these by the input."""
    inner = [i for i in range(A.height) if i not in ends]
    shift = A.field.identity(A.height).take_rows(i + step for i in inner)
    leading = [next(filter(None, row), 0) for row in B.take_rows(ends).rows]
    return A.take_rows(inner) == shift and not B.take_rows(inner) and all(x == 1 for x in leading)
