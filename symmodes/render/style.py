"""The choices that a reader makes about how a derivation looks."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Style:
    """Options for every renderer. Each ignores those that mean nothing in its format."""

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
