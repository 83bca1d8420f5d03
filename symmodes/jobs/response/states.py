"""All the initial states that meet some linear equations, and how an answer says so."""

from __future__ import annotations

from dataclasses import dataclass

from symmodes.algebra.linear.matrices import Matrix
from symmodes.trace.formulas import Name
from symmodes.trace.recorder import grid, named
from symmodes.trace.sheet import Sheet


@dataclass(frozen=True)
class Solutions:
    """The `particular` one, plus any combination of the columns of `freedom`."""

    particular: Matrix
    freedom: Matrix


def solutions_of(matrix: Matrix, values: Matrix) -> Solutions | None:
    """Of matrix·x = values; None if there is none."""
    echelon, order = matrix.beside(values).echelon, matrix.width
    if order in echelon.pivots:
        return None
    solved = dict(zip(echelon.pivots, (row[order] for row in echelon.reduced.rows)))
    particular, kernel = matrix.field.matrix([[solved.get(i, 0)] for i in range(order)]), matrix.kernel()
    if not kernel.width:
        return Solutions(particular, kernel)
    first, *rest = (column.primitive() for column in kernel.columns())
    return Solutions(particular, first.beside(*rest))


def state_name(sheet: Sheet, state: Matrix) -> Name:
    return Name("x", grid(state.to_rows()), sheet.time * 0, sheet.discrete)


def freedom_names(freedom: Matrix) -> list[Name]:
    """v, or v₁, v₂, …."""
    if freedom.width == 1:
        return [named("v", freedom)]
    return [named(f"v_{number}", column) for number, column in enumerate(freedom.columns(), 1)]


def state_solutions(sheet: Sheet, states: Solutions, why: str) -> None:
    """One state, and what may be added to it. `why` says what those directions have in common."""
    sheet.add(sheet.valued(state_name(sheet, states.particular)))
    if states.freedom.width:
        what = "multiple of this vector" if states.freedom.width == 1 else "combination of these vectors"
        sheet.say(f"It is not unique. Any {what}, {why}, may be added to it:")
        sheet.together(sheet.valued(name) for name in freedom_names(states.freedom))
