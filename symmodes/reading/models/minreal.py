"""MATLAB's minreal(ss(A, B, C, D)): a minimal realisation of the system's transfer function."""

from __future__ import annotations

import re
from dataclasses import replace

import sympy as sp

from symmodes.algebra.expr import symbols
from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.algebra.tower.entry_field import field_of
from symmodes.errors import InputError
from symmodes.reading.models.formulas import quotient
from symmodes.reading.models.record import TransferModel, Wishes
from symmodes.reading.models.transfers import transfer_model
from symmodes.reading.sources.scripts import Script
from symmodes.reading.sources.texts import text_content
from symmodes.reading.vocabulary.scope import Scope

_ROUND_A_CALL = re.compile(r"(?:\w+\.)?minreal\( ?((?:\w+\.)?ss\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)) ?\)")
_ROUND_A_NAME = re.compile(r"^[^%#\n]*minreal\( ?(\w+) ?\)", re.MULTILINE)


def reduced_state_space(text: str, scope: Scope, wishes: Wishes) -> TransferModel | None:
    """None for a script that does not ask for it."""
    if "minreal" not in text:
        return None
    code = re.sub(r"[%#].*", "", text)
    named = _ROUND_A_NAME.search(code)
    if not _ROUND_A_CALL.search(code) and not (named and re.search(rf"\b{named[1]} ?= ?[\w.]*ss\(", code)):
        return None
    script = text_content(_ROUND_A_CALL.sub(r"\1", text), "A", scope, None, False)
    if not isinstance(script, Script) or not {"B", "C"} <= set(script.other_parts()):
        raise InputError("write minreal(ss(A, B, C, D))")
    grids = [script.matrix(name) for name in ("A", *script.other_parts()) if name != "x0"]
    for entry in (entry for grid in grids for row in grid.rows for entry in row):
        scope.saw(entry)
    a, b, c, *d = (tuple(tuple(entry.value for entry in row) for row in grid.rows) for grid in grids)
    direct = d[0] if d and d[0] != ((0,),) else ((sp.S.Zero,) * len(b[0]),) * len(c)
    if not len(a) == len(a[0]) == len(b) == len(c[0]) or (len(direct), len(direct[0])) != (len(c), len(b[0])):
        raise InputError("the sizes of A, B, C and D in ss(…) do not fit together")
    variable = symbols.z if script.discrete or wishes.discrete else symbols.s
    scope.note("minreal keeps only the transfer function; to see the modes that it removes, leave it out.")
    model = transfer_model("G", _transfer(a, b, c, direct, variable), variable, wishes, minimal=True)
    return replace(model, period=script.period)


def _transfer(a: Rows, b: Rows, c: Rows, d: Rows, variable: sp.Symbol) -> list[list[sp.Expr]]:
    """Each entry by c·adj(sI − A)·b = det(sI − A + bc) − det(sI − A)."""
    field = field_of(entries_of(a, b, c, d))
    state = field.convert_rows(a)
    bottom = state.charpoly()

    def entry(row: tuple[sp.Expr, ...], column: tuple[sp.Expr, ...], direct: sp.Expr) -> sp.Expr:
        loop = field.convert_rows((column,)).transposed() @ field.convert_rows((row,))
        top = (state - loop).charpoly() + bottom * (field.convert(direct) - field.one)
        return quotient(field.poly_to_sympy(top, variable), field.poly_to_sympy(bottom, variable))

    return [[entry(row, column, x) for column, x in zip(zip(*b), direct)] for row, direct in zip(c, d)]
