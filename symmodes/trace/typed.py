"""Mathematics as the author of a statement typed it. It is shown, and has no value."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from symmodes.trace.formulas import Node

Kind = Literal[
    "letter", "word", "number", "sign", "row", "accent", "script", "fraction", "root", "fenced", "matrix"
]


@dataclass(frozen=True)
class Typed(Node):
    """One piece of a formula.

    A letter, a word, a number and a sign are their `text`. An accent has its name as text, and what is
    fenced has its two brackets. A script's parts are its base, subscript and superscript, each an empty
    row if it is missing. A matrix's parts are rows of entries.
    """

    kind: Kind
    text: str = ""
    parts: tuple[Typed, ...] = ()


NOTHING = Typed("row")
