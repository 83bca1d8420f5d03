"""The PBH rank tests: whether the input can excite a mode, and whether the output can see it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from itertools import combinations
from math import comb

import sympy as sp

from symmodes.algebra.cases.facts import Facts
from symmodes.algebra.linear.fields import Field
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Scalar
from symmodes.spectral.spectrum import Eigenspace

_MAX_MINORS = 60


class RankTest:
    """The rank of λI − A above C or, for the `dual` test, beside B, at every root λ of a factor p.

    No root is needed: the roots share equally the kernel of p(A) above C, CA, …, up to the degree of p.
    """

    def __init__(self, space: Eigenspace, matrix: Matrix, dual: bool = False) -> None:
        self.space, self.matrix, self.dual = space, matrix, dual

    def _turned(self, matrix: Matrix) -> Matrix:
        return matrix.transposed() if self.dual else matrix

    @cached_property
    def _views(self) -> Matrix:
        state, rows = self._turned(self.space.matrix), [self._turned(self.matrix)]
        while len(rows) < self.space.degree:
            rows.append(rows[-1] @ state)
        return rows[0].above(*rows[1:])

    @cached_property
    def _stack(self) -> Matrix:
        return self._views.above(self._turned(self.space.powers[0]))

    @cached_property
    def rank(self) -> int:
        order = self.space.matrix.height
        return order - (order - self._stack.rank()) // self.space.degree

    @property
    def passes(self) -> bool:
        return self.rank == self.space.matrix.height

    def passes_by_eigenvectors(self) -> bool:
        """The same answer by another road: no combination of eigenvectors is hidden."""
        eigenvectors = self._turned(self.space.powers[0]).kernel()
        return (self._views @ eigenvectors).rank() == eigenvectors.width

    def divisors(self, facts: Facts) -> list[sp.Expr]:
        """What must not be zero for a test that passes to pass."""
        if not self.passes:
            return []
        stack, field = self._stack, self.matrix.field
        minors, rows = [stack.echelon.minor], [i for i, row in enumerate(stack.rows) if any(row)]
        if (
            facts.vanishing_factors(map(field.to_sympy, minors))
            and comb(len(rows), stack.width) <= _MAX_MINORS
        ):
            minors = [stack.take_rows(chosen).det() for chosen in combinations(rows, stack.width)]
        return keeping_one_nonzero(field, minors, facts)


def keeping_one_nonzero(field: Field, values: Iterable[Scalar], facts: Facts) -> list[sp.Expr]:
    """The factors of the value that vanishes in the fewest ways. While none is zero, nor is that value."""
    options = (facts.vanishing_factors([field.to_sympy(value)]) for value in values if value)
    return min(options, key=lambda factors: (len(factors), sum(map(sp.count_ops, factors))), default=[])
