"""Matrices over ℚ, on FLINT's integer matrices."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from math import gcd

import sympy as sp
from flint import fmpq, fmpq_mat, fmpz, fmpz_mat

from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.linear.matrices import Echelon, Field, Matrix
from symmodes.algebra.linear.polynomials import Poly, Scalar


class RationalMatrix(Matrix):
    """Integers over one denominator, which need not be in lowest terms: no entry costs a gcd."""

    def __init__(self, field: Field, integers: fmpz_mat, denominator: fmpz) -> None:
        self.field, self.integers, self.denominator = field, integers, denominator
        self.height, self.width = integers.nrows(), integers.ncols()

    @classmethod
    def of(cls, field: Field, rows: Sequence[Sequence[Scalar | int]], width: int) -> RationalMatrix:
        return cls(field, *fmpq_mat(len(rows), width, [x for row in rows for x in row]).numer_denom())

    def _like(self, integers: fmpz_mat) -> RationalMatrix:
        return RationalMatrix(self.field, integers, self.denominator)

    @cached_property
    def _integer_rows(self) -> list[list[fmpz]]:
        return self.integers.tolist() if self.width else [[]] * self.height

    @cached_property
    def rows(self) -> list[list[Scalar]]:  # type: ignore[override]
        return [[fmpq(entry, self.denominator) for entry in row] for row in self._integer_rows]

    def __bool__(self) -> bool:
        return not self.integers.is_zero()

    def _over(self, denominator: fmpz) -> fmpz_mat:
        same = denominator == self.denominator
        return self.integers if same else self.integers * (denominator // self.denominator)

    def __add__(self, other: Matrix) -> Matrix:
        assert isinstance(other, RationalMatrix)
        denominator = self.denominator.lcm(other.denominator)
        return RationalMatrix(self.field, self._over(denominator) + other._over(denominator), denominator)

    def __mul__(self, scalar: Scalar | int) -> Matrix:
        ratio = fmpq(scalar) / self.denominator
        return RationalMatrix(self.field, self.integers * ratio.p, ratio.q)

    def __matmul__(self, other: Matrix) -> Matrix:
        assert isinstance(other, RationalMatrix)
        return RationalMatrix(
            self.field, self.integers * other.integers, self.denominator * other.denominator
        )

    def shifted(self, scalar: Scalar | int) -> Matrix:
        number = fmpq(scalar)
        denominator = self.denominator.lcm(number.q)
        integers, shift = fmpz_mat(self._over(denominator)), (number * denominator).p
        for i in range(self.height):
            integers[i, i] += shift
        return RationalMatrix(self.field, integers, denominator)

    def transposed(self) -> Matrix:
        return self._like(self.integers.transpose())

    def reshaped(self, height: int, width: int) -> Matrix:
        return self._like(fmpz_mat(height, width, self.integers.entries()))

    def take_rows(self, indices: Iterable[int]) -> Matrix:
        rows = [self._integer_rows[i] for i in indices]
        return self._like(fmpz_mat(len(rows), self.width, [x for row in rows for x in row]))

    def take_columns(self, indices: Iterable[int]) -> Matrix:
        kept = list(indices)
        return self._like(
            fmpz_mat(self.height, len(kept), [row[j] for row in self._integer_rows for j in kept])
        )

    def to_rows(self) -> Rows:
        numbers: dict[int, sp.Expr] = {}
        bottom, entries = int(self.denominator), list(map(int, self.integers.entries()))
        for top in set(entries):
            common = gcd(top, bottom)
            numbers[top] = build.rational(top // common, bottom // common)
        return (
            build.reshaped([numbers[top] for top in entries], self.width) if entries else ((),) * self.height
        )

    def column_sizes(self) -> list[int]:
        if self.denominator != 1:
            return super().column_sizes()
        return [sum(x.bit_length() + 2 for x in column if x) for column in zip(*self._integer_rows)]

    def primitive(self) -> Matrix:
        entries = list(map(int, self.integers.entries()))
        content = gcd(*entries) * (1 if next(filter(None, entries)) > 0 else -1)
        return RationalMatrix(
            self.field, fmpz_mat(self.height, self.width, [x // content for x in entries]), fmpz(1)
        )

    def kernel(self) -> Matrix:
        if not self:
            return self.field.identity(self.width)
        basis, nullity = self.integers.nullspace()
        # Each of FLINT's vectors ends in its free variable, and they all give that the same value.
        rows = [row[:nullity] for row in basis.tolist()]
        scale = next((row[0] for row in reversed(rows) if row and row[0]), fmpz(1))
        return self._reduced(fmpz_mat(self.width, nullity, [x for row in rows for x in row]), scale)

    def above(self, *others: Matrix) -> Matrix:
        denominator, parts = self.denominator, [self]
        for other in others:
            assert isinstance(other, RationalMatrix)
            denominator = denominator.lcm(other.denominator)
            parts.append(other)
        entries = [x for matrix in parts for x in matrix._over(denominator).entries()]
        height = self.height + sum(other.height for other in others)
        return RationalMatrix(self.field, fmpz_mat(height, self.width, entries), denominator)

    def _reduced(self, integers: fmpz_mat, denominator: fmpz) -> RationalMatrix:
        return RationalMatrix(self.field, *(fmpq_mat(integers) / denominator).numer_denom())

    @cached_property
    def echelon(self) -> Echelon:
        if not self:
            return Echelon(self, (), self.field.one)
        integers, denominator, rank = self.integers.rref()
        reduced = self._reduced(integers, denominator)
        pivots = tuple(next(j for j, x in enumerate(row) if x) for row in reduced._integer_rows[:rank])
        return Echelon(reduced, pivots, self.field.one)

    def is_triangular(self) -> bool:
        rows = self._integer_rows
        is_upper = not any(any(row[:i]) for i, row in enumerate(rows))
        return is_upper or not any(any(row[i + 1 :]) for i, row in enumerate(rows))

    def rank(self) -> int:
        return int(self.integers.rank())

    def det(self) -> Scalar:
        return fmpq(self.integers.det(), self.denominator**self.height)

    def inverse(self) -> Matrix:
        return RationalMatrix(self.field, *(fmpq_mat(self.integers).inv() * self.denominator).numer_denom())

    def charpoly(self) -> Poly:
        coefficients = self.integers.charpoly().coeffs()
        return self.field.poly(
            fmpq(c, self.denominator ** (self.height - i)) for i, c in enumerate(coefficients)
        )
