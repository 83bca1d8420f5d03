"""The signs that polynomials in one variable take together, by a sweep over their real roots."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import prod

import sympy as sp
from flint import arb, fmpq_poly, fmpz_poly

from symmodes.algebra.certified.precision import working_precision

_PRECISION = 256

_Factor = tuple[int, ...]
"""The coefficients of an irreducible polynomial that is positive far to the right."""


def sign_patterns(polys: Sequence[fmpq_poly]) -> set[tuple[int, ...]] | None:
    """The signs of the polynomials at each root and between the roots. None if two roots are too close."""
    factored = [_factored(tuple(map(int, poly.numer().coeffs()))) for poly in polys]
    signs = {factor: 1 for _, factors in factored for factor, _ in factors}
    with working_precision(_PRECISION):
        roots = sorted(
            ((r, factor) for factor in signs for r in _real_roots(factor)), key=lambda x: -x[0].mid()
        )
        if not all(right > left for (right, _), (left, _) in pairwise(roots)):
            return None

    def pattern() -> tuple[int, ...]:
        return tuple(
            prod((signs[f] ** times for f, times in factors), start=lead) for lead, factors in factored
        )

    found = {pattern()}
    for _, factor in roots:
        for sign in (0, -signs[factor]):
            signs[factor] = sign
            found.add(pattern())
    return found


@sp.cacheit
def _factored(coefficients: tuple[int, ...]) -> tuple[int, list[tuple[_Factor, int]]]:
    number, factors = fmpz_poly(list(coefficients)).factor()
    return (number > 0) - (number < 0), [(tuple(map(int, f.coeffs())), int(times)) for f, times in factors]


@sp.cacheit
def _real_roots(factor: _Factor) -> list[arb]:
    return [root.real for root, _ in fmpz_poly(list(factor)).complex_roots() if root.imag.is_zero()]
