"""Numbers as boxes."""

from __future__ import annotations

from decimal import Decimal

import sympy as sp

from symmodes.algebra.expr.build import float_digits, float_text
from symmodes.render.boxes.source import integer_text
from symmodes.render.boxes.tree import Box, Fraction, Number, Row, negated, raised

_MOST_PLACES = 30


def natural(value: int) -> Number:
    return Number(integer_text(value))


def rational(value: sp.Rational) -> Box:
    top = natural(abs(value.p))
    box = top if value.q == 1 else Fraction(top, natural(value.q))
    return negated(box) if value.p < 0 else box


def rounded(value: sp.Float) -> Box:
    """With exactly the digits that the Float has."""
    text = float_text(value, min_fixed=-5, max_fixed=float_digits(value))
    mantissa, _, exponent = text.lstrip("-").partition("e")
    box: Box = Number(mantissa.rstrip(".") if value else "0")
    if exponent:
        box = _scientific(box, int(exponent))
    return negated(box) if text.startswith("-") else box


def cut_short(digits: Decimal) -> Box:
    """The first digits of a positive number that has more: 0.904837…."""
    exponent = digits.adjusted()
    if -5 < exponent < len(digits.as_tuple().digits) - 1:
        return Number(f"{digits:f}…")
    return _scientific(Number(f"{digits:e}".partition("e")[0] + "…"), exponent)


def _scientific(mantissa: Box, exponent: int) -> Box:
    return Row("product", (("", mantissa), ("×", raised(Number("10"), rational(sp.Integer(exponent))))))


def _places(denominator: int) -> int | None:
    if 10**_MOST_PLACES % denominator:
        return None
    return next(places for places in range(_MOST_PLACES + 1) if 10**places % denominator == 0)


def terminating(value: sp.Rational) -> Number | None:
    """The size of a fraction as an exact decimal, unless it has none or that is much the longer."""
    if not (places := _places(value.q)):
        return None
    digits = integer_text(abs(value.p) * 10**places // value.q).rjust(places + 1, "0")
    if len(digits) > len(integer_text(abs(value.p))) + len(str(value.q)) + 2:
        return None
    return Number(f"{digits[:-places]}.{digits[-places:]}")
