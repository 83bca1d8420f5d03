"""The transmission zeros: the frequencies at which a transfer matrix loses rank."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product

from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Factored, Poly, Scalar, monic
from symmodes.jobs.solution import require
from symmodes.jobs.system_solution import SystemSolution
from symmodes.jobs.transform.change import behaves_alike
from symmodes.spectral.krylov import Krylov, observable_part


@dataclass(frozen=True)
class Minor:
    """The determinant of these rows and columns of G, as `numerator` over the pole polynomial."""

    rows: tuple[int, ...]
    columns: tuple[int, ...]
    numerator: Poly


@dataclass(frozen=True)
class _Pencil:
    """The system matrix [sI − A  −B; C  D]. `pivots` must not be zero for its ranks to be right."""

    A: Matrix
    B: Matrix
    C: Matrix
    D: Matrix
    pivots: tuple[Scalar, ...] = ()

    def transposed(self) -> _Pencil:
        A, B, C, D = (matrix.transposed() for matrix in (self.A, self.C, self.B, self.D))
        return _Pencil(A, B, C, D, self.pivots)

    def with_independent_outputs(self) -> _Pencil:
        """A pencil with the same zeros, whose D has independent rows (Emami-Naeini and Van Dooren).

        An output that the input does not reach at once can be zero only on a subspace of the states.
        Keep that subspace, and make the rate of leaving it an output.
        """
        A, B, C, D, pivots = self.A, self.B, self.C, self.D, list(self.pivots)
        while True:
            direct = D.transposed()
            bound = direct.kernel().transposed() @ C
            C, D = C.take_rows(direct.echelon.pivots), D.take_rows(direct.echelon.pivots)
            pivots += [direct.echelon.minor, bound.echelon.minor]
            if not bound:
                return _Pencil(A, B, C, D, tuple(pivots))
            inside, fixed = bound.kernel(), bound.echelon.pivots
            across = bound.echelon.reduced.take_rows(range(len(fixed)))
            free = [i for i in range(A.height) if i not in fixed]
            moved = A @ inside
            C, D = (across @ moved).above(C @ inside), (across @ B).above(D)
            A, B = moved.take_rows(free), B.take_rows(free)


class TransmissionZeros:
    """Those of the Smith–McMillan form of G, which are the invariant zeros of a minimal realisation."""

    def __init__(self, system: SystemSolution) -> None:
        self.system, self.field = system, system.field

    @cached_property
    def _minimal(self) -> _Pencil:
        system = self.system
        A, B, C, seen = observable_part(system.A, system.B, system.C)
        dual, outputs, inputs, reached = observable_part(A.transposed(), C.transposed(), B.transposed())
        return _Pencil(dual, outputs, inputs, system.D.transposed(), (seen, reached)).transposed()

    @cached_property
    def _square(self) -> _Pencil:
        """With an invertible D."""
        return self._minimal.with_independent_outputs().transposed().with_independent_outputs()

    @property
    def rank(self) -> int:
        """That of G at almost every frequency."""
        return self._square.D.height

    @property
    def is_invertible(self) -> bool:
        return self.rank == self.system.D.height == self.system.D.width

    @cached_property
    def pole_polynomial(self) -> Poly:
        """The characteristic polynomial of a minimal realisation."""
        A = self._minimal.A
        return self.system.spectrum.characteristic if A.height == self.system.A.height else A.charpoly()

    @cached_property
    def polynomial(self) -> Poly:
        """Monic, with the zeros as its roots."""
        square = self._square
        if not square.A.height:
            return self.field.poly([1])
        return (square.A - square.B @ square.D.inverse() @ square.C).charpoly()

    @cached_property
    def factors(self) -> Factored:
        factors = self.field.factor(self.polynomial) if self.polynomial.degree() > 0 else []
        return sorted(factors, key=lambda item: item[0].degree())

    def divisors(self) -> list[Scalar]:
        if not self.is_invertible:
            return list(self._square.pivots)
        numerator = next(self.minors()).numerator
        return [*self._minimal.pivots, numerator[numerator.degree()]]

    def minors(self) -> Iterator[Minor]:
        """The largest minors of G that are not zero."""
        ratio, D = self.system.transfer_ratio, self.system.D
        below = ratio.denominator**self.rank
        choices = (combinations(range(size), self.rank) for size in (D.height, D.width))
        for rows, columns in product(*choices) if self.rank else ():
            if top := _determinant([[ratio.entry(i, j) for j in columns] for i in rows]):
                numerator, rest = divmod(top * self.pole_polynomial, below)
                require(not rest, "that the pole polynomial is a denominator of every minor")
                yield Minor(rows, columns, numerator)

    @cached_property
    def deciding_minors(self) -> list[Minor]:
        """The first minors, as far as needed for their numerators to have only the zeros in common."""
        kept, common = [], self.field.poly([])
        for minor in self.minors():
            narrower = monic(common.gcd(minor.numerator) if common else minor.numerator)
            if narrower != common:
                kept.append(minor)
            common = narrower
            if common.degree() <= self.polynomial.degree():
                break
        return kept

    def verify(self) -> None:
        """By the minors of G, which the reduction of the pencil does not use."""
        minimal, order = self._minimal, self._minimal.A.height
        if order < self.system.A.height:
            require(behaves_alike(self.system, minimal.A, minimal.B, minimal.C), "the transfer matrix")
        if order:
            ranks = (
                Krylov(minimal.C, minimal.A).rank,
                Krylov(minimal.B.transposed(), minimal.A.transposed()).rank,
            )
            require(ranks == (order, order), "minimality")
        common = self.field.poly([] if self.rank else [1])
        for minor in self.deciding_minors:
            common = common.gcd(minor.numerator) if common else minor.numerator
        require(monic(common) == self.polynomial, "that the zeros are common to the largest minors")


def _determinant(rows: list[list[Poly]]) -> Poly:
    """Up to the divisions, which are exact, this is Gaussian elimination (Bareiss)."""
    last_pivot, sign = rows[0][0] ** 0, 1
    while len(rows) > 1:
        place = next((i for i, row in enumerate(rows) if row[0]), None)
        if place is None:
            return rows[0][0]
        top, others = rows[place], rows[:place] + rows[place + 1 :]
        rows = [[(top[0] * x - row[0] * y) // last_pivot for x, y in zip(row[1:], top[1:])] for row in others]
        last_pivot, sign = top[0], sign * (-1) ** place
    return rows[0][0] * sign
