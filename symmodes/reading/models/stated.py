"""Equations as they were stated, before it is known which signals are unknowns and which are inputs."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import sympy as sp

from symmodes.algebra.expr import symbols
from symmodes.reading.models.names import key_of
from symmodes.reading.models.record import STEP, Signal


class StatedValue(NamedTuple):
    """y′(0) = 1. `side` is "+" for a value just after that time."""

    signal: Signal
    time: sp.Expr
    value: sp.Expr
    side: str = ""


@dataclass
class Stated:
    """Each side of an equation is an expression in the symbols of `signals`, in the order written."""

    discrete: bool
    equations: list[tuple[sp.Expr, sp.Expr]] = field(default_factory=list)
    signals: dict[sp.Symbol, Signal] = field(default_factory=dict)
    values: list[StatedValue] = field(default_factory=list)
    _spellings: dict[str, str] = field(default_factory=dict)

    @property
    def time(self) -> sp.Symbol:
        return STEP if self.discrete else symbols.t

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(signal.name for signal in self.signals.values()))

    def spelling(self, name: str) -> str:
        """The first spelling met of this signal's name."""
        return self._spellings.setdefault(key_of(name), name)

    def symbol(self, name: str, order: int = 0) -> sp.Symbol:
        """A symbol that prints as the signal is typed."""
        signal = Signal(self.spelling(name), order)
        symbol = sp.Symbol(self.written(signal), real=True)
        self.signals.setdefault(symbol, signal)
        return symbol

    def written(self, signal: Signal) -> str:
        if not self.discrete:
            return signal.name + "'" * signal.order
        return f"{signal.name}[k{signal.order:+}]" if signal.order else f"{signal.name}[k]"

    def signals_in(self, *sides: sp.Expr) -> list[Signal]:
        present = {symbol for side in sides for symbol in side.free_symbols}
        return [signal for symbol, signal in self.signals.items() if symbol in present]
