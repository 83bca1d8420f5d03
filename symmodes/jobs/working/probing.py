"""A check in ball arithmetic, for identities that nested roots and angles hide from the exact zero test."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.cases.facts import Facts
from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.errors import LimitError
from symmodes.marking import samples

_PRECISION = 512
_POINTS = 3
_NARROW = 2.0**-200


def vanishes_in_balls(expr: sp.Expr, facts: Facts) -> bool:
    """Whether a narrow ball round its value holds 0, at a few points that meet the facts.

    It can only find a fault in what has been derived exactly. Nothing may be decided by it.
    """
    points = samples.points(expr.free_symbols, facts.relations, most=_POINTS)
    with working_precision(_PRECISION):
        try:
            values = [balls.Evaluator(samples.as_balls(point))(expr) for point in points]
        except LimitError:
            return False
        return bool(values) and all(value.contains(0) and value.rad() < _NARROW for value in values)
