"""What a field offers, and dense matrices over any field. Each of the two builds the other."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.linear.polynomials import Poly, Polynomial, Scalar

Signs = frozenset[int]
"""The signs, of −1, 0 and 1, that a real quantity may have."""


class Field:
    """Exact arithmetic with an exact zero test."""

    zero: Scalar
    one: Scalar
    is_real = True
    parameters: frozenset[sp.Symbol] = frozenset()

    def __call__(self, value: Scalar | int) -> Scalar:
        """An integer, a fraction or one of our own elements, as an element."""
        raise NotImplementedError

    def convert(self, expr: sp.Expr) -> Scalar:
        """One of the expressions that this field was built for, as an element."""
        raise NotImplementedError

    def to_sympy(self, value: Scalar) -> sp.Expr:
        raise NotImplementedError

    def signs(self, value: Scalar) -> Signs:
        """The signs that a real element may have under the assumptions."""
        raise NotImplementedError

    def factor(self, poly: Poly) -> list[tuple[Poly, int]]:
        """The monic irreducible factors, with their exponents."""
        raise NotImplementedError

    def content(self, values: Iterable[Scalar]) -> Scalar:
        """What to divide by to leave neither fractions nor a common factor. Some value is not zero."""
        raise NotImplementedError

    def size(self, value: Scalar) -> int:
        """How unpleasant an element is to divide by or to read."""
        raise NotImplementedError

    def determinant(self, matrix: Matrix) -> Scalar:
        """A field that has a better way than elimination takes it."""
        return matrix.echelon.minor if matrix.rank() == matrix.height else self.zero

    def adjugate(self, matrix: Matrix) -> tuple[Matrix, Scalar]:
        """(adj M, det M). Raises ZeroDivisionError for a singular matrix."""
        determinant = matrix.det()
        return matrix.inverse() * determinant, determinant

    def poly(self, coefficients: Iterable[Scalar | int]) -> Poly:
        return Polynomial(self, coefficients)

    def matrix(self, rows: Sequence[Sequence[Scalar | int]], width: int | None = None) -> Matrix:
        """The matrix of these rows. `width` is needed only where there may be none."""
        return Matrix(self, [[self(x) for x in row] for row in rows], len(rows[0]) if rows else width or 0)

    def convert_rows(self, rows: Rows) -> Matrix:
        return self.matrix([[self.convert(entry) for entry in row] for row in rows])

    def identity(self, order: int) -> Matrix:
        return self.matrix([[int(i == j) for j in range(order)] for i in range(order)])

    def zeros(self, height: int, width: int) -> Matrix:
        return self.matrix([[0] * width for _ in range(height)], width)

    def poly_to_sympy(self, poly: Poly, variable: sp.Expr) -> sp.Expr:
        terms = [(self.to_sympy(c), build.power(variable, i)) for i, c in enumerate(poly.coeffs()) if c]
        return build.total([build.term(c, monomial) for c, monomial in terms])


@dataclass(frozen=True)
class Echelon:
    """A reduced row echelon form. With parameters, the rank holds wherever `minor` is not zero."""

    reduced: Matrix
    pivots: tuple[int, ...]
    minor: Scalar


@dataclass(frozen=True)
class Elimination:
    """Row `source` moved up to `row`, was divided by `pivot`, and these `multiples` of it left the others."""

    column: int
    row: int
    source: int
    pivot: Scalar
    multiples: dict[int, Scalar]
    result: Matrix


class Matrix:
    """An immutable matrix. Build one with `Field.matrix`.

    `rows` is a list of lists of the field's elements. `width` is kept beside it, as there may be no rows.
    `@` is the matrix product, `*` takes a scalar, and a matrix is false exactly when it is zero.
    Over ℚ, the subclass RationalMatrix holds one of FLINT's integer matrices instead.

    >>> from symmodes.algebra.linear.fields import QQ
    >>> a = QQ.matrix([[1, 2], [2, 4]])
    >>> a.rank(), a.kernel().to_rows(), bool(a @ a.kernel())
    (1, ((-2,), (1,)), False)
    """

    def __init__(self, field: Field, rows: list[list[Scalar]], width: int) -> None:
        self.field, self._rows, self.height, self.width = field, rows, len(rows), width

    @property
    def rows(self) -> list[list[Scalar]]:
        return self._rows

    @property
    def entries(self) -> list[Scalar]:
        return [entry for row in self.rows for entry in row]

    def to_rows(self) -> Rows:
        return tuple(tuple(map(self.field.to_sympy, row)) for row in self.rows)

    def __bool__(self) -> bool:
        return any(map(any, self.rows))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix) or (self.height, self.width) != (other.height, other.width):
            return False
        return not self - other

    def __add__(self, other: Matrix) -> Matrix:
        rows = [
            [a + b for a, b in zip(*pair, strict=True)] for pair in zip(self.rows, other.rows, strict=True)
        ]
        return Matrix(self.field, rows, self.width)

    def __neg__(self) -> Matrix:
        return self * -1

    def __sub__(self, other: Matrix) -> Matrix:
        return self + -other

    def __mul__(self, scalar: Scalar | int) -> Matrix:
        return Matrix(self.field, [[entry * scalar for entry in row] for row in self.rows], self.width)

    def __truediv__(self, scalar: Scalar | int) -> Matrix:
        return self * (self.field.one / scalar)

    def __matmul__(self, other: Matrix) -> Matrix:
        rows = []
        for row in self.rows:
            result = [self.field.zero] * other.width
            for a, line in zip(row, other.rows, strict=True):
                if a:
                    result = [total + a * b if b else total for total, b in zip(result, line)]
            rows.append(result)
        return Matrix(self.field, rows, other.width)

    def shifted(self, scalar: Scalar | int) -> Matrix:
        """M + scalar·I."""
        rows = [[x + scalar if i == j else x for j, x in enumerate(row)] for i, row in enumerate(self.rows)]
        return Matrix(self.field, rows, self.width)

    def transposed(self) -> Matrix:
        return Matrix(self.field, [[row[j] for row in self.rows] for j in range(self.width)], self.height)

    def reshaped(self, height: int, width: int) -> Matrix:
        entries = self.entries
        return Matrix(self.field, [entries[i * width : (i + 1) * width] for i in range(height)], width)

    def take_rows(self, indices: Iterable[int]) -> Matrix:
        return Matrix(self.field, [self.rows[i] for i in indices], self.width)

    def take_columns(self, indices: Iterable[int]) -> Matrix:
        return self.transposed().take_rows(indices).transposed()

    def columns(self) -> list[Matrix]:
        flipped = self.transposed()
        return [flipped.take_rows([j]).transposed() for j in range(self.width)]

    def above(self, *others: Matrix) -> Matrix:
        return Matrix(self.field, [row for matrix in (self, *others) for row in matrix.rows], self.width)

    def beside(self, *others: Matrix) -> Matrix:
        return self.transposed().above(*(other.transposed() for other in others)).transposed()

    def with_blocks(self, *others: Matrix) -> Matrix:
        """The block diagonal matrix diag(self, *others)."""
        result, zeros = self, self.field.zeros
        for other in others:
            top = result.beside(zeros(result.height, other.width))
            result = top.above(zeros(other.height, result.width).beside(other))
        return result

    def eliminations(self) -> Iterator[Elimination]:
        """Gauss–Jordan elimination, a column at a time, on the simplest pivot in each."""
        rows, top = list(self.rows), 0
        for column in range(self.width):
            candidates = [i for i in range(top, self.height) if rows[i][column]]
            if not candidates:
                continue
            best = min(candidates, key=lambda i: self.field.size(rows[i][column]))
            rows[top], rows[best] = rows[best], rows[top]
            pivot = rows[top][column]
            inverse = self.field.one / pivot
            rows[top] = [entry * inverse for entry in rows[top]]
            multiples = {i: row[column] for i, row in enumerate(rows) if i != top and row[column]}
            for i, multiple in multiples.items():
                rows[i] = [a - multiple * b if b else a for a, b in zip(rows[i], rows[top])]
            yield Elimination(column, top, best, pivot, multiples, Matrix(self.field, list(rows), self.width))
            top += 1

    @cached_property
    def echelon(self) -> Echelon:
        reduced, pivots, minor = self, [], self.field.one
        for step in self.eliminations():
            reduced, minor = step.result, minor * (step.pivot if step.source == step.row else -step.pivot)
            pivots.append(step.column)
        return Echelon(reduced, tuple(pivots), minor)

    def is_triangular(self) -> bool:
        places = [j - i for i, row in enumerate(self.rows) for j, entry in enumerate(row) if entry]
        return min(places, default=0) >= 0 or max(places) <= 0

    def column_sizes(self) -> list[int]:
        """How unpleasant each column is to read."""
        return [sum(self.field.size(x) for x in column if x) for column in zip(*self.rows)]

    def diagonal(self) -> list[Scalar]:
        return [row[i] for i, row in enumerate(self.rows)]

    def rank(self) -> int:
        return len(self.echelon.pivots)

    def det(self) -> Scalar:
        return self.field.determinant(self)

    def inverse(self) -> Matrix:
        """Raises ZeroDivisionError for a singular matrix."""
        order = self.height
        echelon = self.beside(self.field.identity(order)).echelon
        if echelon.pivots != tuple(range(order)):
            raise ZeroDivisionError
        return echelon.reduced.take_columns(range(order, 2 * order))

    def kernel(self) -> Matrix:
        """Columns that span the null space: one for each free variable, set to 1."""
        reduced, pivots = self.echelon.reduced, self.echelon.pivots
        free = [j for j in range(self.width) if j not in pivots]
        solved = -reduced.take_rows(range(len(pivots))).take_columns(free)
        places = {variable: i for i, variable in enumerate((*pivots, *free))}
        return solved.above(self.field.identity(len(free))).take_rows(places[j] for j in range(self.width))

    def primitive(self) -> Matrix:
        """The multiple with no fractions and no common factor, whose first entry looks positive."""
        scaled = self / self.field.content(self.entries)
        first = self.field.to_sympy(next(entry for entry in scaled.entries if entry))
        return -scaled if first.could_extract_minus_sign() else scaled

    def charpoly(self) -> Poly:
        """det(sI − M), by Faddeev and LeVerrier's recurrence, which divides only by integers."""
        coefficients = [self.field.one]
        step: Matrix = self
        for i in range(1, self.height + 1):
            coefficients.append(-sum(step.diagonal(), self.field.zero) / i)
            if i < self.height:
                step = self @ step.shifted(coefficients[-1])
        return self.field.poly(coefficients[::-1])

    def substituted_in(self, poly: Poly) -> Matrix:
        """p(M), for a monic p that is not constant."""
        result = self.shifted(poly[poly.degree() - 1])
        for coefficient in reversed(poly.coeffs()[:-2]):
            result = (self @ result).shifted(coefficient)
        return result
