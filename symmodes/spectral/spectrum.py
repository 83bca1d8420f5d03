"""The eigenvalues of a matrix, a factor of its characteristic polynomial at a time, and its resolvent."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import combinations
from operator import mul

import sympy as sp

from symmodes import progress
from symmodes.algebra.linear.fields import QQ, Extension
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Factored, Poly, expanded, merged
from symmodes.algebra.modal.modal_sums import ModalSum, Ratio
from symmodes.algebra.modal.resultants import discriminant_of, resultant_of
from symmodes.algebra.tower.one_parameter import charpoly_of
from symmodes.spectral.blocks import coupled_groups

_shared: ContextVar[list[Spectrum] | None] = ContextVar("shared_spectra", default=None)


@dataclass(frozen=True, eq=False)
class Eigenspace:
    """The generalised eigenspace of each root of an irreducible factor p. They all have one shape."""

    matrix: Matrix
    factor: Poly
    algebraic: int

    @property
    def degree(self) -> int:
        return int(self.factor.degree())

    @cached_property
    def extension(self) -> Extension:
        return Extension(self.matrix.field, self.factor)

    @cached_property
    def _ladder(self) -> list[tuple[Matrix, int]]:
        first = power = self.matrix.substituted_in(self.factor)
        ladder: list[tuple[Matrix, int]] = []
        while True:
            ladder.append((power, (power.height - power.rank()) // self.degree))
            if ladder[-1][1] >= self.algebraic:
                return ladder
            power = first @ power

    @property
    def powers(self) -> list[Matrix]:
        """p(A), p(A)², … up to the index."""
        return [power for power, _ in self._ladder]

    @cached_property
    def alpha(self) -> tuple[int, ...]:
        """The nullities of the powers of λI − A."""
        return (1,) if self.algebraic == 1 else tuple(nullity for _, nullity in self._ladder)

    @cached_property
    def beta(self) -> tuple[int, ...]:
        """The numbers of independent vectors of each order."""
        return tuple(b - a for a, b in zip((0, *self.alpha), self.alpha))

    @property
    def gamma(self) -> tuple[int, ...]:
        """The numbers of chains of each length."""
        return tuple(a - b for a, b in zip(self.beta, (*self.beta[1:], 0)))

    @property
    def geometric(self) -> int:
        return self.alpha[0]

    @property
    def index(self) -> int:
        return len(self.alpha)


class Spectrum:
    """Everything here is worked out when it is first asked for."""

    def __init__(self, matrix: Matrix) -> None:
        self.matrix, self.field, self.order = matrix, matrix.field, matrix.height
        self.paired: list[Eigenspace] = []
        """The cubics in parameters that `require_known_pairs` has found to have a complex pair."""

    @cached_property
    def _block_polynomials(self) -> list[Poly]:
        """The characteristic polynomials of the diagonal blocks, once the matrix is block triangular."""
        progress.report("finding the characteristic polynomial")
        if self.field is QQ:  # FLINT takes the whole matrix sooner than we would find its blocks
            return [self.matrix.charpoly()]
        return [charpoly_of(self.matrix.take_rows(x).take_columns(x)) for x in coupled_groups(self.matrix)]

    @cached_property
    def characteristic(self) -> Poly:
        return reduce(mul, self._block_polynomials)

    @cached_property
    def spaces(self) -> list[Eigenspace]:
        """In the order of the diagonal for a triangular matrix, and otherwise from the right."""
        polynomials, factors = self._block_polynomials, list[tuple[Poly, int]]()
        progress.report("factoring the characteristic polynomial")
        for poly in polynomials:
            factors += [(poly, 1)] if poly.degree() == 1 else self.field.factor(poly)
        factors = merged(factors)
        if len(factors) > 1 and self.matrix.is_triangular():
            diagonal = self.matrix.diagonal()
            factors.sort(key=lambda item: diagonal.index(-item[0][0]))
        elif len(factors) > 1:
            factors.sort(key=lambda item: self._place(item[0]))
        return [Eigenspace(self.matrix, factor, exponent) for factor, exponent in factors]

    def _place(self, factor: Poly) -> tuple[object, ...]:
        degree = factor.degree()
        centre = factor[degree - 1] / degree
        if self.field is QQ:
            return degree > 2, centre, degree, factor.coeffs()
        shown = self.field.to_sympy(centre)
        if shown.is_number:
            value = complex(shown)
            return degree > 2, 0, value.real, value.imag, degree
        return degree > 2, 1, degree, sp.default_sort_key(shown)

    @property
    def factors(self) -> Factored:
        """Those of the characteristic polynomial."""
        return [(space.factor, space.algebraic) for space in self.spaces]

    @cached_property
    def minimal(self) -> Factored:
        spaces = self.spaces
        progress.report("finding the lengths of the chains")
        return [(space.factor, space.index) for space in spaces]

    def resolvent(self, right: Matrix | None = None, factors: Factored | None = None) -> Ratio:
        """(sI − A)⁻¹·right by Horner's rule, over the minimal polynomial or these factors of a multiple."""
        factors = self.minimal if factors is None else factors
        progress.report("forming the resolvent")
        terms = [self.field.identity(self.order) if right is None else right]
        for coefficient in reversed(expanded(self.field, factors).coeffs()[1:-1]):
            product = self.matrix @ terms[-1]
            terms.append(product.shifted(coefficient) if right is None else product + right * coefficient)
        return Ratio(tuple(reversed(terms)), factors)

    def transition(self, variable: sp.Symbol) -> ModalSum:
        """e^{At} or Aᵏ."""
        resolvent = self.resolvent()
        progress.report("taking residues")
        return resolvent.modes(variable)

    def separation_divisors(self) -> list[sp.Expr]:
        """What must not be zero for the eigenvalues to be distinct. Long ones stay resultants."""
        factors = [space.factor for space in self.spaces]
        apart = [resultant_of(self.field, a, b) for a, b in combinations(factors, 2)]
        return apart + [discriminant_of(self.field, factor) for factor in factors if factor.degree() > 1]

    def structure_divisors(self) -> list[sp.Expr]:
        """What must not be zero for the eigenvalues to be distinct, and for their tables to be right."""
        powers = (power for space in self.spaces if space.algebraic > 1 for power in space.powers)
        return self.separation_divisors() + [self.field.to_sympy(power.echelon.minor) for power in powers]


@contextmanager
def sharing_spectra() -> Iterator[None]:
    """Within this, `spectrum_of` works out each matrix once. It also serves as a decorator."""
    outer = _shared.get()
    token = _shared.set([] if outer is None else outer)
    try:
        yield
    finally:
        _shared.reset(token)


def spectrum_of(matrix: Matrix) -> Spectrum:
    """The Spectrum of a matrix. Jobs share one only if they share a field, as all rational ones do."""
    known = _shared.get()
    if known is None:
        return Spectrum(matrix)
    for spectrum in known:
        if spectrum.field is matrix.field and spectrum.matrix == matrix:
            return spectrum
    known.append(Spectrum(matrix))
    return known[-1]
