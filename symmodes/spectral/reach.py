"""What an input can reach, and the eigenvalues that it leaves fixed. Observability is that of (Aᵀ, Cᵀ)."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import combinations_with_replacement
from math import comb

from symmodes import progress
from symmodes.algebra.cases.facts import Facts
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Poly, Scalar
from symmodes.algebra.tower.one_parameter import MAX_DIRECT_ORDER, charpoly_of, determinant_of
from symmodes.errors import LimitError
from symmodes.spectral.krylov import Krylov
from symmodes.spectral.regions.decision import Decision
from symmodes.spectral.regions.region import Region, everywhere
from symmodes.spectral.regions.search import NONZERO, ZERO
from symmodes.spectral.regions.space import Space
from symmodes.spectral.regions.strata import Strata, Stratum, stratified
from symmodes.spectral.spectrum import Spectrum
from symmodes.spectral.stability.margins import where_stable
from symmodes.spectral.stability.ranges import horner_terms, real_form

_MAX_MINORS = 40
_MAX_UNSOLVED_ORDER = 8


class Reach:
    """The reachable subspace of (A, B), at general values of the parameters."""

    def __init__(self, A: Matrix, B: Matrix) -> None:
        self.A, self.B, self.field, self.order = A, B, A.field, A.height

    @cached_property
    def krylov(self) -> Krylov:
        progress.report("finding the rank")
        return Krylov(self.B.transposed(), self.A.transposed())

    @cached_property
    def rank(self) -> int:
        if self.field.parameters and self.B.width == 1 and self.determinant:
            return self.order
        if self.field.parameters and self.order > MAX_DIRECT_ORDER and self.B.width > 1:
            is_full = any(Reach(self.A, column).determinant for column in self.B.columns())
            return self.order if is_full else int(self.krylov.rank)
        return int(self.krylov.rank)

    @cached_property
    def determinant(self) -> Scalar:
        """For one input."""
        if not self.field.parameters or self.order <= MAX_DIRECT_ORDER:
            return self.matrix.det()
        # Adding earlier columns keeps the determinant, and these sums are of far lower degree.
        first, *others = horner_terms(self.A, charpoly_of(self.A), self.B)
        return determinant_of(first.beside(*others))

    @cached_property
    def matrix(self) -> Matrix:
        """[B  AB  …  Aⁿ⁻¹B]."""
        blocks = [self.B]
        while len(blocks) < self.order:
            blocks.append(self.A @ blocks[-1])
        return blocks[0].beside(*blocks[1:])

    @cached_property
    def pivots(self) -> list[int]:
        """The states that serve as coordinates of the subspace."""
        return [next(j for j, x in enumerate(row) if x) for row in self.krylov.reduced.rows]

    @cached_property
    def normals(self) -> Matrix:
        """Rows W with WB = 0 and WA = FW. The input has no effect on Wx."""
        if not self.rank:
            return self.field.identity(self.order)
        return self.krylov.reduced.kernel().transposed()

    @cached_property
    def unreached(self) -> Matrix:
        """F. The columns of W that are not pivots make an identity."""
        free = [j for j in range(self.order) if j not in self.pivots]
        return (self.normals @ self.A).take_columns(free)

    @cached_property
    def fixed(self) -> Poly:
        """Its roots are the eigenvalues that no feedback moves, each as often as it is fixed."""
        return self.field.poly([1]) if self.rank == self.order else self.unreached.charpoly()

    def is_certain(self) -> bool:
        """W bounds the rank from above, and the matrix itself from below."""
        if self.rank < self.order:
            W = self.normals
            is_invariant = not W @ self.B and self.unreached @ W == W @ self.A
            if not (is_invariant and W.rank() == W.height == self.order - self.rank):
                return False
        enough = len(self.krylov.blocks) * self.B.width
        is_reached = self.matrix.take_columns(range(enough)).rank() == self.rank
        return is_reached and self.fixed.degree() == self.order - self.rank

    @property
    def has_few_minors(self) -> bool:
        return comb(self.order + self.B.width - 1, self.order) <= _MAX_MINORS

    def minors(self) -> Iterator[tuple[list[int], Scalar]]:
        """Those of order n that take b, Ab, A²b, … of each input without a gap, with their columns.

        If they all vanish, so do the others: once Aⁱb depends on the columns before it, so does Aⁱ⁺¹b.
        """
        width = self.B.width
        choices = (
            sorted(power * width + i for i in set(inputs) for power in range(inputs.count(i)))
            for inputs in combinations_with_replacement(range(width), self.order)
        )
        for columns in sorted(choices, key=lambda columns: columns[::-1]):
            yield columns, self.matrix.take_columns(columns).det()


def _is_full_by_minors(stratum: Stratum, reach: Reach) -> bool:
    """Whether a minor shows full rank. Asking that first keeps the controllable region in few pieces."""
    if reach.order > MAX_DIRECT_ORDER:
        inputs = (Reach(reach.A, column) for column in reach.B.columns())
        return stratum.pivot([alone.determinant for alone in inputs]) is not None
    return reach.has_few_minors and stratum.pivot([minor for _, minor in reach.minors()]) is not None


def _fixed_in(stratum: Stratum) -> Poly:
    """The `fixed` polynomial that is right at every point of a stratum."""
    A, B = stratum.matrices
    reach, field = Reach(A, B), stratum.field
    if not field.parameters:
        return reach.fixed
    if B.width == 1:
        if not stratum.is_zero(reach.determinant):
            return field.poly([1])
        if reach.determinant and reach.order > _MAX_UNSOLVED_ORDER:
            raise LimitError("the rank drops there, at values that have no short form")
    elif _is_full_by_minors(stratum, reach):
        return field.poly([1])
    # Each round takes one direction that B reaches out of the state. What A makes of it is then an input.
    while A.height and (place := stratum.pivot(B.entries)) is not None:
        row, column = divmod(place, B.width)
        direction = B.take_columns([column]) / B.rows[row][column]
        others = [i for i in range(A.height) if i != row]
        B = B.take_columns(j for j in range(B.width) if j != column).beside(A @ direction)
        B = (B - direction @ B.take_rows([row])).take_rows(others)
        A = (A - direction @ A.take_rows([row])).take_rows(others).take_columns(others)
    return A.charpoly() if A.height else field.poly([1])


class ReachRanges:
    """For which values of the parameters (A, B) is controllable, stabilisable or null controllable."""

    def __init__(self, spectrum: Spectrum, reach: Reach, discrete: bool, facts: Facts) -> None:
        self.reach, self.discrete, self.space = reach, discrete, Space(facts)
        self._spectrum, self._others = real_form(spectrum, [reach.B], facts)

    @cached_property
    def strata(self) -> Strata[Poly]:
        """The fixed polynomial of each. For a complex system, it is times its conjugate."""
        reach = self.reach
        is_plain = reach.field.is_real and not reach.field.parameters
        algorithm = (lambda _: reach.fixed) if is_plain else _fixed_in
        return stratified(self.space, self._spectrum, self._others, algorithm)

    def _decision(self, regions: Iterator[Region]) -> Decision:
        cells = (cell for region in regions for cell in region.cells)
        return Decision(everywhere(self.space).of(cells), self.strata.gaps)

    @cached_property
    def controllable(self) -> Decision:
        reach = self.reach
        if reach.field.parameters and reach.field.is_real and reach.B.width == 1:
            return Decision(everywhere(self.space).where(reach.field.to_sympy(reach.determinant), NONZERO))
        return self._decision(x.region for x, fixed in self.strata.results if fixed.degree() == 0)

    @cached_property
    def stabilizable(self) -> Decision:
        if self.controllable.is_always:
            return self.controllable
        results = self.strata.results
        return self._decision(where_stable(x.region, x.field, fixed, self.discrete) for x, fixed in results)

    @cached_property
    def null_controllable(self) -> Decision:
        """In discrete time, a part that is not reached may still die out by itself in a few steps."""
        if not self.discrete or self.controllable.is_always:
            return self.controllable
        return self._decision(_where_nilpotent(*result) for result in self.strata.results)


def _where_nilpotent(stratum: Stratum, fixed: Poly) -> Region:
    region = stratum.region
    for coefficient in fixed.coeffs()[:-1]:
        region = region.where(stratum.field.to_sympy(coefficient), ZERO)
    return region
