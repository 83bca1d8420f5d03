"""The reader of one problem: the one door from raw arguments to exact matrices."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Literal, TypeAlias

import sympy as sp

from symmodes.algebra.cases.given import Labels
from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.errors import InputError, SymmodesError
from symmodes.reading.limits import too_deep
from symmodes.reading.models.names import read_names
from symmodes.reading.models.record import Model, Wishes
from symmodes.reading.parts import SystemParts
from symmodes.reading.places import entry_place, within
from symmodes.reading.sources.assumptions import read_assumptions
from symmodes.reading.sources.documents import NO_RESULT, document_parts, system_mapping
from symmodes.reading.sources.files import read_file
from symmodes.reading.sources.objects import (
    exact_expression,
    exact_number,
    object_grid,
    state_space_parts,
    symbols_in,
)
from symmodes.reading.sources.scripts import Script
from symmodes.reading.sources.texts import text_content, text_entry
from symmodes.reading.vocabulary.numerals import has_fraction, rounded_fraction
from symmodes.reading.vocabulary.scope import Scope
from symmodes.reading.vocabulary.values import PART_NAMES, Entry, Grid

if TYPE_CHECKING:
    from symmodes.reading.models.dynamics import Dynamics

Content: TypeAlias = Grid | Script | Model | Mapping[str, object]
"""One matrix, a script's assignments, a model, or the raw parts of a document."""

Flat = Literal["row", "column"] | None

_FLAT: dict[str, Flat] = {"B": "column", "x0": "column"}
_MODEL_SIGN = re.compile(r"=|^[^\[]*[sz]|(?:tf|zpk|lti|TransferFunction|ZerosPolesGain)\(")
_ONLY_NUMBERS = re.compile(r"(?:\s*[A-Dx]0? ?=[-+\d.e/,;\[\]\s]*+)++")
_PLAIN = r"[^\[\]=;,]{0,200}"
_OTHER_VARIABLE = re.compile(rf"{_PLAIN}/ ?\({_PLAIN}?(?<![A-Za-z_])([pSZ])(?!\w){_PLAIN}")
_NO_WISHES = Wishes()
_TABLE_SUFFIXES = (".csv", ".tsv")


class Reader:
    """Reads all the parts of one problem, so that one name is one symbol throughout.

    `sources` are the problem's raw arguments and `known` the symbols already in use: a name in text
    means the SymPy symbol of that name among them, and otherwise a new real one.

    >>> Reader("k > 0").matrix("[0 1; -k -0.5]")
    ((0, 1), (-k, -1/2))
    """

    def __init__(
        self, assume: object = None, *, sources: Iterable[object] = (), known: Iterable[sp.Symbol] = ()
    ) -> None:
        self.scope = Scope()
        self.notes: list[str] = self.scope.notes
        self.assumptions: tuple[sp.Rel, ...] = ()
        self.saw_decimals = False
        self.scope.adopt(known)
        self.scope.adopt(symbols_in([*sources, assume]))
        self._assume(assume)

    def matrix(
        self,
        source: object,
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

    def scalar(self, source: object, name: str, *, variable: sp.Symbol | None = None) -> sp.Expr:
        """The exact value of a single number or expression."""
        with _Naming(name):
            entry = self._entry(source, variable)
        return self._rows(Grid([[entry]]), name)[0][0]

    def system(self, source: object, wishes: Wishes = _NO_WISHES, *, only_a: bool = False) -> SystemParts:
        """The parts of a system, from a matrix, a model, a script, a document or a state-space object.

        Assumptions that a document states are added to `assumptions`. With `only_a`, the other
        matrices need not be readable.
        """
        content = self._content(source, "A", None, wishes)
        if wishes.result and not (isinstance(content, Mapping) and "producer" in content):
            raise InputError(f"{NO_RESULT}.")
        if isinstance(content, Grid):
            return SystemParts(self._rows(content, "A"))
        if isinstance(content, Model):
            return self._of_model(content)
        if isinstance(content, Mapping):
            return self._of_document(content, wishes, only_a)
        found = SystemParts.of(self._matrices(content, ["A"] if only_a else ["A", *content.other_parts()]))
        return replace(found, discrete=content.discrete, u=content.input, period=content.period)

    def dynamics(self, source: object, wishes: Wishes = _NO_WISHES) -> Dynamics:
        """Equations that may be nonlinear, in first-order form."""
        from symmodes.reading.models.dynamics import first_order
        from symmodes.reading.models.recognition import stated_equations
        from symmodes.reading.models.roles import roles_of

        label, suffix = "the model", ""
        if isinstance(source, os.PathLike):
            label = os.path.basename(source)
            suffix, source = os.path.splitext(label)[1].lower(), read_file(source)
        if isinstance(source, str) and (parts := document_parts(source, suffix, label)) is not None:
            self._assume(parts.get("assume"))
            source, wishes = parts.get("A"), _with_stated(wishes, parts)
        with _Naming("the model"):
            stated = stated_equations(source, self.scope, wishes)
            found = first_order(stated, roles_of(stated, wishes, self.scope), self.scope)
        self.scope.note_doubtful_names(found.rates)
        self.saw_decimals |= self.scope.saw_decimals
        return found

    def _matrices(self, content: Script | Mapping[str, object], names: list[str]) -> dict[str, Rows]:
        return {name: self._rows(self._grid(content, name, None), name, _FLAT.get(name)) for name in names}

    def _of_model(self, model: Model) -> SystemParts:
        self.scope.note_doubtful_names(entries_of(*model.rows.values()))
        self.saw_decimals |= self.scope.saw_decimals
        found = SystemParts.of(model.rows)
        return replace(found, discrete=model.discrete, period=model.period, labels=model.labels, model=model)

    def _of_document(self, content: Mapping[str, object], wishes: Wishes, only_a: bool) -> SystemParts:
        if "producer" in content and not wishes.result:
            self.scope.note(
                f"This is the system that {content['producer']} was given. For the one that it "
                "produced, add --result."
            )
        if "A" not in content:
            raise InputError("A is missing from the source; give it under the key 'A'")
        own = _with_stated(wishes, content)
        inner = self._content(content["A"], "A", None, own)
        if isinstance(inner, Model):
            found, rows = self._of_model(inner), dict(inner.rows)
        else:
            rows = {"A": self._rows(self._grid(inner, "A", None, is_inner=True), "A")}
            labels = Labels(
                read_names(content.get("states"), "states") or (), own.inputs or (), own.outputs or ()
            )
            found = SystemParts(rows["A"], discrete=_stated_domain(content), labels=labels)
        rows |= self._matrices(content, [name for name in PART_NAMES[1:] if name in content and not only_a])
        given = SystemParts.of(rows)
        found = replace(found, B=given.B, C=given.C, D=given.D, x0=given.x0, u=content.get("u"))
        if content.get("period") is not None:
            found = replace(found, discrete=True, period=self.period(content["period"]))
        origin = content.get("continuous")
        if isinstance(origin, Mapping) and found.period is not None:
            found = replace(found, continuous=self._matrices(origin, [x for x in "ABCD" if x in origin]))
        return found

    def period(self, source: object) -> sp.Expr:
        """A sampling period. That it is written as a decimal says nothing about the matrices."""
        with _Naming("the sampling period"):
            period = self._entry(source, None).value
        self.scope.note_doubtful_names([period])
        if period.is_positive is False or period.has(sp.I):
            raise InputError(f"The sampling period must be positive, found {period}.")
        return period

    def _assume(self, assume: object) -> None:
        if assume is None or (isinstance(assume, (list, tuple)) and not assume):
            return
        with _Naming("assume"):
            self.assumptions = tuple(
                dict.fromkeys([*self.assumptions, *read_assumptions(assume, self.scope)])
            )

    def _content(
        self, source: object, name: str, variable: sp.Symbol | None, wishes: Wishes | None = None
    ) -> Content:
        """What the source holds. Only where there are `wishes` can that be a model."""
        suffix, label = "", name
        if isinstance(source, os.PathLike):
            label = os.path.basename(source)
            suffix, source = os.path.splitext(label)[1].lower(), read_file(source)
        result = wishes is not None and wishes.result
        parts = document_parts(source, suffix, label, result) if isinstance(source, str) else None
        is_table = suffix in _TABLE_SUFFIXES
        if parts is None and wishes is not None and not is_table and _may_be_model(source):
            from symmodes.reading.models.recognition import read_model

            with _Naming("the model"):
                if model := read_model(source, self.scope, wishes):
                    return model
        if wishes is not None and isinstance(source, str) and (other := _OTHER_VARIABLE.fullmatch(source)):
            self.scope.note(
                f"This is a 1×1 matrix A with a parameter {other[1]}. For a transfer function, write s."
            )
        if parts is None:
            with _Naming(name):
                if isinstance(source, str):
                    return text_content(source, name, self.scope, variable, is_table)
                parts = (
                    system_mapping(source, result)
                    if isinstance(source, Mapping)
                    else state_space_parts(source)
                )
                if parts is None:
                    return object_grid(source, lambda item: self._entry(item, variable))
        self.scope.adopt(symbols_in(parts))
        self._assume(parts.get("assume"))
        return parts

    def _grid(self, content: Content, name: str, variable: sp.Symbol | None, is_inner: bool = False) -> Grid:
        """The matrix of this name in what `_content` found. An inner one was itself under that name."""
        if isinstance(content, Mapping) and not is_inner:
            if name not in content:
                raise InputError(f"{name} is missing from the source; give it under the key {name!r}")
            content = self._content(content[name], name, variable)
        if isinstance(content, Grid):
            return content
        with _Naming(name):
            if isinstance(content, Mapping | Model):
                raise InputError("a matrix is needed here, found a table of named values")
            return content.matrix(name)

    def _entry(self, item: object, variable: sp.Symbol | None) -> Entry:
        if isinstance(item, str):
            return text_entry(item, self.scope, variable)
        if isinstance(item, sp.Basic):
            return exact_expression(item, self.scope, variable)
        return exact_number(item)

    def _rows(
        self, grid: Grid, name: str, flat: Flat = None, rounded: list[tuple[int, int, int]] | None = None
    ) -> Rows:
        rows = grid.transposed().rows if grid.flat and flat == "column" else grid.rows
        decimals = [(i, j, e[1]) for i, row in enumerate(rows) for j, e in enumerate(row) if e[1] is not None]
        exact = tuple([tuple([entry[0] for entry in row]) for row in rows])
        self.scope.note_doubtful_names(entries_of(exact))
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
                self.scope.note(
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


def _may_be_model(source: object) -> bool:
    """A quick test, which spares plain matrices the loading of the models' readers."""
    if isinstance(source, str):
        return bool(_MODEL_SIGN.search(source)) and not _ONLY_NUMBERS.fullmatch(source)
    if isinstance(source, tuple) and source and hasattr(source[0], "ndim"):
        return True
    if isinstance(source, list | tuple):
        return bool(source) and isinstance(source[0], str | sp.Basic) and not isinstance(source[0], sp.Number)
    return not isinstance(source, sp.MatrixBase | Mapping | int | float)


def _stated_domain(document: Mapping[str, object]) -> bool | None:
    discrete = document.get("discrete")
    return None if discrete is None else bool(discrete)


def _with_stated(wishes: Wishes, document: Mapping[str, object]) -> Wishes:
    """The caller's wishes, and the document's where the caller has none."""
    return Wishes(
        wishes.inputs or read_names(document.get("inputs"), "inputs"),
        wishes.outputs or read_names(document.get("outputs"), "outputs"),
        _stated_domain(document) if wishes.discrete is None else wishes.discrete,
        has_input_matrix=wishes.has_input_matrix or "B" in document,
    )
