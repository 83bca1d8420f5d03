"""Sums, products and powers that check the limits first, since SymPy evaluates them at once."""

from __future__ import annotations

from collections.abc import Sequence
from math import comb, prod

import sympy as sp

from symmodes.errors import InputError
from symmodes.reading import limits
from symmodes.reading.limits import too_large

_BITS_PER_DIGIT = 3.3220
_NOT_FINITE = (sp.nan, sp.zoo, sp.oo, -sp.oo, sp.AccumBounds)


def bits(expr: sp.Expr) -> int:
    """The length of the longest integer in the expression."""
    if expr.is_Rational:
        return int(max(expr.p.bit_length(), expr.q.bit_length()))
    return max((bits(arg) for arg in expr.args), default=0)


def check_bits(count: float) -> None:
    """Refuse a number that would have too many digits."""
    if count > limits.MAX_DIGITS * _BITS_PER_DIGIT:
        raise too_large("a number", limits.MAX_DIGITS, "digits")


def check_radicand(count: float) -> None:
    """Refuse a root of a number so long that SymPy's search for its factors would be slow."""
    if count > limits.MAX_RADICAND_DIGITS * _BITS_PER_DIGIT:
        raise too_large("a number under a root or in a logarithm", limits.MAX_RADICAND_DIGITS, "digits")


def finite(value: sp.Expr) -> sp.Expr:
    """The value, unless some part of it is infinite or undefined."""
    if not value.is_Rational and value.has(*_NOT_FINITE):
        raise InputError("the value is infinite or undefined (nan); every entry must be a finite number")
    return value


def add(terms: Sequence[sp.Expr]) -> sp.Expr:
    """The sum of the terms."""
    denominators = {
        part.as_coeff_Mul(rational=True)[0].q for term in terms for part in sp.Add.make_args(term)
    }
    if sum(q.bit_length() for q in denominators) > limits.MAX_DIGITS:
        total = sp.S.Zero
        for term in terms:  # one at a time, to stop as soon as a common denominator is too long
            total += term
            check_bits(bits(total))
        return total
    return sp.Add(*terms)


def multiply(factors: Sequence[sp.Expr]) -> sp.Expr:
    """The product of the factors."""
    parts = [part for factor in factors for part in sp.Mul.make_args(factor)]
    numbers = [part for part in parts if part.is_Rational]
    check_bits(max(sum(x.p.bit_length() - 1 for x in numbers), sum(x.q.bit_length() - 1 for x in numbers)))
    surds = [part for part in parts if part.is_Pow and part.base.is_Rational and part.exp.is_Rational]
    if len(surds) > 1:  # SymPy merges them under one root
        check_radicand(sum(bits(base) for base in {surd.base for surd in surds}))
        if prod({surd.exp.q for surd in surds}) > limits.MAX_EXPONENT:
            raise too_large("the degree of a root", limits.MAX_EXPONENT)
    return sp.Mul(*factors)


def reciprocal(value: sp.Expr) -> sp.Expr:
    """One over the value."""
    if value == 0 or (value.is_Add and value.is_number and _vanishes(value)):
        raise InputError("division by zero")
    return finite(sp.Pow(value, -1))


def power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    """The principal value of the power."""
    if base is sp.E:
        return exponential(exponent)
    if base == 0 and exponent.is_negative:
        raise InputError("division by zero")
    if base.is_Rational and exponent.is_Integer:
        if base not in (0, 1, -1):
            check_bits(min(abs(exponent.p), 10**9) * (bits(base) - 1))
        value = base**exponent
        check_bits(bits(value))
        return value
    size = _constant_size(exponent)
    if size * max(_exponent_size(factor) for factor in sp.Mul.make_args(base)) > limits.MAX_EXPONENT:
        raise too_large("the exponent", limits.MAX_EXPONENT)
    check_bits(size * (bits(base) - 1))
    if expanded_terms(base, int(size)) > limits.MAX_EXPANDED_TERMS:
        raise too_large("the power of a sum", limits.MAX_EXPANDED_TERMS, "terms when multiplied out")
    constant = exponent.as_coeff_Add()[0]
    if constant.q > 1:
        if constant.q > limits.MAX_EXPONENT:
            raise too_large("the degree of a root", limits.MAX_EXPONENT)
        radicand = base if base.is_number else base.as_coeff_Mul()[0]
        check_radicand(bits(radicand) * (constant.q - 1 if bits(radicand) > 16 else 1))
    return finite(sp.Pow(base, exponent))


def exponential(argument: sp.Expr) -> sp.Expr:
    """e to the power of the argument."""
    check_growth(argument)
    return sp.exp(argument)


def check_growth(argument: sp.Expr) -> None:
    """Refuse an argument whose exponential has too many digits."""
    if _constant_size(argument) > limits.MAX_EXP_ARGUMENT:
        raise too_large("the argument of the exponential", limits.MAX_EXP_ARGUMENT)
    for term in sp.Add.make_args(argument):
        for logarithm in term.atoms(sp.log):  # SymPy turns exp(c log x) into x^c
            power(logarithm.args[0] if logarithm.args[0] is not sp.E else sp.S.One, term.as_coeff_Mul()[0])


def expanded_terms(expr: sp.Expr, exponent: int = 1) -> int:
    """A bound on the number of terms in the expansion of a power of the expression."""
    if expr.is_Add:
        count = sum(expanded_terms(term) for term in expr.args)
    elif expr.is_Mul:
        count = prod(expanded_terms(factor) for factor in expr.args)
    elif expr.is_Pow and expr.exp.is_Rational:
        count = expanded_terms(expr.base, abs(expr.exp.p) // expr.exp.q)
    else:
        return 1
    return count if exponent <= 1 else comb(min(count, 10**4) + exponent - 1, exponent)


def _exponent_size(factor: sp.Expr) -> float:
    return max(1.0, _constant_size(factor.as_base_exp()[1]))


def _constant_size(expr: sp.Expr) -> float:
    """Roughly the magnitude of the terms that hold no symbol; huge ones are cut off at 10^18."""
    sizes = (abs(t if t.is_Rational else t.evalf(3)) for t in sp.Add.make_args(expr) if t.is_number)
    return sum(float(min(size, 10**18)) for size in sizes if size.is_Number and size is not sp.nan)


def _vanishes(value: sp.Expr) -> bool:
    return expanded_terms(value) < 50 and value.expand(power_exp=False, log=False) == 0
