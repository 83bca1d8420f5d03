"""Polynomials as products of their factors, with the signs placed as a person would."""

from __future__ import annotations

import sympy as sp
from flint import fmpq, fmpq_mpoly


def _has_minus(term: sp.Expr) -> bool:
    number = term.args[0] if term.is_Mul else term
    return bool(number.is_Rational and number.p < 0)


def looks_negative(total: sp.Expr) -> bool:
    negatives = [term for term in total.args if _has_minus(term)]
    return 2 * len(negatives) > len(total.args)


def signed_product(number: sp.Expr, rest: sp.Expr) -> sp.Expr:
    """number·rest, with a minus sign taken into a difference where there is one: (b − a), not −(a − b)."""
    if number.p < 0:
        factors = sp.Mul.make_args(rest)
        for factor in factors:
            base, exponent = factor.as_base_exp()
            if base.is_Add and exponent.is_odd and 2 * sum(map(_has_minus, base.args)) >= len(base.args):
                return -number * sp.Mul((-base) ** exponent, *(f for f in factors if f is not factor))
    return rest if number is sp.S.One else number * rest


MAX_FACTORED_DEGREE = 400


def irreducible_parts(poly: fmpq_mpoly) -> tuple[fmpq, list[tuple[fmpq_mpoly, int]]]:
    """The factors over ℚ. Powers of an exponential can be too high to factor; those stay whole."""
    if poly.is_constant() and not poly.is_zero():
        return poly.leading_coefficient(), []
    if poly.total_degree() == 1 and len(poly) == 1:
        return poly.leading_coefficient(), [(poly / poly.leading_coefficient(), 1)]
    if poly.total_degree() > MAX_FACTORED_DEGREE:
        monomial = poly.term_content()
        rest = poly / monomial
        constant = rest.leading_coefficient()
        parts = [(p, int(e)) for p, e in monomial.factor()[1]]
        return constant, parts if rest.is_constant() else [*parts, (rest / constant, 1)]
    constant, parts = poly.factor()
    # FLINT's own order differs between releases, and would show in the order of the cases.
    if len(parts) > 1:
        parts.sort(key=lambda item: (item[1], item[0].monoms(), item[0].coeffs()))
    return constant, [(part, int(exponent)) for part, exponent in parts]
