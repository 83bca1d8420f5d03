"""The reader of one problem: the only door from raw arguments to exact matrices."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any, Literal

import sympy as sp

from symmodes.algebra.symbols import Rows
from symmodes.errors import InputError, SymmodesError
from symmodes.reading.files import read_file
from symmodes.reading.objects import exact_expression, exact_number, object_grid, symbols_in
from symmodes.reading.places import within
from symmodes.reading.scope import Scope
from symmodes.reading.texts import text_entry, text_grid
from symmodes.reading.values import Entry, Grid, SystemParts


class Reader:
    def __init__(
        self, assume: Any = None, *, sources: Iterable[Any] = (), known: Iterable[sp.Symbol] = ()
    ) -> None:
        self._scope = Scope()
        self.notes = self._scope.notes
        self.assumptions: tuple[sp.Rel, ...] = ()
        self._scope.adopt(known)
        self._scope.adopt(symbols_in([*sources, assume]))
        if assume is not None:
            from symmodes.reading.assumptions import read_assumptions

            self.assumptions = tuple(read_assumptions(assume, self._scope))

    def matrix(
        self,
        source: Any,
        name: str = "A",
        *,
        flat: Literal["row", "column"] | None = None,
        variable: sp.Symbol | None = None,
        rounded: list[tuple[int, int, int]] | None = None,
    ) -> Rows:
        try:
            if isinstance(source, os.PathLike):
                source = read_file(source)
            if isinstance(source, str):
                grid = text_grid(source, name, self._scope, variable)
            else:
                grid = object_grid(source, lambda item: self._entry(item, variable))
        except SymmodesError as error:
            raise within(name, error) from None
        if grid.flat and flat == "column":
            grid = grid.transposed()
        if rounded is not None:
            rounded += [
                (i, j, e.places)
                for i, row in enumerate(grid.rows)
                for j, e in enumerate(row)
                if e.places is not None
            ]
        return tuple(tuple(e.value for e in row) for row in grid.rows)

    def scalar(self, source: Any, name: str, *, variable: sp.Symbol | None = None) -> sp.Expr:
        try:
            return self._entry(source, variable).value
        except SymmodesError as error:
            raise within(name, error) from None

    def system(self, source: Any) -> SystemParts:
        return SystemParts(self.matrix(source))

    def _entry(self, item: Any, variable: sp.Symbol | None) -> Entry:
        if isinstance(item, str):
            return text_entry(item, self._scope, variable)
        if isinstance(item, sp.Basic):
            return exact_expression(item, self._scope, variable)
        return exact_number(item)
