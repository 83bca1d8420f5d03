"""The choices that a reader makes about how a derivation looks."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Literal

from symmodes.errors import InputError

_POINTS = {"pt": 1.0, "in": 72.27, "cm": 72.27 / 2.54, "mm": 72.27 / 25.4}
_LENGTH = re.compile(r"([0-9]+\.?[0-9]*) ?(pt|in|cm|mm)")
_POINTS_IN_A_DIGIT = 5.55
_NARROWEST, _WIDEST = 50, 1000


@dataclass(frozen=True)
class Style:
    """Options for every renderer. Each ignores those that mean nothing in its format.

    `width` is that of text, in columns. `line_width` is the width for which LaTeX, HTML and Markdown are
    laid out, in TeX's points. Without `heading`, a document opens with its first paragraph.
    """

    steps: Literal["none", "brief", "full"] = "full"
    imaginary: Literal["j", "i"] = "j"
    brackets: Literal["square", "round"] = "square"
    variable: Literal["s", "lambda"] = "s"
    numbers: Literal["auto", "fractions", "decimals"] = "auto"
    width: int = 80
    ascii: bool = False
    colour: bool = False
    fragment: bool = False
    dollars: bool = False
    title: str | None = None
    author: str | None = None
    date: str | None = None
    heading: bool = True
    line_width: float | None = None

    def room(self, usual: float) -> float:
        """The width of typeset mathematics, in digits."""
        return usual if self.line_width is None else self.line_width / _POINTS_IN_A_DIGIT


def length_in_points(length: str) -> float:
    """A `line_width` as it is typed.

    >>> length_in_points("2in")
    144.54
    """
    found = _LENGTH.fullmatch(length.strip())
    if not found:
        raise InputError("A line width is a number with one of the units mm, cm, in and pt, such as 85mm.")
    points = float(found[1]) * _POINTS[found[2]]
    if not _NARROWEST * _POINTS["mm"] <= points <= _WIDEST * _POINTS["mm"]:
        raise InputError(f"A line width must be from {_NARROWEST}mm to {_WIDEST}mm, found {found[0]}.")
    return points
