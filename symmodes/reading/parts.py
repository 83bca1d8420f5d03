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
