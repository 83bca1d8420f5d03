"""Row reduction, written out an elimination at a time, and the equations of a kernel.

A pivot with parameters may be zero, so in letters a minor takes the place of the reduction.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.linear.fields import QQ
from symmodes.algebra.linear.matrices import Elimination, Matrix
from symmodes.algebra.linear.polynomials import Scalar
from symmodes.jobs.working.letters import free_letter
from symmodes.trace.formulas import Apply, Formula, Grid, Name
from symmodes.trace.recorder import Loose, Phrase, letter, listed, plus, text, times
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Relation, Text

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


def _has_letter_pivot(steps: Sequence[Elimination], spell: Spell) -> bool:
    return not all(balls.is_constant(spell(step.pivot)) for step in steps)


def _pivot_rows(matrix: Matrix, steps: Sequence[Elimination]) -> list[int]:
    """The rows of the matrix itself that held the pivots. They are independent, and span the rest."""
    order = list(range(matrix.height))
    for step in steps:
        order[step.row], order[step.source] = order[step.source], order[step.row]
    return sorted(order[: len(steps)])


def reduce_rows(sheet: Sheet, name: Formula, matrix: Matrix, spell: Spell, for_rank: bool = True) -> None:
    """A substep with the row operations that bring a matrix to its reduced form, unless they are plain.

    Where they would divide by a letter, it shows the minor that gives the rank, if that is wanted.
    """
    if not is_worth_reducing(matrix):
        return
    steps = list(matrix.eliminations())
    if _has_letter_pivot(steps, spell):
        if for_rank:
            _largest_minor(sheet, name, matrix, steps, spell)
        return
    row_letter = free_letter(sheet, "R", "r", "row")
    sentences: list[Phrase] = []
    stages: list[Grid] = []
    for step in steps:
        if operations := _operations(step, spell, row_letter):
            sentences.append(text(f"Column {step.column + 1}: ", listed(operations, ", "), "."))
            stages.append(written(step.result, spell))
    if any(sheet.is_heavy(stage.rows) for stage in (written(matrix, spell), *stages)):
        return
    chain: list[Loose | Relation] = [name]
    for stage in stages[-1:] if matrix.height > _MAX_STAGED_ORDER else stages:
        chain += ["~", stage]
    with sheet.step("Row reduction of ", name):
        sheet.say(listed(sentences, " ", " "))
        sheet.claim(*chain)


def _largest_minor(
    sheet: Sheet, name: Formula, matrix: Matrix, steps: Sequence[Elimination], spell: Spell
) -> None:
    rows, columns = _pivot_rows(matrix, steps), [step.column for step in steps]
    minor = matrix.take_rows(rows).take_columns(columns)
    row_numbers, column_numbers = (listed([str(i + 1) for i in line]) for line in (rows, columns))
    larger = "" if len(rows) == min(matrix.height, matrix.width) else "Every larger minor is zero. "
    with sheet.step("Rank of ", name):
        sheet.say(larger, "Rows ", row_numbers, " with columns ", column_numbers, " give the minor")
        sheet.claim(Apply("det", written(minor, spell)), spell(minor.det()))


def _operations(step: Elimination, spell: Spell, row_letter: str) -> list[Text]:
    def row_name(index: int) -> Name:
        return letter(f"{row_letter}_{index + 1}")

    row, pivot = row_name(step.row), spell(step.pivot)
    operations = []
    if step.source != step.row:
        operations.append(text("swap ", row, " and ", row_name(step.source)))
    if pivot == -1:
        operations.append(text("negate ", row))
    elif pivot.is_Rational and not pivot.is_Integer:
        operations.append(text("multiply ", row, " by ", 1 / pivot))
    elif pivot != 1:
        operations.append(text("divide ", row, " by ", pivot))
    targets: dict[sp.Expr, list[Name]] = {}
    for index, multiple in step.multiples.items():
        targets.setdefault(spell(multiple), []).append(row_name(index))
    for multiple, rows in targets.items():
        if multiple.could_extract_minus_sign():
            operations.append(text("add ", times(-multiple, row), " to ", listed(rows)))
        else:
            operations.append(text("subtract ", times(multiple, row), " from ", listed(rows)))
    return operations


def kernel_equations(matrix: Matrix, spell: Spell) -> list[Matrix]:
    """Independent rows with the matrix's kernel: reduced where `reduce_rows` reduces, or else its own."""
    steps = list(matrix.eliminations())
    if is_worth_reducing(matrix) and not _has_letter_pivot(steps, spell):
        rows = [steps[-1].result.take_rows([i]) for i in range(len(steps))]
    elif len(steps) == 1 and not any(spell(entry).free_symbols for entry in matrix.entries):
        rows = [next(row for row in (matrix.take_rows([i]) for i in range(matrix.height)) if row)]
    else:
        rows = [matrix.take_rows([i]) for i in _pivot_rows(matrix, steps)]
    return [_tidied(row, spell) for row in rows]


def _tidied(row: Matrix, spell: Spell) -> Matrix:
    """In small integers that open with a positive one, if its entries are rational."""
    if row.field is QQ:
        return row.primitive()
    entries = tuple(map(spell, row.entries))
    if not all(entry.is_Rational for entry in entries):
        return row
    whole = QQ.convert_rows((entries,)).primitive().to_rows()[0]
    scale = next(new / old for new, old in zip(whole, entries) if old)
    return row * row.field(QQ.convert(scale))


def left_side(row: Matrix, unknowns: Sequence[Name], spell: Spell) -> Formula:
    """A row times the column of unknowns, as in a₁ + 2a₄."""
    return plus(*(times(spell(entry), name) for entry, name in zip(row.entries, unknowns) if entry))
