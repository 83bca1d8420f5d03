"""SymPy expressions built directly.

SymPy's constructors search for simplifications, and that costs more than all our algebra. These
give the same canonical objects where the caller knows that nothing combines.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cmp_to_key

import sympy as sp

from symmodes.algebra.symbols import Rows

_canonical = cmp_to_key(sp.Basic.compare)


def rational(numerator: int, denominator: int) -> sp.Expr:
    """A fraction that is in lowest terms already."""
    if denominator == 1:
        return sp.Integer(numerator)
    return sp.Rational.from_coprime_ints(numerator, denominator)


def _joined(operation: type[sp.Expr], operands: Sequence[sp.Expr]) -> sp.Expr:
    number, rest = operation.identity, []
    for operand in operands:
        for part in operand.args if type(operand) is operation else (operand,):
            if not part.is_Number:
                rest.append(part)
            elif number is operation.identity:
                number = part
            else:
                number = operation(number, part)
    if len(rest) > 1:
        rest.sort(key=_canonical)
    return operation._from_args(rest if number is operation.identity else [number, *rest], True)


def total(terms: Sequence[sp.Expr]) -> sp.Expr:
    """The sum of unlike terms."""
    return terms[0] if len(terms) == 1 else _joined(sp.Add, terms)


def product(factors: Sequence[sp.Expr]) -> sp.Expr:
    """The product of non-zero factors with different bases. A number is not spread over a sum."""
    return _joined(sp.Mul, factors)


def term(coefficient: sp.Expr, function: sp.Expr) -> sp.Expr:
    """A non-zero coefficient times a function of a variable that the coefficient does not contain."""
    if function is sp.S.One:
        return coefficient
    if coefficient is sp.S.One:
        return function
    if function.is_Add and coefficient.is_Number:
        return coefficient * function
    return product((coefficient, function))


def root_sum(coefficients: Sequence[sp.Expr], root: sp.Symbol, body: sp.Expr) -> sp.Expr:
    """The sum of `body` over the roots of the polynomial with these coefficients, constant first."""
    if all(c.is_Rational for c in coefficients):
        poly = sp.PurePoly(coefficients[::-1], root).clear_denoms(convert=True)[1]
    else:
        poly = sp.PurePoly(coefficients[::-1], root, domain=sp.EX)
    return sp.RootSum._new(poly, sp.Lambda(root, body))


def reshaped(entries: Sequence[sp.Expr], width: int) -> Rows:
    return tuple(tuple(entries[start : start + width]) for start in range(0, len(entries), width))


def sympy_matrix(rows: Rows, width: int = 0) -> sp.Matrix:
    """A fresh SymPy matrix. `width` is needed only where there may be no rows."""
    return sp.Matrix(len(rows), len(rows[0]) if rows else width, [entry for row in rows for entry in row])
