"""A problem as it stands in one parameter case."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import sympy as sp

from symmodes.algebra.cases.setting import Setting
from symmodes.algebra.expr.symbols import Rows, entries_of, is_discrete
from symmodes.algebra.linear.fields import Field


@dataclass(frozen=True)
class Labels:
    """What the user calls the states, inputs and outputs. Where one is empty, they are x, u or y."""

    states: tuple[str, ...] = ()
    inputs: tuple[str, ...] = ()
    outputs: tuple[str, ...] = ()


@dataclass(frozen=True)
class Given:
    """A problem as it stands in one parameter case.

    `rows` holds what was given of A, B, C, D, x0, u, P and x, and t0, T and `at` as 1×1 matrices.
    Shapes have been checked. Only u may depend on `time`. `ask` holds the parts of the answer that were
    asked for, and is empty where the job is to choose. `period` is that of a discrete system, if known.
    A sampled system keeps in `continuous` the matrices from which it was sampled with that period.
    """

    rows: Mapping[str, Rows]
    options: Mapping[str, Any]
    setting: Setting
    time: sp.Symbol
    frequency: sp.Symbol
    ask: tuple[str, ...] = ()
    labels: Labels = Labels()
    period: sp.Expr | None = None
    continuous: Mapping[str, Rows] | None = None

    @property
    def discrete(self) -> bool:
        return is_discrete(self.time)

    def scalar(self, name: str) -> sp.Expr:
        """t0, T or at; zero if it was not given."""
        return self.rows[name][0][0] if name in self.rows else sp.S.Zero

    def field(self, names: Iterable[str], extra: Iterable[sp.Expr] = ()) -> Field:
        """The field of the matrices with these names, and of some further expressions."""
        matrices = [self.rows[name] for name in names if name in self.rows]
        return self.setting.field([*entries_of(*matrices), *extra])
