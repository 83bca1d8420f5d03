"""The stable range of a polynomial of high degree in one parameter, with no table in letters.

A root can reach the imaginary axis only where it is 0 or where two roots add up to 0. Between the values
at which that happens the verdict cannot change, so one test in numbers decides each interval.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache

import sympy as sp
from flint import fmpq, fmpq_poly

from symmodes.algebra.linear.fields import QQ, Signs
from symmodes.algebra.linear.polynomials import Scalar
from symmodes.algebra.tower.one_parameter import OneParameter, resultant_of
from symmodes.spectral.regions.line import Piece, pieces_of, sign_of
from symmodes.spectral.regions.region import Region
from symmodes.spectral.regions.search import ZERO, polynomials_of, univariate
from symmodes.spectral.regions.space import POSITIVE, Cell


class Sweep:
    """`line` holds the coefficients, constant first, and `converges` tests a polynomial in numbers."""

    def __init__(self, line: OneParameter, converges: Callable[[fmpq_poly], bool]) -> None:
        self._line, self._converges = line, converges

    @cached_property
    def _crossings(self) -> fmpq_poly:
        """The first and last coefficients, times the product of the sums of two roots."""
        tops = self._line.tops
        even, odd = (_trimmed(tops[start::2]) for start in (0, 1))
        sums = _sums_of_roots(_frozen(even), _frozen(odd)) if even and odd else fmpq_poly([])
        return sums * tops[0] * tops[-1]

    @property
    def crossing(self) -> Scalar:
        """No root is on the axis where this is not zero."""
        return self._line.element(self._crossings)

    def crosses_simply(self, cell: Cell) -> bool:
        """Whether the cell lies at simple zeros of `crossing`.

        Only one real root or one pair can be on the axis there, and it passes to the other side.
        """
        parameter = self._line.parameter
        equations = [x for x, signs in cell.items() if signs == ZERO and x.free_symbols == {parameter}]
        factors = (univariate(polynomials_of([x], [parameter])[0]) for x in equations if x.is_polynomial())
        return any(self._crossings % (factor * factor) for factor in factors)

    @cached_property
    def _pieces(self) -> list[Piece]:
        return pieces_of([self._crossings, self._line.bottom]) if self._crossings else []

    @cached_property
    def _stable_places(self) -> list[int]:
        samples = ((place, piece.sample) for place, piece in enumerate(self._pieces) if place % 2 == 0)
        return [place for place, x in samples if self._converges(fmpq_poly([c(x) for c in self._line.tops]))]

    def within(self, region: Region, with_ends: bool = False) -> Region:
        """The stable part of a region."""
        halves = (half for place in self._stable_places for half in self._halves(region, place, with_ends))
        return region.of(cell for half in halves for cell in half.cells)

    def _halves(self, region: Region, place: int, with_ends: bool) -> Iterator[Region]:
        """From an interval's sample to each of its ends, which its factor marks among the next samples."""
        parameter, pieces = self._line.parameter, self._pieces
        middle = fmpq(pieces[place].sample)
        for side in (-1, 1):
            half = region.where(side * (parameter - QQ.to_sympy(middle)), POSITIVE | ZERO)
            if 0 <= place + side < len(pieces) and (cut := pieces[place + side].cut):
                half = half.where(side * (pieces[place + 2 * side].point() - parameter), POSITIVE)
                signs: Signs = frozenset({sign_of(cut.factor(middle))})
                factor: sp.Expr = QQ.poly_to_sympy(cut.factor, parameter)
                half = half.where(factor, signs | ZERO if with_ends else signs)
            yield half


Frozen = tuple[tuple[fmpq, ...], ...]


def _frozen(polys: list[fmpq_poly]) -> Frozen:
    return tuple(tuple(poly.coeffs()) for poly in polys)


@lru_cache(maxsize=8)
def _sums_of_roots(even: Frozen, odd: Frozen) -> fmpq_poly:
    """Orlando's formula. It is asked for again in each stratum."""
    return resultant_of(*([fmpq_poly(list(c)) for c in part] for part in (even, odd)))


def _trimmed(coefficients: list[fmpq_poly]) -> list[fmpq_poly]:
    while coefficients and not coefficients[-1]:
        coefficients = coefficients[:-1]
    return coefficients
