"""det(sI − A), by the shortest way that a person would see."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.modal_sums import Ratio
from symmodes.trace.display import polynomial_rows, powers_product
from symmodes.trace.formulas import Apply, Formula, Grid, Name, Power, Product, Sum
from symmodes.trace.recorder import plus, times
from symmodes.trace.sheet import Sheet


def shifted_rows(matrix: Matrix, variable: sp.Expr) -> Rows:
    """sI − matrix."""
    return polynomial_rows([-matrix, matrix.field.identity(matrix.height)], variable)


def diagonal_blocks(matrix: Matrix) -> list[list[int]]:
    """The groups of states that all drive one another. In some order they make a block triangle."""
    order = range(matrix.height)
    reach = [{i, *(j for j in order if matrix.rows[i][j])} for i in order]
    for middle in order:
        reach = [row | reach[middle] if middle in row else row for row in reach]
    groups = ([j for j in order if j in reach[i] and i in reach[j]] for i in order)
    return [group for i, group in enumerate(groups) if group[0] == i]


def crosswise(rows: Rows) -> list[Formula]:
    """ad − bc, unless it is multiplied out as it stands."""
    (a, b), (c, d) = rows
    return [Sum((Power(a, 2) if a == d else Product((a, d)), -b * c))] if a.is_Add or d.is_Add else []


def by_blocks(sheet: Sheet, matrix: Matrix, groups: Sequence[Sequence[int]]) -> list[Formula]:
    """Says why the determinant splits. It gives the blocks' determinants, then their values."""
    order = range(matrix.height)
    place = {i: number for number, group in enumerate(groups) for i in group}
    sides = {place[i] < place[j] for i in order for j in order if matrix.rows[i][j] and place[i] != place[j]}
    is_in_order = len(sides) < 2 and [i for group in groups for i in group] == list(order)
    subject = "The matrix is" if is_in_order else "With its rows and columns reordered alike, the matrix is"
    if len(groups) == matrix.height:
        sheet.say(f"{subject} triangular, so the determinant is the product of its diagonal.")
        return []
    shape = "triangular" if sides else "diagonal"
    sheet.say(f"{subject} block {shape}, so the determinant is the product of those of its diagonal blocks.")
    blocks = [matrix.take_rows(group).take_columns(group) for group in sorted(groups, key=len)]
    values = [sheet.field.poly_to_sympy(block.charpoly(), sheet.variable) for block in blocks]
    written = [
        Apply("det", Grid(shifted_rows(block, sheet.variable))) if block.height > 1 else value
        for block, value in zip(blocks, values)
    ]
    return [_gathered(written), _gathered(values)]


def _gathered(factors: Sequence[Formula]) -> Formula:
    return powers_product((factor, factors.count(factor)) for factor in dict.fromkeys(factors))


def expand(sheet: Sheet, name: Name, rows: Rows, adjugate: Ratio) -> None:
    """A substep: cofactor expansion along the line with the most zeros."""
    order = len(rows)
    lines = [(f"row {i + 1}", [(i, j) for j in range(order)]) for i in range(order)]
    lines += [(f"column {j + 1}", [(i, j) for i in range(order)]) for j in range(order)]
    line, places = min(lines, key=lambda line: sum(rows[i][j] != 0 for i, j in line[1]))
    minors, values = [], []
    for i, j in (place for place in places if rows[place[0]][place[1]] != 0):
        minor = tuple(row[:j] + row[j + 1 :] for r, row in enumerate(rows) if r != i)
        weight = rows[i][j] * (-1) ** (i + j)
        value = sheet.field.poly_to_sympy(adjugate.entry(j, i) * (-1) ** (i + j), sheet.variable)
        minors.append(times(weight, Apply("det", Grid(minor))))
        values += [times(weight, value)] if value != 0 else []
    with sheet.step(f"Expand along {line}"):
        sheet.claim(name, plus(*minors), plus(*values))
