"""What reading yields before it is handed out: exact entries, and grids of them."""

from __future__ import annotations

from collections.abc import Callable, Sequence, Sized
from typing import NamedTuple

import sympy as sp

from symmodes.errors import InputError
from symmodes.reading.limits import check_order

PART_NAMES = ("A", "B", "C", "D", "x0")


class Entry(NamedTuple):
    """An exact value, with the fewest decimal places among the decimals that it was written with."""

    value: sp.Expr
    places: int | None = None


class Grid(NamedTuple):
    """A matrix of entries. A flat one was written as a plain list, and may be meant as a column."""

    rows: Sequence[Sequence[Entry]]
    flat: bool = False

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.rows[0])

    def transposed(self) -> Grid:
        return Grid(list(zip(*self.rows)))

    def mapped(self, change: Callable[[Entry], Entry]) -> Grid:
        return Grid([[change(entry) for entry in row] for row in self.rows], self.flat)


Value = Entry | Grid


def derived(value: sp.Expr, *origins: Entry) -> Entry:
    """An entry computed from others, which is as coarsely rounded as the coarsest of them."""
    return Entry(value, min((e.places for e in origins if e.places is not None), default=None))


def as_grid(value: Value) -> Grid:
    """A scalar as a 1×1 matrix, and a matrix as itself."""
    return value if isinstance(value, Grid) else Grid([[value]])


def ragged_row(rows: Sequence[Sized]) -> int | None:
    """The index of the first row whose length is not that of the first."""
    return next((i for i, row in enumerate(rows) if len(row) != len(rows[0])), None)


def ragged_message(rows: Sequence[Sized], index: int) -> str:
    """What is wrong with the row that `ragged_row` found."""
    count = len(rows[index])
    entries = "entry" if count == 1 else "entries"
    return f"row {index + 1} has {count} {entries}, but row 1 has {len(rows[0])}; rows must be equally long"


def checked_grid(rows: Sequence[Sequence[Entry]], flat: bool = False) -> Grid:
    """The rows as a grid, unless they are empty, ragged or too many."""
    if not any(rows):
        raise InputError("the matrix is empty; write its entries as in [0 1; -2 -3]")
    if (index := ragged_row(rows)) is not None:
        raise InputError(ragged_message(rows, index))
    check_order(len(rows), len(rows[0]))
    return Grid(rows, flat)
