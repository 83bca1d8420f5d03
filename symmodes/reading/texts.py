"""Deciding what kind of text this is, and handing it to the code that reads that kind."""

from __future__ import annotations

import sympy as sp

from symmodes.reading.evaluation import Evaluator
from symmodes.reading.limits import check_length
from symmodes.reading.plain import plain_grid, plain_number
from symmodes.reading.scope import Scope
from symmodes.reading.spelling import normalised
from symmodes.reading.tokens import tokenize
from symmodes.reading.values import Entry, Grid, as_grid


def text_entry(text: str, scope: Scope, variable: sp.Symbol | None) -> Entry:
    """The text as a single value."""
    check_length(text)
    text = normalised(text)
    if (entry := plain_number(text.strip())) is not None:
        return entry
    evaluator = Evaluator(text, scope, variable)
    return evaluator.entry(evaluator.parser(tokenize(text)).scalar())


def text_grid(text: str, name: str, scope: Scope, variable: sp.Symbol | None) -> Grid:
    """The text as a matrix."""
    check_length(text)
    text = normalised(text)
    if (grid := plain_grid(text)) is not None:
        return grid
    evaluator = Evaluator(text, scope, variable)
    return as_grid(evaluator.value(evaluator.parser(tokenize(text)).matrix()))
