"""The equations from which an eigenvector, or the top of a chain, is chosen."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

from symmodes.algebra.expr.symbols import entries_of, parameters_of
from symmodes.algebra.linear.matrices import Matrix
from symmodes.jobs.working.chain_table import PencilAtRoot, raised
from symmodes.jobs.working.eigenvalues import MAX_SHOWN_ORDER
from symmodes.jobs.working.letters import free_letter
from symmodes.jobs.working.row_reduction import kernel_equations, left_side, reduce_rows
from symmodes.trace.formulas import Formula, Grid, Name
from symmodes.trace.recorder import claim, counted, letter, listed, text, times
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Text

_MAX_LISTED_UNKNOWNS = 3


def _unknown_letter(sheet: Sheet) -> str:
    return free_letter(sheet, "a", "h", "q", "eta")


def unknowns_meaning(sheet: Sheet, order: int) -> Text:
    """with entries a₁, a₂ and a₃."""
    names = [letter(f"{_unknown_letter(sheet)}_{i + 1}") for i in range(order)]
    if order > _MAX_LISTED_UNKNOWNS:
        return text("with entries ", names[0], " to ", names[-1])
    return text("with entries ", listed(names))


def _left_sides(sheet: Sheet, root: PencilAtRoot, rows: Sequence[Matrix], vector: Name) -> list[Formula]:
    """The unknowns stand for the entries of the vector that is then chosen, so each equation is checked."""
    assert isinstance(vector.value, Grid)
    stem = _unknown_letter(sheet)
    unknowns = [Name(f"{stem}_{i}", entry) for i, (entry,) in enumerate(vector.value.rows, 1)]
    return [left_side(row, unknowns, root.spell) for row in rows]


def _all_zero(sides: Sequence[Formula]) -> Text:
    return listed([claim(side, 0) for side in sides])


def is_written_out(sheet: Sheet, root: PencilAtRoot, exponent: int = 1) -> bool:
    """Whether the equations of the powers up to this one are few enough, and have short numbers."""
    if root.spectrum.order > MAX_SHOWN_ORDER:
        return False
    exponents = range(1, exponent + 1)
    shown = chain(map(root.power, exponents), chain.from_iterable(map(root.equations, exponents)))
    return not any(sheet.is_heavy(root.grid(matrix).rows) for matrix in shown)


def solve_simple(sheet: Sheet, root: PencilAtRoot, vector: Name) -> None:
    """λI − A, its equations, and then the one eigenvector that they leave."""
    if not is_written_out(sheet, root):
        sheet.together([claim(times(root.name, vector), 0), sheet.valued(vector)])
        return
    matrix, chosen = root.grid(root.matrix), claim(vector, vector.value)
    zero_columns = [j for j, column in enumerate(root.matrix.columns(), 1) if not column]
    if zero_columns:
        reason = text(f"column {zero_columns[0]} is zero, so ", claim(times(root.name, vector), 0))
        sheet.together([claim(root.name, matrix, remark=reason), chosen])
        return
    rows = _telling_row(root, vector) or root.equations()
    equations = _all_zero(_left_sides(sheet, root, rows, vector))
    if root.spectrum.order == 2:
        sheet.together([claim(root.name, matrix, remark=text("so ", equations)), chosen])
        return
    sheet.claim(root.name, matrix)
    reduce_rows(sheet, root.name, root.matrix, root.spell, for_rank=False)
    sheet.say("The equations are ", equations, ", so take")
    sheet.add(chosen)


def _telling_row(root: PencilAtRoot, vector: Name) -> list[Matrix]:
    """Of two rows in letters, either will do. This is the one that holds all the letters of the vector."""
    assert isinstance(vector.value, Grid)
    letters = parameters_of(entries_of(vector.value.rows))
    if root.spectrum.order != 2 or not letters:
        return []
    rows = (root.matrix.take_rows([i]) for i in range(2))
    return [row for row in rows if letters <= parameters_of(map(root.spell, row.entries))][:1]


def show_powers(sheet: Sheet, root: PencilAtRoot, highest: int) -> None:
    """The powers from the second on, where the first alone gave the lengths of the chains."""
    if root.spectrum.order > MAX_SHOWN_ORDER:
        return
    exponents = range(2, highest + 1)
    sheet.together(claim(raised(root.name, i), *root.links(sheet, i)) for i in exponents)
    for i in exponents[-2:]:
        reduce_rows(sheet, raised(root.name, i), root.power(i), root.spell, for_rank=False)


def eigenvector_choice(sheet: Sheet, root: PencilAtRoot, vectors: Sequence[Name], is_alone: bool) -> Text:
    """How eigenvectors that start no longer chain are chosen. `is_alone` says that there are no others."""
    if is_alone:
        wanted = counted(len(vectors), "independent solution")
    else:
        wanted = f"{counted(len(vectors), 'more solution')}, independent of the eigenvectors above"
    equation = claim(times(root.name, letter("v")), 0, given=True)
    rows = kernel_equations(root.matrix, root.spell) if is_written_out(sheet, root) else []
    if not rows:
        return text("An eigenvector solves ", equation, ". Take ", wanted, ":")
    return text(
        "An eigenvector ", letter("v"), ", ", unknowns_meaning(sheet, root.spectrum.order), ", solves ",
        equation, ", that is, ", _all_zero(_left_sides(sheet, root, rows, vectors[0])),
        ". Take ", wanted, ":",
    )  # fmt: skip


def top_choice(sheet: Sheet, root: PencilAtRoot, length: int, tops: Sequence[Name], is_alone: bool) -> Text:
    """The condition on the vectors from which the chains of one length start."""
    v = letter("v")
    subject = "The chain" if len(tops) == 1 else "Each chain"
    sentences = [
        text(
            f"{subject} of length {length} starts from a vector ", v, " with ",
            claim(times(raised(root.name, length), v), 0, given=True), " and ",
            claim(times(raised(root.name, length - 1), v), "≠", 0, given=True), ".",
        )
    ]  # fmt: skip
    if is_written_out(sheet, root, length):
        meaning = unknowns_meaning(sheet, root.spectrum.order)
        sentences.append(
            text("For ", v, " ", meaning, ", that is ", _conditions(sheet, root, length, tops[0]), ".")
        )
    if not is_alone:
        sentences.append(text("The chains must end in independent eigenvectors."))
    return text(listed(sentences, " ", " "), " Take")


def _conditions(sheet: Sheet, root: PencilAtRoot, length: int, top: Name) -> Text:
    zero = kernel_equations(root.power(length), root.spell)
    # Of the lower power's equations, only those that the higher power does not imply can fail.
    kept = list(zero)
    for row in kernel_equations(root.power(length - 1), root.spell):
        if row.above(*kept).rank() > len(kept):
            kept.append(row)
    first, *others = _left_sides(sheet, root, kept[len(zero) :], top)
    condition = text(listed([first, *others]), " not all zero") if others else text(claim(first, "≠", 0))
    if not zero:
        return condition
    return text(_all_zero(_left_sides(sheet, root, zero, top)), ", with ", condition)
