"""The real line, cut at the roots of some polynomials. On each piece, each of them keeps one sign."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import sympy as sp
from flint import arb, fmpq, fmpq_poly

from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.linear.fields import QQ
from symmodes.errors import LimitError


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

    def to_sympy(self) -> sp.Expr:
        coefficients = [QQ.to_sympy(c) for c in self.factor.coeffs()]
        if self.factor.degree() == 1:
            return QQ.to_sympy(self.low)
        if self.factor.degree() > 2:
            return sp.CRootOf(sp.Poly(coefficients[::-1], sp.Symbol("x")), self.index)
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
    factors = {str(factor): factor for poly in polys for factor, _ in poly.factor()[1]}
    for precision in balls.precisions(64):
        with working_precision(precision):
            cuts = [cut for factor in factors.values() for cut in _roots(factor)]
        cuts.sort(key=lambda cut: cut.low)
        if all(left.high < right.low for left, right in pairwise(cuts)):
            return cuts
    raise LimitError("Two roots of the conditions on a parameter are too close to be told apart.")


def _roots(factor: fmpq_poly) -> list[Cut]:
    if factor.degree() == 1:
        root = -factor[0] / factor[1]
        return [Cut(factor, 0, root, root)]
    real = [root.real for root, _ in factor.numer().complex_roots() if root.imag.is_zero()]
    bounds = sorted((_exact(x.mid()) - _exact(x.rad()), _exact(x.mid()) + _exact(x.rad())) for x in real)
    return [Cut(factor, index, low, high) for index, (low, high) in enumerate(bounds)]


def _exact(point: arb) -> fmpq:
    mantissa, exponent = point.man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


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
