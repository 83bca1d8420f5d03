"""Written numbers as exact rationals, and the fractions that rounded decimals stand for."""

from __future__ import annotations

import re
from math import floor, gcd

import sympy as sp

from symmodes.reading.limits import MAX_DIGITS, too_large

NUMERAL = re.compile(r"([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eEdD]([-+]?\d+))?", re.ASCII)

THOUSANDS = re.compile(r"0\d\d(?!\d)")  # after a number and a space, as in 1 000
SPACED_THOUSANDS = "a space may mark thousands here, or separate entries; write 1 000 as 1000"

_SAFE_DIGITS = 600  # Python's limit on int(text) cannot be set lower than 640


def whole_number(digits: str) -> int:
    """The integer that a run of digits spells, past Python's own limit on their number too."""
    if len(digits) <= _SAFE_DIGITS:
        return int(digits)
    if len(digits) > MAX_DIGITS:
        raise too_large("a number", MAX_DIGITS, "digits")
    from flint import fmpz

    return int(fmpz(digits))


def ratio(numerator: int, denominator: int) -> sp.Rational:
    """The fraction, for a positive denominator, without the cost of SymPy's general constructor."""
    common = gcd(numerator, denominator)
    if common == denominator:
        return sp.Integer(numerator // common)
    return sp.Rational.from_coprime_ints(numerator // common, denominator // common)


def read_numeral(text: str) -> tuple[sp.Rational, int | None] | None:
    """The exact value of a decimal numeral, and its decimal places unless it is written as a whole number.

    None where the text is not a numeral.
    """
    match = NUMERAL.fullmatch(text)
    if match is None:
        return None
    sign, whole, fraction, exponent = match.groups()
    digits = whole + (fraction or "")
    places = len(digits) - len(whole)
    if exponent:
        if len(exponent) > 9 or abs(int(exponent)) + len(digits) > MAX_DIGITS:
            raise too_large("a number", MAX_DIGITS, "digits")
        places -= int(exponent)
    value = -whole_number(digits) if sign == "-" else whole_number(digits)
    exact = ratio(value, 10**places) if places > 0 else sp.Integer(value * 10**-places)
    return exact, None if fraction is None and places <= 0 else places


def has_fraction(value: sp.Expr) -> bool:
    return any(number.q > 1 for number in value.atoms(sp.Rational))


def rounded_fraction(value: sp.Rational, places: int) -> str | None:
    """The simple fraction of which this decimal looks like a rounding, such as '1/3' for 0.3333.

    The fewer the digits, the simpler the fraction must be, so that measured data seldom match.
    """
    if not (value.is_Rational and 3 <= places <= 60) or value.q < 500 or abs(value.p) > value.q * 10**6:
        return None
    size = abs(value.p) / value.q
    largest = 3 if places < 5 else min(1000, 10 ** (places / 2 - 1.5))
    tolerance = max(10.0**-places, 4e-16 * size)
    p, q, previous_p, previous_q, rest = floor(size), 1, 1, 0, size % 1
    while abs(size - p / q) >= tolerance * 0.999:
        if rest < 1e-9:
            return None
        term, rest = divmod(1 / rest, 1)
        p, q, previous_p, previous_q = int(term) * p + previous_p, int(term) * q + previous_q, p, q
        if q > largest:
            return None
    # 1.0001 is meant as written, but 0.30000000000000004 is floating-point noise.
    if p == 0 or (1000 % q == 0 and not 12 <= places <= 19) or p * value.q == q * abs(value.p):
        return None
    return ("-" if value.p < 0 else "") + (f"{p}/{q}" if q > 1 else str(p))
