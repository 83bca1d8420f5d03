"""Matrices of raw expressions, with which the checker computes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from symmodes.algebra.certified import raw
from symmodes.algebra.expr.symbols import (
    Rows,
    entries_of,
    k,
    letters_of,
    n,
    parameters_of,
    t,
)
from symmodes.algebra.linear.fields import QQ, Field
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Scalar
from symmodes.algebra.tower.tower import Tower
from symmodes.errors import VerificationError

_ZERO, _ONE = sp.S.Zero, sp.S.One


@dataclass(frozen=True)
class Value:
    """A scalar is a 1×1 matrix that may multiply any other."""

    rows: Rows
    is_scalar: bool = False

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.rows[0])

    @property
    def entries(self) -> list[sp.Expr]:
        return entries_of(self.rows)

    @cached_property
    def letters(self) -> set[sp.Basic]:
        return letters_of(self.entries)

    @cached_property
    def symbols(self) -> frozenset[sp.Symbol]:
        """The free ones. Each rounded decimal is among them, as an Alias."""
        return parameters_of(self.letters)

    def map(self, change: Callable[[sp.Expr], sp.Expr]) -> Value:
        return Value(tuple([tuple(map(change, row)) for row in self.rows]), self.is_scalar)

    def only(self) -> sp.Expr:
        if self.shape != (1, 1):
            raise VerificationError("A matrix stands where a scalar is needed.")
        return self.rows[0][0]

    def _entrywise(self, operation: Callable[[sp.Expr, sp.Expr], sp.Expr], other: Value) -> Value:
        if self.shape != other.shape:
            raise VerificationError(
                f"Matrices of shapes {self.shape} and {other.shape} are added or compared."
            )
        rows = tuple(tuple(map(operation, *pair)) for pair in zip(self.rows, other.rows))
        return Value(rows, self.is_scalar and other.is_scalar)

    def __add__(self, other: Value) -> Value:
        return self._entrywise(raw.total, other)

    def __sub__(self, other: Value) -> Value:
        """A plain 0 is the zero of every shape."""
        if other.is_scalar and other.only() is _ZERO:
            return self
        if self.is_scalar and self.only() is _ZERO:
            return other.map(raw.negated)
        return self._entrywise(_difference, other)

    def __mul__(self, other: Value) -> Value:
        if self.is_scalar or other.is_scalar:
            factor, rest = (self.only(), other) if self.is_scalar else (other.only(), self)
            return rest.map(lambda x: x if x is _ZERO else raw.product(factor, x))
        if self.shape[1] != other.shape[0]:
            raise VerificationError(f"Matrices of shapes {self.shape} and {other.shape} are multiplied.")
        if all(x.is_Rational for x in entries_of(self.rows, other.rows)):
            return Value((QQ.convert_rows(self.rows) @ QQ.convert_rows(other.rows)).to_rows())
        columns = list(zip(*other.rows))
        return Value(tuple(tuple(_dot(row, column) for column in columns) for row in self.rows))


def _difference(a: sp.Expr, b: sp.Expr) -> sp.Expr:
    return _ZERO if a is b or (type(a) is type(b) and a == b) else raw.total(a, raw.negated(b))


def _dot(row: Sequence[sp.Expr], column: Sequence[sp.Expr]) -> sp.Expr:
    return raw.total(*[raw.product(a, b) for a, b in zip(row, column) if a is not _ZERO and b is not _ZERO])


def determinant(rows: Rows) -> sp.Expr:
    """By cofactors, for a small matrix."""
    if len(rows) == 1:
        return rows[0][0]
    return _dot(rows[0], [_cofactor(rows, 0, j) for j in range(len(rows))])


def adjugate(rows: Rows) -> Rows:
    places = range(len(rows))
    return tuple(tuple(_cofactor(rows, j, i) for j in places) for i in places)


def _cofactor(rows: Rows, i: int, j: int) -> sp.Expr:
    minor = determinant(tuple(row[:j] + row[j + 1 :] for row in rows[:i] + rows[i + 1 :]))
    return raw.negated(minor) if (i + j) % 2 else minor


def scalar(expr: sp.Expr) -> Value:
    return Value(((expr,),), True)


def identity(order: int) -> Value:
    return Value(tuple(tuple(_ONE if i == j else _ZERO for j in range(order)) for i in range(order)))


def reciprocal(expr: sp.Expr) -> sp.Expr:
    """Raw, unless it varies with time: the zero test knows such a quotient by its look."""
    return raw.power(expr, -1) if parameters_of([expr]).isdisjoint((t, k, n)) else 1 / expr


def is_timeless(field: Field) -> bool:
    """Whether it is a Tower in which nothing varies with time."""
    return isinstance(field, Tower) and field.parameters.isdisjoint((t, k, n))


def value_of(matrix: Matrix) -> Value:
    if not is_timeless(matrix.field):
        return Value(matrix.to_rows())
    return Value(tuple(tuple(raw_element(matrix.field, entry) for entry in row) for row in matrix.rows))


def raw_element(field: Field, value: Scalar) -> sp.Expr:
    """An element of a Tower, raw. Nobody reads it, so it is not factored."""
    assert isinstance(field, Tower)
    element, parts = field(value), []
    for poly in (element.top, element.bottom):
        involved, terms = field.involved(poly), []
        for exponents, number in poly.terms():
            powers = (raw.power(g.meaning, int(exponents[g.index])) for g in involved)
            terms.append(raw.product(QQ.to_sympy(number), *powers))
        parts.append(raw.total(*terms))
    return raw.product(parts[0], raw.power(parts[1], -1))


def from_blocks(blocks: list[list[Value]]) -> Value:
    try:
        rows = [
            sum(lines, ()) for row in blocks for lines in zip(*(block.rows for block in row), strict=True)
        ]
    except ValueError:
        raise VerificationError("The blocks of a matrix do not fit together.") from None
    return Value(tuple(rows))
