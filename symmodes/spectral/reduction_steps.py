"""Row reduction, written out an elimination at a time."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy as sp

from symmodes.algebra.matrices import Elimination, Matrix
from symmodes.algebra.polynomials import Scalar
from symmodes.trace.formulas import Formula, Grid, Name, Quotient
from symmodes.trace.recorder import Phrase, letter, listed, plus, text, times
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Text

_MAX_REDUCED_ORDER = 6
_MAX_STAGED_ORDER = 4

Spell = Callable[[Scalar], sp.Expr]


def written(matrix: Matrix, spell: Spell) -> Grid:
    return Grid(tuple(tuple(map(spell, row)) for row in matrix.rows))


def _is_staircase(matrix: Matrix) -> bool:
    """Whether the rank and the kernel can be seen at once: no two rows start in one column."""
    starts = [next(j for j, entry in enumerate(row) if entry) for row in matrix.rows if any(row)]
    return len(starts) == len(set(starts))


def reduce_rows(sheet: Sheet, name: Formula, matrix: Matrix, spell: Spell) -> None:
    """A substep with the row operations that bring a matrix to its reduced form, unless they are plain."""
    if matrix.height > _MAX_REDUCED_ORDER or matrix.rank() < 2 or _is_staircase(matrix):
        return
    sentences: list[Phrase] = []
    chain: list[Any] = [name]
    for step in matrix.eliminations():
        if operations := _operations(step, spell):
            sentences.append(text(f"Column {step.column + 1}: ", operations, "."))
            chain += ["~", written(step.result, spell)]
    if any(sheet.is_heavy(stage.rows) for stage in chain[2::2]):
        return
    if matrix.height > _MAX_STAGED_ORDER:
        chain[1:-2] = []
    with sheet.step("Row reduction of ", name):
        sheet.say(listed(sentences, " ", " "))
        sheet.claim(*chain)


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
