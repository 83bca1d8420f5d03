"""Compares a matrix with the only right one, entry by entry."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import sympy as sp

from symmodes.reading.places import entry_place
from symmodes.teaching.examiner import Examiner
from symmodes.teaching.verdict import Fault
from symmodes.teaching.wording import capitalised, is_short, shown, size

Slip = tuple[sp.Matrix, Fault]
"""What a common slip would give, and what to say about it."""


@dataclass(frozen=True)
class Mismatch:
    """The first entry that is proved wrong, and how many are."""

    place: str
    given: sp.Expr
    right: sp.Expr
    count: int

    def fault(self, detail: Fault | None = None) -> Fault:
        """`detail` holds a clause that says what is wrong there, and as its hint a thing to look at."""
        said = f": {detail.message}" if detail else ""
        if not detail and is_short(self.given, self.right):
            said = f": it is {shown(self.given)} and should be {shown(self.right)}"
        others = f" In all, {self.count} entries are wrong." if self.count > 1 else ""
        opening = capitalised(self.place)
        look = f"{detail.hint} in {self.place}" if detail else self.place
        return Fault(f"{opening} is wrong{said}.{others}", f"Look at {look}.")


def shape_fault(name: str, given: sp.Matrix, shape: tuple[int, int]) -> Fault | None:
    if given.shape == shape:
        return None
    return Fault(
        f"{capitalised(name)} must be {size(shape)}, and is {size(given.shape)}.",
        f"Look at the size of {name}.",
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
        (right.T, Fault("It is the transpose of the right answer.", "Rows and columns are mixed up.")),
        (-right, Fault("It has the opposite sign throughout.", "Look at the overall sign.")),
    ]
    return next((fault for value, fault in (*slips, *general) if are_equal(exam, given, value)), None)


def joined(*faults: Fault | None) -> Fault:
    found = [fault for fault in faults if fault]
    return Fault(" ".join(f.message for f in found), " ".join(f.hint for f in found if f.hint))


def judge_entries(
    exam: Examiner, name: str, given: sp.Matrix, right: sp.Matrix, slips: Callable[[], Iterable[Slip]] = tuple
) -> Fault | None:
    """For a matrix that does not depend on time."""
    fault = shape_fault(name, given, right.shape)
    if not fault and (found := mismatch(exam, name, given, right)):
        fault = found.fault()
    return fault and joined(fault, named_slip(exam, given, right, slips()))
