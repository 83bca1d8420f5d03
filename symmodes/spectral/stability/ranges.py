"""For which values of the parameters a system is asymptotically stable, bounded, or BIBO stable."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from symmodes.algebra.cases.facts import Facts
from symmodes.algebra.cases.given import Given
from symmodes.algebra.certified.conjugates import imaginary_part, real_part
from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.algebra.linear.fields import QQ
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.tower.entry_field import field_of
from symmodes.errors import InputError
from symmodes.spectral.regions.decision import Decision
from symmodes.spectral.regions.region import Region, everywhere
from symmodes.spectral.regions.space import Space
from symmodes.spectral.regions.strata import Strata, Stratum, stratified
from symmodes.spectral.spectrum import Spectrum
from symmodes.spectral.stability.families import StabilityWord
from symmodes.spectral.stability.margins import auxiliary, mirrored, sweep_of, where_stable
from symmodes.spectral.stability.sweep import Sweep


def real_form(spectrum: Spectrum, others: Sequence[Matrix], facts: Facts) -> tuple[Spectrum, list[Matrix]]:
    """A complex system as a real one of twice its order, for which every verdict is the same.

    X + jY becomes [X −Y; Y X], which is similar to the system side by side with its conjugate.
    """
    if spectrum.field.is_real:
        return spectrum, list(others)
    if unreal := sorted(x.name for x in spectrum.field.parameters if not x.is_real):
        raise InputError(
            f"A verdict is a condition on real parameters, and {unreal[0]} is complex. "
            "Write it as a + j*b, with real a and b."
        )
    grids = [_doubled(matrix.to_rows()) for matrix in (spectrum.matrix, *others)]
    field = field_of(entries_of(*grids), facts.signs)
    first, *rest = map(field.convert_rows, grids)
    return Spectrum(first), rest


def _doubled(rows: Rows) -> Rows:
    real = [tuple(map(real_part, row)) for row in rows]
    imaginary = [tuple(map(imaginary_part, row)) for row in rows]
    upper = (x + tuple(sp.Mul(-1, entry) for entry in y) for x, y in zip(real, imaginary))
    return (*upper, *(y + x for x, y in zip(real, imaginary)))


@dataclass(frozen=True)
class Edge:
    """In the `region`, no eigenvalue is beyond the boundary, and the roots of `poly` are those on it."""

    region: Region
    poly: Poly
    has_chain: bool = False
    """Whether one of those has a chain longer than 1."""
    has_crossing: bool = False
    """Whether one more simple eigenvalue or pair is on the boundary, which was not worked out."""

    @property
    def is_reached(self) -> bool:
        return not self.region.is_never and (self.poly.degree() > 0 or self.has_crossing)


@dataclass(frozen=True)
class Poles:
    """In the `region`, G(s) has only stable poles. `cancelled` is what it loses of the doubtful factors."""

    region: Region
    cancelled: Poly


class Ranges:
    """It never asks for a split into cases. Everything is worked out when it is first asked for.

    >>> K = sp.Symbol("K", real=True)
    >>> rows = sp.Matrix([[0, 1, 0], [0, 0, 1], [-K, -2, -3]]).tolist()
    >>> ranges = Ranges(Spectrum(field_of([K]).convert_rows(rows)), False, Facts())
    >>> ranges.asymptotic.boolean, ranges.bounded.boolean
    ((K > 0) & (K < 6), (K >= 0) & (K <= 6))
    """

    def __init__(
        self, spectrum: Spectrum, discrete: bool, facts: Facts, origin: Ranges | None = None
    ) -> None:
        self.spectrum, self.discrete = spectrum, discrete
        self.space: Space = origin.space if origin else Space(facts)
        self.origin = origin
        """Those of the continuous system from which this one was sampled. Its free motions are as stable."""
        self.real, _ = real_form(spectrum, [], facts)
        """The spectrum that is tested: A's own, or that of its real form."""

    def where_stable(self, factor: Poly) -> Region:
        """For a factor of the `real` spectrum."""
        return where_stable(everywhere(self.space), self.real.field, factor, self.discrete)

    @cached_property
    def asymptotic(self) -> Decision:
        if self.origin:
            return self.origin.asymptotic
        region = everywhere(self.space)
        for factor, _ in sorted(self.real.factors, key=lambda item: item[0].degree()):
            region = where_stable(region, self.real.field, factor, self.discrete)
        return Decision(region)

    @cached_property
    def edges(self) -> Strata[Edge]:
        """The strata in which some eigenvalue may be on the boundary, and none beyond it."""
        if self.origin:
            return self.origin.edges
        if self.asymptotic.is_always:
            return Strata([], [])
        strata = stratified(self.space, self.real, [], self._edge)
        kept = [(stratum, edge) for stratum, edge in strata.results if edge.is_reached]
        return Strata(kept, strata.gaps)

    @cached_property
    def marginal(self) -> Decision:
        """Where every free motion is bounded, and not every one converges."""
        cells = (cell for _, edge in self.edges.results if not edge.has_chain for cell in edge.region.cells)
        return Decision(everywhere(self.space).of(cells), self.edges.gaps)

    @cached_property
    def bounded(self) -> Decision:
        return Decision(self.asymptotic.region | self.marginal.region, self.edges.gaps)

    @property
    def word(self) -> StabilityWord | None:
        """None where it depends on the parameters."""
        if self.asymptotic.is_always:
            return "asymptotically stable"
        if not self.asymptotic.is_never or self.edges.gaps:
            return None
        if self.marginal.is_always:
            return "marginally stable"
        return "unstable" if self.marginal.is_never else None

    def _edge(self, stratum: Stratum) -> Edge:
        """A root on the boundary is its own mirror image, so it is shared with the mirrored polynomial."""
        field, region, matrix = stratum.field, stratum.region, stratum.spectrum.matrix
        symmetric, has_crossing = field.poly([1]), False
        for factor, exponent in sorted(stratum.spectrum.factors, key=lambda item: item[0].degree()):
            sweep = sweep_of(field, factor, self.discrete)
            if sweep and not stratum.is_zero(sweep.crossing):
                region = sweep.within(region)
            elif sweep and exponent == 1 and not has_crossing and _crosses_alone(stratum, sweep, factor):
                region, has_crossing = sweep.within(region, with_ends=True), True
            else:
                shared = stratum.gcd(factor, [mirrored(field, factor, self.discrete)])
                region = where_stable(region, field, factor // shared, self.discrete)
                symmetric *= shared**exponent
            if region.is_never:
                return Edge(region, symmetric)
        if symmetric.degree() == 0:
            return Edge(region, symmetric, has_crossing=has_crossing)
        simple = symmetric // stratum.gcd(symmetric, [symmetric.derivative()])
        region = where_stable(region, field, auxiliary(simple, self.discrete), self.discrete)
        if region.is_never or simple.degree() == symmetric.degree():
            return Edge(region, simple, has_crossing=has_crossing)
        eigenvectors = matrix.height - stratum.rank(matrix.substituted_in(simple))
        return Edge(region, simple, eigenvectors < symmetric.degree(), has_crossing)

    def poles(self, B: Matrix, C: Matrix) -> Strata[Poles]:
        """Where the system is asymptotically stable, they may overlook what cancels."""
        spectrum, others = real_form(self.spectrum, [B, C], self.space.facts)
        return stratified(self.space, spectrum, others, self._poles, settled=self.asymptotic.region)

    def _poles(self, stratum: Stratum) -> Poles:
        field, region, spectrum = stratum.field, stratum.region, stratum.spectrum
        cancelled, numerators = field.poly([1]), numerators_of(spectrum, *stratum.matrices[1:])
        for factor, exponent in spectrum.factors:
            if where_stable(stratum.region, field, factor, self.discrete).covers(stratum.cell):
                continue
            for _ in range(exponent):
                shared = stratum.gcd(factor, numerators)
                region = where_stable(region, field, factor // shared, self.discrete)
                if shared.degree() == 0:
                    break
                cancelled, numerators = cancelled * shared, [poly // shared for poly in numerators]
        return Poles(region, cancelled)


def ranges_of(given: Given, spectrum: Spectrum) -> Ranges:
    """Those of a problem's A. Sampled in letters, it is judged by its origin, which has no exponentials."""
    facts = given.setting.facts
    if not (given.continuous and spectrum.field.parameters):
        return Ranges(spectrum, given.discrete, facts)
    rows = given.continuous["A"]
    origin = Spectrum(field_of(entries_of(rows), facts.signs).convert_rows(rows))
    return Ranges(spectrum, given.discrete, facts, Ranges(origin, False, facts))


def _crosses_alone(stratum: Stratum, sweep: Sweep, factor: Poly) -> bool:
    """Whether the roots that a factor may have on the boundary are simple eigenvalues."""
    others = (other for other, _ in stratum.spectrum.factors if other != factor)
    return sweep.crosses_simply(stratum.cell) and all(stratum.gcd(x, [factor]).degree() == 0 for x in others)


def _product_with(matrix: Matrix) -> Callable[[Matrix], Matrix]:
    """Multiplies by it on the left. A large matrix in letters is mostly zeros, which this finds only once."""
    field = matrix.field
    if field is QQ:
        return matrix.__matmul__
    rows = [[(j, entry) for j, entry in enumerate(row) if entry] for row in matrix.rows]

    def product(other: Matrix) -> Matrix:
        columns = list(zip(*other.rows))
        return field.matrix(
            [[sum((x * column[j] for j, x in row), field.zero) for column in columns] for row in rows]
        )

    return product


def horner_terms(A: Matrix, characteristic: Poly, B: Matrix) -> list[Matrix]:
    """The coefficients of adj(sI − A) B, from the highest power down."""
    terms, advanced = [B], _product_with(A)
    for coefficient in reversed(characteristic.coeffs()[1:-1]):
        terms.append(advanced(terms[-1]) + B * coefficient)
    return terms


def numerators_of(spectrum: Spectrum, B: Matrix, C: Matrix) -> list[Poly]:
    """The entries of C adj(sI − A) B, row by row."""
    terms = map(_product_with(C), reversed(horner_terms(spectrum.matrix, spectrum.characteristic, B)))
    return [spectrum.field.poly(entry) for entry in zip(*(term.entries for term in terms))]
