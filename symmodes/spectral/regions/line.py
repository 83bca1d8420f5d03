"""The real line, cut at the roots of some polynomials. On each piece, each of them keeps one sign."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import sympy as sp
from flint import fmpq, fmpq_poly, fmpz_poly

from symmodes.algebra.expr import build
from symmodes.algebra.linear.fields import QQ


@dataclass(frozen=True)
class Cut:
    """Real root number `index`, from the left, of an irreducible `factor`. It lies in [low, high]."""

    factor: fmpq_poly
    index: int
    low: fmpq
    high: fmpq

    @property
    def is_short(self) -> bool:
        """Whether it can be written with a square root at most."""
        return self.factor.degree() <= 2

    def halved(self) -> Cut:
        middle = (self.low + self.high) / 2
        is_above = sign_of(self.factor(middle)) == sign_of(self.factor(self.low))
        return replace(self, low=middle) if is_above else replace(self, high=middle)

    def narrowed(self, bits: int = 8) -> Cut:
        """With bounds that agree to so many bits."""
        cut = self
        while (cut.high - cut.low) * 2**bits > abs(cut.low):
            cut = cut.halved()
        return cut

    def to_sympy(self) -> sp.Expr:
        coefficients = [QQ.to_sympy(c) for c in self.factor.coeffs()]
        if self.factor.degree() == 1:
            return QQ.to_sympy(self.low)
        if self.factor.degree() > 2:
            return build.numbered_root(sp.PurePoly(coefficients[::-1], sp.Symbol("x")), self.index)
        constant, slope, lead = coefficients
        middle = -slope / (2 * lead)
        offset = sp.sqrt(middle**2 - constant / lead)
        return middle + offset if self.index else middle - offset


@dataclass(frozen=True)
class Piece:
    """A `cut`, or the open interval between two. `sample` is a rational point of it, if it has one."""

    signs: tuple[int, ...]
    sample: fmpq | None
    cut: Cut | None = None

    def point(self) -> sp.Expr:
        return self.cut.to_sympy() if self.cut else QQ.to_sympy(self.sample)


def sign_of(number: fmpq) -> int:
    return (number > 0) - (number < 0)


def pieces_of(polys: Sequence[fmpq_poly]) -> list[Piece]:
    """From left to right: an interval, a cut, an interval, and so on."""
    cuts = _cuts(polys)
    lows = [None, *(cut.high for cut in cuts)]
    highs = [*(cut.low for cut in cuts), None]
    pieces = []
    for low, high, cut in zip(lows, highs, [*cuts, None]):
        sample = _simplest_between(low, high)
        signs = tuple(sign_of(poly(sample)) for poly in polys)
        pieces.append(Piece(signs, sample))
        if cut:
            at_cut = tuple(sign if poly % cut.factor else 0 for poly, sign in zip(polys, signs))
            pieces.append(Piece(at_cut, cut.low if cut.low == cut.high else None, cut))
    return pieces


def _cuts(polys: Sequence[fmpq_poly]) -> list[Cut]:
    factors = dict.fromkeys(factor for poly in polys for factor in _factors(_integers(poly)))
    cuts = [cut for factor in factors for cut in _roots(factor)]
    while True:
        cuts.sort(key=lambda cut: cut.low)
        crowded = {i + side for i, (a, b) in enumerate(pairwise(cuts)) if a.high >= b.low for side in (0, 1)}
        if not crowded:
            return cuts
        cuts = [cut.halved() if i in crowded else cut for i, cut in enumerate(cuts)]


def _integers(poly: fmpq_poly) -> tuple[int, ...]:
    return tuple(map(int, poly.numer().coeffs()))


@lru_cache(maxsize=1024)
def _factors(coefficients: tuple[int, ...]) -> list[tuple[int, ...]]:
    return [_integers(factor) for factor, _ in fmpq_poly(list(coefficients)).factor()[1]]


@lru_cache(maxsize=1024)
def _roots(coefficients: tuple[int, ...]) -> list[Cut]:
    """Those of an irreducible polynomial."""
    factor = fmpq_poly(list(coefficients))
    if factor.degree() == 1:
        root = -factor[0] / factor[1]
        return [Cut(factor, 0, root, root)]
    mirrored = [c * (-1) ** i for i, c in enumerate(coefficients)]
    negative = [(-high, -low) for low, high in _positive_roots(mirrored)]
    bounds = sorted([*negative, *_positive_roots(coefficients)])
    cuts = [Cut(factor, index, low, high) for index, (low, high) in enumerate(bounds)]
    return [cut.narrowed() for cut in cuts]


def _positive_roots(coefficients: Sequence[int]) -> Iterator[tuple[fmpq, fmpq]]:
    """An interval for each, by bisection and Descartes' rule of signs. None of them is rational."""
    degree, lead = len(coefficients) - 1, coefficients[-1].bit_length()
    bits = 2 + max(0, *((c.bit_length() - lead) // (degree - i) + 1 for i, c in enumerate(coefficients[:-1])))
    shift = fmpz_poly([1, 1])
    # Each polynomial has in (0, 1) the roots that the given one has in its interval.
    waiting = [(fmpz_poly([c << (bits * i) for i, c in enumerate(coefficients)]), fmpq(0), fmpq(2) ** bits)]
    while waiting:
        poly, low, high = waiting.pop()
        signs = [c > 0 for c in fmpz_poly(poly.coeffs()[::-1])(shift).coeffs() if c]
        changes = sum(a != b for a, b in pairwise(signs))
        if changes == 1:
            yield low, high
        elif changes:
            left = fmpz_poly([c << (degree - i) for i, c in enumerate(poly.coeffs())])
            left //= left.content()
            waiting += [(left, low, (low + high) / 2), (left(shift), (low + high) / 2, high)]


def _simplest_between(low: fmpq | None, high: fmpq | None) -> fmpq:
    """A short number in an open interval, whose missing ends are infinite."""
    if (low is None or low < 0) and (high is None or high > 0):
        return fmpq(0)
    if high is not None and high <= 0:
        return -_simplest_between(-high, None if low is None else -low)
    assert low is not None
    scale = 1
    while True:
        candidate = fmpq((low * scale).floor() + 1, scale)
        if high is None or candidate < high:
            return candidate
        scale *= 2
