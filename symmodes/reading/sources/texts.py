"""Deciding whether a text is a matrix, a table or a script, and reading it as that."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import sympy as sp

from symmodes.errors import InputError
from symmodes.reading.limits import check_length
from symmodes.reading.meaning.evaluation import Interpreter
from symmodes.reading.places import fault
from symmodes.reading.syntax.displays import as_typed
from symmodes.reading.syntax.plain import plain_grid, plain_number
from symmodes.reading.syntax.tokens import tokenize
from symmodes.reading.vocabulary.scope import Scope
from symmodes.reading.vocabulary.spelling import normalised
from symmodes.reading.vocabulary.values import Entry, Grid, as_grid

if TYPE_CHECKING:
    from symmodes.reading.sources.scripts import Script

_SQUARE = ("A", "P", "V", "J")
_SCRIPT_SIGN = re.compile(r"[=:]|<-|(?:ss|StateSpace|lti)\(")
_FILE_NAME = re.compile(r"[\w\-./\\:~ ]*\.(?:csv|tsv|txt|dat|json|toml|m|py|tex)")
_LATEX_MATRIX = re.compile(r"\\begin\s*\{(?:[pbBvV]?matrix|smallmatrix|array)\}(.*?)(?:\\end|\Z)", re.DOTALL)
_HALVED_BREAK = re.compile(r"[\w})] *(\\)(?:\s+[^\s&\\]|[-+\d]|(?<= \\)\s+\\(?!end)[a-zA-Z])")


def text_entry(text: str, scope: Scope, variable: sp.Symbol | None) -> Entry:
    """The text as a single value."""
    check_length(text)
    text = normalised(text)
    if (entry := plain_number(text.strip())) is not None:
        return entry
    if not text.strip():
        raise InputError("the text is empty; write a value")
    evaluator = Interpreter(text, scope, variable)
    return evaluator.entry(evaluator.parser(tokenize(text)).scalar())


def text_content(
    text: str, name: str, scope: Scope, variable: sp.Symbol | None, is_table: bool
) -> Grid | Script:
    """The matrix that the text is, or the script. `is_table` says that it came from a CSV or TSV file."""
    if not is_table and (grid := plain_grid(text)) is not None:
        return grid
    text = normalised(text)
    is_table = is_table and not text.lstrip().startswith("[")
    text = text if is_table else as_typed(text)
    if not text.strip():
        raise InputError("the text is empty; write a matrix such as [0 1; -2 -3]")
    if len(text) < 4096 and _FILE_NAME.fullmatch(text):
        raise InputError(f"this looks like the name of a file; in Python, give pathlib.Path({text!r})")
    check_row_breaks(text)
    evaluator = Interpreter(text, scope, variable)
    if _SCRIPT_SIGN.search(text) and not is_table and not text.startswith("sep="):
        from symmodes.reading.sources.scripts import Script
        from symmodes.reading.syntax.statements import assignments

        if found := assignments(tokenize(text), text):
            return Script(found, evaluator)
    if is_table or "\n" in text.strip() or "\t" in text:
        from symmodes.reading.sources.tables import table_grid

        table = table_grid(
            text,
            lambda cell: text_entry(cell, scope, variable),
            lambda note: scope.note(f"{name}: {note}"),
            square=name in _SQUARE,
            saved=is_table,
        )
        if table is not None:
            return table
    return as_grid(evaluator.value(evaluator.parser(tokenize(text)).matrix()))


def check_row_breaks(text: str) -> None:
    """A shell halves the two backslashes of a row break, and the rows 1 and −1 would be read as 1 − 1."""
    for matrix in _LATEX_MATRIX.finditer(text):
        if "\\\\" not in matrix[1] and (found := _HALVED_BREAK.search(text, *matrix.span(1))):
            message = "a row ends with two backslashes; in a shell, put LaTeX in single quotes to keep both"
            raise fault(message, text, found.start(1))
