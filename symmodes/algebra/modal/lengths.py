"""How much a reader has to copy."""

from __future__ import annotations

from functools import lru_cache

import sympy as sp

_BITS_IN_A_SIGN = 16
_MOST_COPIED = 26


@lru_cache(4096)
def length_of(expr: sp.Expr) -> int:
    """Roughly the number of letters, short numbers and names of functions in an expression."""
    if expr.is_Rational:
        whole = 1 + expr.p.bit_length() // _BITS_IN_A_SIGN
        return whole if expr.q == 1 else whole + 1 + expr.q.bit_length() // _BITS_IN_A_SIGN
    if expr.is_Atom:
        return 1
    parts = [x for x in expr.args if x is not sp.S.NegativeOne or not (expr.is_Mul or expr.is_Pow)]
    return sum(map(length_of, parts)) + (1 if expr.is_Function else 0)


def is_unwieldy(expr: sp.Expr) -> bool:
    """Whether nobody would copy this coefficient."""
    return length_of(expr) > _MOST_COPIED
