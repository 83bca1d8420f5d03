"""Lyapunov's equation, solved with matrices of its own order, and the definiteness of a symmetric matrix."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from flint import arb

from symmodes import progress
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.linear.fields import QQ
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Poly, Scalar
from symmodes.spectral.regions.region import Region, everywhere
from symmodes.spectral.regions.search import ZERO
from symmodes.spectral.regions.space import POSITIVE, Space
from symmodes.spectral.stability.margins import mirrored

_MAX_EXACT_ORDER = 12
_PRECISIONS = (256, 2048)


class Equation:
    """AᵀP + PA = −Q, or AᵀPA − P = −Q in discrete time.

    The equation trades a factor A on the right of P for one on its left. Applied to P·p(A) = 0, where p
    is the characteristic polynomial, that leaves p̃(Aᵀ)·P = a sum of products of A and Q. The roots of p̃
    are the mirror images of the eigenvalues.
    """

    def __init__(self, A: Matrix, discrete: bool) -> None:
        self.A, self.discrete, self.field = A, discrete, A.field

    def left_side(self, P: Matrix) -> Matrix:
        turned = self.A.transposed() @ P
        return turned @ self.A - P if self.discrete else turned + P @ self.A

    @cached_property
    def _characteristic(self) -> Poly:
        return self.A.charpoly()

    @cached_property
    def _mirrored(self) -> Poly:
        return mirrored(self.field, self._characteristic, self.discrete)

    @cached_property
    def clash(self) -> Poly:
        """Its roots are the eigenvalues whose images are eigenvalues. With none, the solution is unique."""
        return self._characteristic.gcd(self._mirrored)

    @cached_property
    def divisor(self) -> Scalar:
        """It is zero exactly where there is a clash."""
        return self._characteristic.resultant(self._mirrored)

    def solution(self, Q: Matrix) -> Matrix:
        """Raises ZeroDivisionError where it is not unique."""
        progress.report("solving Lyapunov's equation")
        A, turned, coefficients = self.A, self.A.transposed(), self._characteristic.coeffs()
        weight = A * 0
        for coefficient in reversed(self._mirrored.coeffs()):
            weight = (turned @ weight).shifted(coefficient)
        total = Q * 0
        if self.discrete:
            partial = Q * 0  # Q + AᵀQA + …, with one more term for each coefficient
            for coefficient in coefficients[1:]:
                partial = Q + turned @ partial @ A
                total = turned @ total + partial * coefficient
        else:
            horner = A * 0
            for coefficient in reversed(coefficients[1:]):
                horner = (A @ horner).shifted(coefficient)
                total = Q @ horner - turned @ total
        return weight.inverse() @ total


class Form:
    """The quadratic form of a real symmetric matrix, and where in the parameters it is definite."""

    def __init__(self, matrix: Matrix, space: Space, known: Region | None = None) -> None:
        """`known` is where a theorem says that it is definite. That is far plainer than its minors are."""
        self.matrix, self.field, self._whole, self._known = matrix, matrix.field, everywhere(space), known

    @cached_property
    def negated(self) -> Form:
        return Form(-self.matrix, self._whole.space)

    def _minors(self) -> Iterator[Scalar]:
        for size in range(1, self.matrix.height + 1):
            yield self.matrix.take_rows(range(size)).take_columns(range(size)).det()

    @cached_property
    def minors(self) -> list[Scalar]:
        """The leading ones."""
        return list(self._minors())

    @cached_property
    def definite(self) -> Region:
        """Where it is positive definite, which is where every leading minor is positive."""
        if self._known is not None:
            return self._whole.of(self._known.cells)
        if self.field is QQ and self.matrix.height > _MAX_EXACT_ORDER:
            is_definite = _by_balls(self.matrix)
            if is_definite is None:
                is_definite = all(QQ(minor) > 0 for minor in self._minors())
            return self._whole if is_definite else self._whole.of([])
        return self._whole.where_positive(map(self.field.to_sympy, self.minors))

    @cached_property
    def minor_sums(self) -> list[Scalar]:
        """The sums of the principal minors of order 1, 2, …. They are the coefficients of det(sI + M)."""
        return list(reversed((-self.matrix).charpoly().coeffs()[:-1]))

    @cached_property
    def semidefinite(self) -> Region:
        """Where it is positive semidefinite. There the leading minors alone do not tell."""
        if self.definite.is_always:
            return self.definite
        region = self._whole
        for total in self.minor_sums:
            region = region.where(self.field.to_sympy(total), POSITIVE | ZERO)
        return region


def _by_balls(matrix: Matrix) -> bool | None:
    """Whether every pivot is positive, in certified arithmetic. None where a ball holds zero.

    The exact minors of a large solution have tens of thousands of digits.
    """
    for precision in _PRECISIONS:
        with working_precision(precision):
            rows = [[arb(entry) for entry in row] for row in matrix.rows]
            while rows and rows[0][0] > 0:
                (pivot, *top), *others = rows
                rows = [[x - first / pivot * above for x, above in zip(rest, top)] for first, *rest in others]
            if not rows or rows[0][0] <= 0:
                return not rows
    return None
