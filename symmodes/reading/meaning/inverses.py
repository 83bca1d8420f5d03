"""The inverse of a matrix that a text asks for, as in -inv(M)*K or V*diag(...)*V^-1."""

from __future__ import annotations

import sympy as sp

from symmodes.errors import InputError
from symmodes.reading import limits
from symmodes.reading.vocabulary import arithmetic
from symmodes.reading.vocabulary.values import Grid, derived

NAMES = ("inv", "inverse", "invert")
_SINGULAR = "this matrix is singular, so it has no inverse; check its entries"

Square = list[list[sp.Expr]]


def inverse(grid: Grid) -> Grid:
    """Its entries count as rounded where any of the matrix's is."""
    height, width = grid.shape
    if height != width:
        raise InputError(f"only a square matrix has an inverse, and this one is {height}×{width}")
    rows = [[entry.value for entry in row] for row in grid.rows]
    entries = [entry for row in grid.rows for entry in row]
    places = derived(sp.S.Zero, *entries)
    invert = _of_rationals if all(entry.value.is_Rational for entry in entries) else _by_cofactors
    return Grid([[derived(value, places) for value in row] for row in invert(rows)])


def _of_rationals(rows: Square) -> Square:
    from flint import fmpq, fmpq_mat

    limit = limits.MAX_INVERSE_ORDER
    if len(rows) > limit:
        raise limits.too_large("the matrix to invert", limit, "rows")
    # Hadamard's bound on the determinant, with each row's denominators cleared.
    sizes = (max(map(arithmetic.bits, row)) + sum(q.bit_length() for q in {x.q for x in row}) for row in rows)
    arithmetic.check_bits(sum(sizes))
    try:
        inverted = fmpq_mat([[fmpq(x.p, x.q) for x in row] for row in rows]).inv()
    except ZeroDivisionError:
        raise InputError(_SINGULAR) from None
    return [[sp.Rational(int(x.p), int(x.q)) for x in row] for row in inverted.tolist()]


def _by_cofactors(rows: Square) -> Square:
    """This divides by the determinant alone, so it holds wherever the inverse exists."""
    limit = limits.MAX_SYMBOLIC_INVERSE_ORDER
    if len(rows) > limit:
        raise limits.too_large("the matrix to invert", limit, "rows, unless its entries are rational")
    determinant = _determinant(rows)
    if determinant == 0:
        raise InputError(_SINGULAR)
    scale, indices = arithmetic.reciprocal(determinant), range(len(rows))
    return [[arithmetic.multiply([_cofactor(rows, j, i), scale]) for j in indices] for i in indices]


def _cofactor(rows: Square, i: int, j: int) -> sp.Expr:
    minor = [row[:j] + row[j + 1 :] for row in rows[:i] + rows[i + 1 :]]
    return (-1) ** (i + j) * _determinant(minor)


def _determinant(rows: Square) -> sp.Expr:
    if not rows:
        return sp.S.One
    terms = [arithmetic.multiply([x, _cofactor(rows, 0, j)]) for j, x in enumerate(rows[0]) if x != 0]
    total = arithmetic.add(terms)
    if arithmetic.expanded_terms(total) > limits.MAX_DETERMINANT_TERMS:
        raise limits.too_large("the determinant", limits.MAX_DETERMINANT_TERMS, "terms when multiplied out")
    return sp.expand_mul(sp.expand_multinomial(total))
