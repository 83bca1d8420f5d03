"""The shapes of a matrix from which a person reads the answer off."""

from __future__ import annotations

from itertools import pairwise

from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Scalar


def _places_off_diagonal(matrix: Matrix) -> list[tuple[int, int]]:
    return [(i, j) for i, row in enumerate(matrix.rows) for j, entry in enumerate(row) if i != j and entry]


def is_diagonal(matrix: Matrix) -> bool:
    return not _places_off_diagonal(matrix)


def is_rotation(matrix: Matrix) -> bool:
    """Whether it is a real [α ω; −ω α] with ω ≠ 0."""
    if matrix.height != 2 or not matrix.field.is_real:
        return False
    (a, b), (c, d) = matrix.rows
    return bool(b) and a == d and b == -c


def block_ranges(matrix: Matrix) -> list[range]:
    """The smallest blocks on the diagonal outside which all entries are zero."""
    joined = {cut for i, j in _places_off_diagonal(matrix) for cut in range(min(i, j) + 1, max(i, j) + 1)}
    cuts = [cut for cut in range(matrix.height + 1) if cut not in joined]
    return [range(start, stop) for start, stop in pairwise(cuts)]


def jordan_blocks(matrix: Matrix) -> list[tuple[Scalar, int]] | None:
    """The eigenvalue and the order of each block, if the matrix is in Jordan form."""
    rows = matrix.rows
    for i, j in _places_off_diagonal(matrix):
        if j != i + 1 or rows[i][j] != 1 or rows[i][i] != rows[j][j]:
            return None
    return [(rows[block.start][block.start], len(block)) for block in block_ranges(matrix)]


def companion_line(matrix: Matrix) -> str | None:
    """The last row or column, if the rest is a line of ones beside the diagonal."""
    order = matrix.height
    shift = matrix.field.identity(order).take_rows(range(1, order))
    for line, turned in (("last row", matrix), ("last column", matrix.transposed())):
        if turned.take_rows(range(order - 1)) == shift:
            return line
    return None
