"""A system as its source gives it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import sympy as sp

from symmodes.algebra.cases.given import Labels
from symmodes.algebra.expr.symbols import Rows
from symmodes.reading.models.record import Model


@dataclass(frozen=True)
class SystemParts:
    """What the source leaves out is None, and `u` is left unread. The last four are as in a `Problem`."""

    A: Rows
    B: Rows | None = None
    C: Rows | None = None
    D: Rows | None = None
    x0: Rows | None = None
    discrete: bool | None = None
    u: object = None
    period: sp.Expr | None = None
    labels: Labels = field(default_factory=Labels)
    continuous: Mapping[str, Rows] | None = None
    model: Model | None = None

    @classmethod
    def of(cls, rows: Mapping[str, Rows]) -> SystemParts:
        """These matrices, where MATLAB's D = 0 stands for a zero matrix of whatever size fits."""
        d = rows.get("D")
        if d == ((0,),) and "B" in rows:
            d = ((sp.S.Zero,) * len(rows["B"][0]),) * len(rows.get("C", rows["A"]))
        return cls(rows["A"], rows.get("B"), rows.get("C"), d, rows.get("x0"))
