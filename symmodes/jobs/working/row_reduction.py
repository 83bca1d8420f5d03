"""Row reduction, written out an elimination at a time."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy as sp

from symmodes.algebra.linear.matrices import Elimination, Matrix
from symmodes.algebra.linear.polynomials import Scalar
from symmodes.trace.formulas import Formula, Grid, Name
from symmodes.trace.recorder import Phrase, letter, listed, text, times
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


def is_worth_reducing(matrix: Matrix) -> bool:
    """Whether the row operations are neither plain nor too many."""
    return matrix.height <= _MAX_REDUCED_ORDER and matrix.rank() > 1 and not _is_staircase(matrix)


def reduce_rows(sheet: Sheet, name: Formula, matrix: Matrix, spell: Spell) -> None:
    """A substep with the row operations that bring a matrix to its reduced form, unless they are plain."""
    if not is_worth_reducing(matrix):
        return
    sentences: list[Phrase] = []
    chain: list[Any] = [name]
    for step in matrix.eliminations():
        if operations := _operations(step, spell):
            sentences.append(text(f"Column {step.column + 1}: ", operations, "."))
            chain += ["~", written(step.result, spell)]
    if any(sheet.is_heavy(stage.rows) for stage in (written(matrix, spell), *chain[2::2])):
        return
    if matrix.height > _MAX_STAGED_ORDER:
        chain[1:-2] = []
    with sheet.step("Row reduction of ", name):
        sheet.say(listed(sentences, " ", " "))
        sheet.claim(*chain)


def _row(index: int) -> Name:
    return letter(f"R_{index + 1}")


def _operations(step: Elimination, spell: Spell) -> Text | None:
    row, pivot = _row(step.row), spell(step.pivot)
    operations = [text("swap ", row, " and ", _row(step.source))] if step.source != step.row else []
    if pivot == -1:
        operations.append(text("negate ", row))
    elif pivot.is_Rational and not pivot.is_Integer:
        operations.append(text("multiply ", row, " by ", 1 / pivot))
    elif pivot != 1:
        operations.append(text("divide ", row, " by ", pivot))
    targets: dict[sp.Expr, list[Name]] = {}
    for index, multiple in step.multiples.items():
        targets.setdefault(spell(multiple), []).append(_row(index))
    for multiple, rows in targets.items():
        if multiple.could_extract_minus_sign():
            operations.append(text("add ", times(-multiple, row), " to ", listed(rows)))
        else:
            operations.append(text("subtract ", times(multiple, row), " from ", listed(rows)))
    return listed(operations, ", ") if operations else None
