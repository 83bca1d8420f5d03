"""The reader of one problem: the one door from raw arguments to exact matrices."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal

import sympy as sp

from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.errors import InputError, SymmodesError
from symmodes.reading.limits import too_deep
from symmodes.reading.places import entry_place, within
from symmodes.reading.sources.documents import document_parts, system_mapping
from symmodes.reading.sources.files import read_file
from symmodes.reading.sources.objects import (
    exact_expression,
    exact_number,
    object_grid,
    state_space_parts,
    symbols_in,
)
from symmodes.reading.sources.texts import text_content, text_entry
from symmodes.reading.vocabulary.numerals import has_fraction, rounded_fraction
from symmodes.reading.vocabulary.scope import Scope
from symmodes.reading.vocabulary.values import PART_NAMES, Entry, Grid, SystemParts

if TYPE_CHECKING:
    from symmodes.reading.sources.scripts import Script

Flat = Literal["row", "column"] | None

_FLAT: dict[str, Flat] = {"B": "column", "x0": "column"}
_TABLE_SUFFIXES = (".csv", ".tsv")


class Reader:
    """Reads all the parts of one problem, so that one name is one symbol throughout.

    `sources` are the problem's raw arguments and `known` the symbols already in use: a name in text
    means the SymPy symbol of that name among them, and otherwise a new real one.

    >>> Reader("k > 0").matrix("[0 1; -k -0.5]")
    ((0, 1), (-k, -1/2))
    """

    def __init__(
        self, assume: Any = None, *, sources: Iterable[Any] = (), known: Iterable[sp.Symbol] = ()
    ) -> None:
        self._scope = Scope()
        self.notes: list[str] = self._scope.notes
        self.assumptions: tuple[sp.Rel, ...] = ()
        self.saw_decimals = False
        self._scope.adopt(known)
        self._scope.adopt(symbols_in([*sources, assume]))
        self._assume(assume)

    def matrix(
        self,
        source: Any,
        name: str = "A",
        *,
        flat: Flat = None,
        variable: sp.Symbol | None = None,
        rounded: list[tuple[int, int, int]] | None = None,
    ) -> Rows:
        """The exact entries of a matrix. From a source with several, it is the one called `name`.

        A flat list is a row unless `flat` is "column". The name of `variable` means that symbol.
        `rounded` receives (row, column, decimal places) for each entry written with a decimal point.
        """
        grid = self._grid(self._content(source, name, variable), name, variable)
        return self._rows(grid, name, flat, rounded)

    def scalar(self, source: Any, name: str, *, variable: sp.Symbol | None = None) -> sp.Expr:
        """The exact value of a single number or expression."""
        with _Naming(name):
            entry = self._entry(source, variable)
        return self._rows(Grid([[entry]]), name)[0][0]

    def system(self, source: Any) -> SystemParts:
        """The parts of a system, from a matrix, a script, a document or a state-space object.

        Assumptions that a document states are added to `assumptions`.
        """
        content = self._content(source, "A", None)
        if isinstance(content, Grid):
            return SystemParts(self._rows(content, "A"))
        if isinstance(content, Mapping):
            discrete, u, period = content.get("discrete"), content.get("u"), content.get("period")
            others = [name for name in PART_NAMES[1:] if name in content]
        else:
            discrete, u, period, others = content.discrete, content.input, None, content.other_parts()
        parts = {
            name: self._rows(self._grid(content, name, None), name, _FLAT.get(name))
            for name in ("A", *others)
        }
        return SystemParts(**_with_zero_feedthrough(parts), discrete=discrete, u=u, period=period)

    def _assume(self, assume: Any) -> None:
        if assume is None or (isinstance(assume, (list, tuple)) and not assume):
            return
        from symmodes.reading.sources.assumptions import read_assumptions

        with _Naming("assume"):
            self.assumptions = tuple(
                dict.fromkeys([*self.assumptions, *read_assumptions(assume, self._scope)])
            )

    def _content(
        self, source: Any, name: str, variable: sp.Symbol | None
    ) -> Grid | Script | Mapping[str, Any]:
        """What the source holds: one matrix, a script's assignments, or the raw parts of a document."""
        suffix, label = "", name
        if isinstance(source, os.PathLike):
            label = os.path.basename(source)
            suffix, source = os.path.splitext(label)[1].lower(), read_file(source)
        parts = document_parts(source, suffix, label) if isinstance(source, str) else None
        if parts is None:
            with _Naming(name):
                if isinstance(source, str):
                    return text_content(source, name, self._scope, variable, suffix in _TABLE_SUFFIXES)
                parts = system_mapping(source) if isinstance(source, Mapping) else state_space_parts(source)
                if parts is None:
                    return object_grid(source, lambda item: self._entry(item, variable))
        self._scope.adopt(symbols_in(parts))
        self._assume(parts.get("assume"))
        return parts

    def _grid(
        self, content: Grid | Script | Mapping[str, Any], name: str, variable: sp.Symbol | None
    ) -> Grid:
        """The matrix of this name in what `_content` found."""
        if not isinstance(content, Grid) and isinstance(content, Mapping):
            if name not in content:
                raise InputError(f"{name} is missing from the source; give it under the key {name!r}")
            content = self._content(content[name], name, variable)
        if isinstance(content, Grid):
            return content
        with _Naming(name):
            if isinstance(content, Mapping):
                raise InputError("a matrix is needed here, found a table of named values")
            return content.matrix(name)

    def _entry(self, item: Any, variable: sp.Symbol | None) -> Entry:
        if isinstance(item, str):
            return text_entry(item, self._scope, variable)
        if isinstance(item, sp.Basic):
            return exact_expression(item, self._scope, variable)
        return exact_number(item)

    def _rows(
        self, grid: Grid, name: str, flat: Flat = None, rounded: list[tuple[int, int, int]] | None = None
    ) -> Rows:
        rows = grid.transposed().rows if grid.flat and flat == "column" else grid.rows
        decimals = [(i, j, e[1]) for i, row in enumerate(rows) for j, e in enumerate(row) if e[1] is not None]
        exact = tuple([tuple([entry[0] for entry in row]) for row in rows])
        self._scope.note_doubtful_names(entries_of(exact))
        # 2.0 does not count: that is how NumPy and MATLAB write a whole number.
        self.saw_decimals |= any(has_fraction(exact[i][j]) for i, j, _ in decimals)
        if rounded is not None:
            rounded += decimals
        elif decimals:
            self._note_rounding(exact, decimals, name)
        return exact

    def _note_rounding(self, rows: Rows, decimals: list[tuple[int, int, int]], name: str) -> None:
        for i, j, places in decimals:
            if places >= 3 and (fraction := rounded_fraction(rows[i][j].as_coeff_Mul()[0], places)):
                place = name if len(rows) == len(rows[0]) == 1 else f"{name}, {entry_place(i, j)}"
                effect = "the Jordan structure" if name == "A" else "the answer"
                self._scope.note(
                    f"{place}: a decimal looks like {fraction} rounded. Decimals are taken exactly as "
                    f"written, which can change {effect}; if {fraction} is meant, give the text '{fraction}'."
                )
                return


class _Naming:
    """Opens the errors raised inside with the name of the part that was being read."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, RecursionError):
            error = too_deep()
        if isinstance(error, SymmodesError):
            raise within(self.name, error) from None


def _with_zero_feedthrough(parts: dict[str, Rows]) -> dict[str, Rows]:
    """The parts, where MATLAB's D = 0 stands for a zero matrix of whatever size fits."""
    if parts.get("D") == ((0,),) and "B" in parts:
        parts["D"] = ((sp.S.Zero,) * len(parts["B"][0]),) * len(parts.get("C", parts["A"]))
    return parts
