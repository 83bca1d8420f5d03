"""Runs an exact algorithm for all parameter values at once.

The algorithm asks its Stratum whether a quantity is zero. Where that depends on the parameters, the cell
is split and the algorithm runs again in each half. An equation that is linear in a parameter is put into
the matrices. Any other stays a known zero, so that no equation has to be solved.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import sympy as sp

from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.linear.fields import QQ, Field
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Poly, Scalar, monic
from symmodes.algebra.tower.entry_field import field_of
from symmodes.algebra.tower.one_parameter import MAX_DIRECT_ORDER, quick_resultant
from symmodes.errors import LimitError
from symmodes.spectral.regions.quantities import factors_of, size_of
from symmodes.spectral.regions.region import Region
from symmodes.spectral.regions.search import NONZERO, ZERO
from symmodes.spectral.regions.space import Cell, Point, Space, narrowed
from symmodes.spectral.spectrum import Spectrum

MAX_RUNS, MAX_EFFORT = 300, 20_000
_MAX_RESULTANTS = 4

ResultT = TypeVar("ResultT")


class _Split(Exception):
    def __init__(self, quantity: sp.Expr) -> None:
        self.quantity = quantity


@dataclass(frozen=True)
class Stratum:
    """A cell, and the matrices with the `values` that hold in it. `spectrum` is that of the first."""

    space: Space
    cell: Cell
    values: Point
    matrices: tuple[Matrix, ...]
    spectrum: Spectrum
    settled: Region | None = None
    """Where the caller knows the answer already. A quantity that vanishes only there counts as not zero."""

    @property
    def field(self) -> Field:
        return self.spectrum.field

    @property
    def region(self) -> Region:
        return Region(self.space, (self.cell,))

    def _open_factors(self, value: Scalar) -> list[sp.Expr] | None:
        """The factors of a value that may vanish here, or None if it does vanish."""
        if not value or not self.field.parameters:
            return [] if value else None
        found = []
        for factor, exponent in factors_of(self.field.to_sympy(value))[1]:
            if exponent < 0 and not self._rationalises():
                continue
            zeros = narrowed(self.cell, factor, ZERO)
            if self.space.is_empty(zeros) or (self.settled and self.settled.covers(zeros)):
                continue
            if not self.space.is_empty(narrowed(self.cell, factor, NONZERO)):
                found.append(factor)
            elif exponent < 0:
                raise LimitError("a radical there cannot be cleared from a denominator")
            else:
                return None
        return sorted(found, key=size_of)

    def _rationalises(self) -> bool:
        """Whether the field clears roots from denominators, which may then vanish where a value exists."""
        return bool(getattr(self.field, "algebraic", ()))

    def is_zero(self, value: Scalar) -> bool:
        return self.pivot([value]) is None

    def pivot(self, values: Sequence[Scalar]) -> int | None:
        """The place of a value that is nowhere zero here, or None if all of them vanish throughout."""
        undecided = []
        for place in sorted((i for i, x in enumerate(values) if x), key=lambda i: self.field.size(values[i])):
            factors = self._open_factors(values[place])
            if factors == []:
                return place
            if factors:
                undecided.append(factors)
        if not undecided:
            return None
        shared = [factor for factor in undecided[0] if all(factor in others for others in undecided)]
        raise _Split((shared or undecided[0])[0])

    def rank(self, matrix: Matrix) -> int:
        if not self.field.parameters:
            return matrix.rank()
        rank = 0
        while (place := self.pivot(matrix.entries)) is not None:
            row, column = divmod(place, matrix.width)
            matrix -= matrix.take_columns([column]) @ matrix.take_rows([row]) / matrix.rows[row][column]
            rank += 1
        return rank

    def gcd(self, poly: Poly, others: Iterable[Poly]) -> Poly:
        """The monic greatest common divisor of a monic polynomial and some others."""
        others = list(others)
        if self.field.parameters and len(others) > 1 and 0 < poly.degree() <= MAX_DIRECT_ORDER:
            # One that shares no root with it settles the matter, wherever the others share some.
            resultants = [poly.resultant(other % poly) for other in others[:_MAX_RESULTANTS]]
            if self.pivot(resultants) is not None:
                return self.field.poly([1])
        for other in others:
            if poly.degree() == 0:
                break
            poly = self._pair_gcd(poly, other % poly)
        return poly

    def _pair_gcd(self, poly: Poly, other: Poly) -> Poly:
        resultant = quick_resultant(self.field, poly, other)
        if resultant and not self.is_zero(resultant):
            return self.field.poly([1])
        if resultant:
            raise LimitError("a factor of high degree may cancel there")
        always = poly.gcd(other)
        if not self.field.parameters or not other:
            return always
        poly, other = poly // always, other // always
        # The resultant vanishes only at a common root. Euclid's leading terms vanish elsewhere too.
        if not self.is_zero(poly.resultant(other)):
            return always
        while other := self._trimmed(other):
            poly, other = monic(other), poly % monic(other)
        return always * poly

    def _trimmed(self, poly: Poly) -> Poly:
        coefficients = poly.coeffs()
        while coefficients and self.is_zero(coefficients[-1]):
            coefficients.pop()
        return self.field.poly(coefficients)


@dataclass(frozen=True)
class Strata(Generic[ResultT]):
    """A result for each stratum, the most general first, and the cells in which none was found."""

    results: list[tuple[Stratum, ResultT]]
    gaps: list[Cell]


def stratified(
    space: Space,
    spectrum: Spectrum,
    others: Sequence[Matrix],
    algorithm: Callable[[Stratum], ResultT],
    settled: Region | None = None,
) -> Strata[ResultT]:
    """The algorithm's results on the matrix of the spectrum and the others, over one real field."""
    general = Stratum(space, {}, {}, (spectrum.matrix, *others), spectrum, settled)
    strata, waiting, runs = Strata[ResultT]([], []), deque([general]), 0
    limit = space.effort + MAX_EFFORT
    while waiting:
        stratum, runs = waiting.popleft(), runs + 1
        if runs > MAX_RUNS or (stratum.cell and space.effort > limit):
            strata.gaps.append(stratum.cell)
            continue
        try:
            stratum = _with_values(general, stratum)
            strata.results.append((stratum, algorithm(stratum)))
        except _Split as split:
            waiting.appendleft(replace(stratum, cell=narrowed(stratum.cell, split.quantity, NONZERO)))
            waiting.append(replace(stratum, cell=narrowed(stratum.cell, split.quantity, ZERO)))
        except (LimitError, ZeroDivisionError):
            if not stratum.cell:
                raise
            strata.gaps.append(stratum.cell)
    return strata


def _with_values(general: Stratum, stratum: Stratum) -> Stratum:
    """With all the values that its equations give, if they are more than it has."""
    space = stratum.space
    values = space.solved(stratum.cell)
    if len(values) <= len(stratum.values):
        return stratum
    matrices = matrices_at(general.matrices, values, space)
    return replace(stratum, values=values, matrices=matrices, spectrum=Spectrum(matrices[0]))


def matrices_at(matrices: Sequence[Matrix], values: Point, space: Space) -> tuple[Matrix, ...]:
    """Over the smallest field that holds them. Raises ZeroDivisionError where an entry has no value."""
    grids = [tuple(tuple(x.xreplace(values) for x in row) for row in m.to_rows()) for m in matrices]
    field = field_of(entries_of(*grids), space.facts.signs)
    converted = [field.convert_rows(rows) for rows in grids]
    if field is not QQ and all(field.to_sympy(x).is_Rational for m in converted for x in m.entries):
        return tuple(QQ.convert_rows(matrix.to_rows()) for matrix in converted)
    return tuple(converted)
