"""Compares a rational function in decimals with an exact one, pole by pole.

Over a common denominator, the slack of one term's decimals can hide a gross error in another term.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import sympy as sp
from flint import acb, fmpq, fmpq_poly

from symmodes.algebra.certified.balls import Evaluator


def differences_by_pole(
    exact: sp.Expr, rough: Sequence[sp.Expr], s: sp.Symbol, evaluate: Evaluator
) -> Iterator[sp.Expr]:
    """Parts of exact + Σ rough that must each vanish if the whole does.

    `evaluate` holds the balls of the decimals. Nothing is found unless `exact` is over the rationals.
    """
    top, bottom = (sp.Poly(part, s) for part in sp.cancel(exact).as_numer_denom())
    if not all(x.is_Rational for x in (*top.coeffs(), *bottom.coeffs())):
        return
    top, bottom = top.set_domain(sp.QQ), bottom.set_domain(sp.QQ)
    factors = dict(bottom.factor_list()[1])
    below = {term: term.as_numer_denom()[1] for term in rough}
    near = {
        factor: {
            term
            for root in _roots(factor)
            for term in rough
            if evaluate.given(s, root)(below[term]).contains(0)
        }
        for factor in factors
    }
    for factor, terms in near.items():
        power = factor ** factors[factor]
        is_apart = not any(terms & others for other, others in near.items() if other != factor)
        if is_apart and all(_is_partial_fraction(term, s, power.degree()) for term in terms):
            share = (top * bottom.quo(power).invert(power)).rem(power)
            yield sp.Add(share.as_expr() / power.as_expr(), *terms)


def _roots(factor: sp.Poly) -> list[acb]:
    coefficients = [fmpq(x.p, x.q) for x in reversed(factor.all_coeffs())]
    return [root for root, _ in fmpq_poly(coefficients).complex_roots()]


def _is_partial_fraction(term: sp.Expr, s: sp.Symbol, most: int) -> bool:
    top, bottom = (sp.degree(part, s) for part in term.as_numer_denom())
    return bool(top < bottom <= most)
