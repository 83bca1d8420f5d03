"""Row reduction, written out an elimination at a time."""

from __future__ import annotations

from collections.abc import Callable

import sympy as sp

from symmodes.algebra.matrices import Elimination, Matrix
from symmodes.algebra.polynomials import Scalar
from symmodes.trace.formulas import Formula, Grid, Name, Quotient
from symmodes.trace.recorder import Phrase, claim, letter, listed, plus, text, times
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Text

MAX_REDUCED_ORDER = 6

Spell = Callable[[Scalar], sp.Expr]


def written(matrix: Matrix, spell: Spell) -> Grid:
    return Grid(tuple(tuple(map(spell, row)) for row in matrix.rows))


def reduce_rows(sheet: Sheet, name: Formula, matrix: Matrix, spell: Spell) -> None:
    """A substep with the row operations that bring a matrix to its reduced form."""
    if matrix.height > MAX_REDUCED_ORDER:
        return
    with sheet.step("Row reduction of ", name):
        before = matrix
        for step in matrix.eliminations():
            if operations := _operations(step, spell):
                sheet.add(claim(written(before, spell), "~", written(step.result, spell), remark=operations))
            before = step.result


def _operations(step: Elimination, spell: Spell) -> Text | None:
    def row(index: int) -> Name:
        return letter(f"R_{index + 1}")

    operations: list[Phrase] = []
    if step.source != step.row:
        operations.append(text("swap ", row(step.row), " and ", row(step.source)))
    if step.pivot != 1:
        pivot = spell(step.pivot)
        is_short = pivot.is_Rational
        operations.append(times(1 / pivot, row(step.row)) if is_short else Quotient(row(step.row), pivot))
    operations += [plus(row(i), times(spell(-c), row(step.row))) for i, c in step.multiples.items()]
    return listed(operations, ", ") if operations else None
