"""Compares a matrix with the only right one, entry by entry."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import sympy as sp

from symmodes.algebra.expr.symbols import unaliased
from symmodes.marking.examiner import Examiner
from symmodes.marking.verdict import Fault
from symmodes.marking.wording import capitalised, inline_text, is_exactly_shown, is_short, size
from symmodes.reading.places import entry_place

Slip = tuple[sp.Matrix, Fault]
"""What a common slip would give, and what to say about it."""


@dataclass(frozen=True)
class Mismatch:
    """The first entry that is proved wrong, and how many are."""

    place: str
    given: sp.Expr
    right: sp.Expr
    count: int

    def fault(self, exam: Examiner, detail: Fault | None = None) -> Fault:
        """`detail` holds a clause that says what is wrong there, and as its hint a thing to look at."""
        clause = detail.message if detail else contrast(exam, self.given, self.right)
        said = others = ""
        if clause:
            said = f": {clause}" if detail else f": it {clause}"
        if self.count == 2:
            others = " One other entry is wrong too."
        elif self.count > 2:
            others = f" {self.count - 1} other entries are wrong too."
        look = f"{detail.hint} in {self.place}" if detail else self.place
        return Fault(f"{capitalised(self.place)} is wrong{said}.{others}", f"Look at {look}.", self.place)


def contrast(exam: Examiner, given: sp.Expr, right: sp.Expr) -> str:
    """How two unequal values differ, as a predicate; nothing where that cannot be said shortly."""
    is_told = is_short(given, right) and inline_text(given) != inline_text(right)
    needs_error = not (is_told and is_exactly_shown(given)) and not (given - right).has(exam.time)
    if exam.is_exact and needs_error and is_short(error := exam.tidied(given - right)):
        return f"is off by {inline_text(error)}"
    return f"is {inline_text(given)} and should be {inline_text(right)}" if is_told else ""


def fitted(given: sp.Matrix, shape: tuple[int, int]) -> sp.Matrix:
    """A plain 0 stands for a zero matrix, and a flat list for a column."""
    if given.shape == (1, 1) and unaliased(given[0]) == 0:
        return sp.zeros(*shape)
    return given.T if shape[1] == 1 and given.shape == shape[::-1] else given


def shape_fault(name: str, given: sp.Matrix, shape: tuple[int, int]) -> Fault | None:
    if given.shape == shape:
        return None
    return Fault(
        f"{capitalised(name)} must be {size(shape)}, and is {size(given.shape)}.",
        f"Look at the size of {name}.",
        is_of_size=True,
    )


def mismatch(exam: Examiner, name: str, given: sp.Matrix, right: sp.Matrix) -> Mismatch | None:
    if not (wrong := exam.faults(g - r for g, r in zip(given, right))):
        return None
    row, column = divmod(wrong[0], right.cols)
    entry = f"entry {row + column + 1}" if 1 in right.shape else entry_place(row, column)
    place = name if len(right) == 1 else f"{entry} of {name}"
    return Mismatch(place, given[row, column], right[row, column], len(wrong))


def are_equal(exam: Examiner, left: sp.Matrix, right: sp.Matrix) -> bool:
    """Whether they are proved to be."""
    return left.shape == right.shape and exam.proves(a - b for a, b in zip(left, right))


def named_slip(
    exam: Examiner, given: sp.Matrix, right: sp.Matrix, slips: Iterable[Slip] = ()
) -> Fault | None:
    """The slip that gives exactly this wrong answer."""
    general = [
        (
            right.T,
            Fault("The answer is the transpose of the right one.", "Check each entry's row and column."),
        ),
        (-right, Fault("The answer has the opposite sign throughout.", "Check the signs.")),
    ]
    return next((fault for value, fault in (*slips, *general) if are_equal(exam, given, value)), None)


def joined(*faults: Fault | None) -> Fault:
    found = [fault for fault in faults if fault]
    message, hint = " ".join(f.message for f in found), " ".join(f.hint for f in found if f.hint)
    return Fault(message, hint, found[0].place, found[0].is_of_size)


def judge_entries(
    exam: Examiner, name: str, given: sp.Matrix, right: sp.Matrix, slips: Callable[[], Iterable[Slip]] = tuple
) -> Fault | None:
    """For a matrix that does not depend on time."""
    given = fitted(given, right.shape)
    fault = shape_fault(name, given, right.shape)
    if not fault and (found := mismatch(exam, name, given, right)):
        fault = found.fault(exam)
    return fault and joined(fault, named_slip(exam, given, right, slips()))
