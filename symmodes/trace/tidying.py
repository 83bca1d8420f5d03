"""The last touches to a sum of modes that is written entry by entry."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.expr import build

_MAX_JOINED_TERMS = 3
_ABSORBED_POWERS = (1, -1, 2, 3)


def denominator_of(term: sp.Expr) -> tuple[int, frozenset[sp.Expr]]:
    """What a product has under the line: a number, and other factors."""
    factors = sp.Mul.make_args(term)
    below = (1 / x for x in factors if x.is_Pow and x.exp.is_Integer and x.exp.p < 0)
    return factors[0].q if factors[0].is_Rational else 1, frozenset(below)


def over_one_line(entry: sp.Expr) -> sp.Expr:
    """(e^{−t} − e^{−at})/(a − 1), for a short sum whose terms are all over powers of one expression."""
    terms = sp.Add.make_args(entry)
    if not 1 < len(terms) <= _MAX_JOINED_TERMS:
        return entry
    belows = [sp.Mul(*denominator_of(term)[1]).as_base_exp() for term in terms]
    base = next((x for x, _ in belows if not x.could_extract_minus_sign()), belows[0][0])
    if base.is_number or base.is_Mul or any(other not in (base, -base) for other, _ in belows):
        return entry
    most = max(exponent for _, exponent in belows)
    tops = (
        term * other**exponent * (1 if other == base else -1) ** exponent * base ** (most - exponent)
        for term, (other, exponent) in zip(terms, belows)
    )
    return sp.Mul(sp.Add(*tops), base**-most)


def with_powers_joined(entry: sp.Expr, step: sp.Symbol) -> sp.Expr:
    """2^{k+1} in place of 2·2^k, in each term of a sum."""
    terms = sp.Add.make_args(entry)
    joined = [_power_joined(term, step) for term in terms]
    return entry if all(new is old for new, old in zip(joined, terms)) else build.total(joined)


def _power_joined(term: sp.Expr, step: sp.Symbol) -> sp.Expr:
    number, rest = term.as_coeff_mul()
    powers = [x for x in rest if x.is_Pow and x.base.is_Rational and x.base > 0 and x.exp.has(step)]
    if len(powers) != 1 or not number.is_Rational:
        return term
    base, exponent = powers[0].args
    for shift in _ABSORBED_POWERS:
        if abs(number) == base**shift:
            others = [x for x in rest if x is not powers[0]]
            return build.product([sp.sign(number), *others, build.bare(sp.Pow, base, exponent + shift)])
    return term


def with_differences_alike(entries: list[sp.Expr]) -> list[sp.Expr]:
    """Where both 1 − p and p − 1 stand under lines, only the one with the positive number does."""
    divisions = {x for entry in entries for x in entry.atoms(sp.Pow) if x.base.is_Add and x.exp.is_Integer}
    bases = {x.base for x in divisions if x.exp < 0}
    turned = {
        x: (-1) ** x.exp * (-x.base) ** x.exp
        for x in divisions
        if x.exp < 0 and -x.base in bases and x.base.as_coeff_Add()[0] < 0
    }
    return [entry.xreplace(turned) for entry in entries] if turned else entries
