"""The quantities whose signs describe a region: their factors, sizes and roots."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import lru_cache

import sympy as sp

from symmodes.algebra.cases.boundaries import tidy
from symmodes.algebra.cases.facts import Facts


@lru_cache(maxsize=4096)
def factors_of(quantity: sp.Expr) -> tuple[int, tuple[tuple[sp.Expr, int], ...]]:
    """The sign of a real quantity's constant factor, and its irreducible factors with their exponents."""
    if quantity.free_symbols and not quantity.is_Symbol:
        quantity = tidy(quantity)
    constant, factors = sp.S.One, []
    for factor in sp.Mul.make_args(quantity):
        if not factor.free_symbols:
            constant *= factor
            continue
        base, exponent = factor.args if factor.is_Pow and factor.exp.is_Integer else (factor, 1)
        if base.is_Pow and base.base.is_Symbol and abs(base.exp) is sp.S.Half:  # √a has the sign of a
            base, exponent = base.base, 2 * base.exp
        base = base.primitive()[1]
        if base.could_extract_minus_sign():
            base, constant = -base, constant * sp.S.NegativeOne**exponent
        factors.append((base, int(exponent)))
    (sign,) = Facts().signs(constant)
    return sign, tuple(factors)


@lru_cache(maxsize=4096)
def size_of(quantity: sp.Expr) -> tuple[int, str]:
    """An order in which the plainest quantities come first."""
    return sum(1 for _ in sp.preorder_traversal(quantity)), str(quantity)


def _is_arithmetic(expr: sp.Expr) -> bool:
    return bool(expr.is_Add or expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer and expr.exp > 0))


def functions_in(expr: sp.Expr) -> Iterator[sp.Expr]:
    """What keeps an expression from being a polynomial over ℚ."""
    if _is_arithmetic(expr):
        for member in expr.args:
            yield from functions_in(member)
    elif not (expr.is_Rational or expr.is_Symbol):
        yield expr


def in_letters(expr: sp.Expr, letters: Mapping[sp.Expr, sp.Symbol]) -> sp.Expr:
    """With a letter for each of its `functions_in`."""
    if _is_arithmetic(expr):
        return expr.func(*(in_letters(member, letters) for member in expr.args))
    return letters.get(expr, expr)


@lru_cache(maxsize=4096)
def roots_of(quantity: sp.Expr, most: int = 2) -> tuple[sp.Expr, ...] | None:
    """The real roots of a polynomial in one parameter, with any real constants, if its degree is so low."""
    if len(quantity.free_symbols) != 1 or any(x.free_symbols for x in functions_in(quantity)):
        return None
    (parameter,) = quantity.free_symbols
    if quantity.diff(parameter, most + 1) != 0:
        return None
    constant, slope, bend = (tidy(quantity.diff(parameter, i).subs(parameter, 0)) for i in range(3))
    if bend == 0:
        return (tidy(-constant / slope),) if slope != 0 else ()
    spread = tidy(slope**2 - 2 * bend * constant)
    sides = () if Facts().signs(spread) == {-1} else (-1, 1)
    return tuple((side * sp.sqrt(spread) - slope) / bend for side in sides)
