"""Decimals with every digit right. Only an exact test may call a number zero."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import sympy as sp
from flint import acb, arb, fmpz
from mpmath.libmp import dps_to_prec

from symmodes.algebra.certified.balls import Evaluator, precisions
from symmodes.algebra.certified.conjugates import imaginary_part, real_part
from symmodes.algebra.certified.precision import current_precision, working_precision
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Root
from symmodes.algebra.zero.identities import is_zero
from symmodes.errors import LimitError

_MAX_EXACT_EXPONENT = 300


def bits_for(digits: int) -> int:
    """A precision that usually gives this many digits at the first try."""
    return digits * 10 // 3 + 48


def certain(value: arb, digits: int) -> sp.Expr | None:
    """The rounded decimal of every number in the ball, if they share one."""
    if value.is_zero():
        return sp.S.Zero
    accuracy = value.rel_accuracy_bits()
    if not value.is_finite() or accuracy < digits * 10 // 3 + 8:
        return None
    middle, radius, exponent = value.mid_rad_10exp(digits + min(accuracy, current_precision()) // 3)
    size = abs(middle)
    dropped = len(str(size)) - digits
    unit = fmpz(10) ** dropped
    low, high = ((2 * edge + unit) // (2 * unit) for edge in (size - radius, size + radius))
    # A number that is exactly halfway never settles, and goes away from zero.
    if low != high and accuracy < 4 * bits_for(digits):
        return None
    return _float(-high if middle < 0 else high, exponent + dropped, digits)


def _float(mantissa: fmpz, exponent: fmpz, digits: int) -> sp.Expr:
    """mantissa·10^exponent, as a Float that prints with this many digits."""
    bits = dps_to_prec(digits)
    if 0 <= exponent <= _MAX_EXACT_EXPONENT:
        return build.binary_float(int(mantissa) * 10 ** int(exponent), 0, bits)
    if -_MAX_EXACT_EXPONENT <= exponent < 0:
        divisor = 10 ** int(-exponent)
        shift = bits + 64 + divisor.bit_length()
        return build.binary_float((int(mantissa) << shift) // divisor, -shift, bits)
    for precision in precisions(bits + 64):
        with working_precision(precision):
            value = mantissa * arb(10) ** exponent
            if value.rel_accuracy_bits() > bits + 32:
                binary, shift = value.mid().man_exp()
                return build.binary_float(int(binary), int(shift), bits)
    raise LimitError(f"Cannot write {digits} digits of a number that is so large or so small.")


def settle(
    evaluate: Callable[[], Sequence[acb]], exact: Callable[[int], sp.Expr], digits: int, is_real: bool = False
) -> list[sp.Expr]:
    """Raises the precision until each ball from `evaluate` is a decimal.

    A ball that keeps straddling zero is decided by its `exact` expression, asked for by position.
    """
    found: dict[tuple[int, int], sp.Expr] = {}
    tested, tiny = set(), arb(2) ** (-3 * bits_for(digits))
    for precision in precisions(bits_for(digits)):
        with working_precision(precision):
            values, is_done = evaluate(), True
            for i, value in enumerate(values):
                for axis, ball in enumerate((value.real,) if is_real else (value.real, value.imag)):
                    if (i, axis) in found:
                        continue
                    result = certain(ball, digits)
                    if result is None and ball.contains(0) and ball.rad() < tiny and (i, axis) not in tested:
                        tested.add((i, axis))
                        part = exact(i)
                        if not is_real:
                            part = imaginary_part(part) if axis else real_part(part)
                        result = sp.S.Zero if is_zero(part) else None
                    if result is None:
                        is_done = False
                    else:
                        found[i, axis] = result
        if is_done:
            return [_complex(found[i, 0], found.get((i, 1), sp.S.Zero)) for i in range(len(values))]
    raise LimitError(
        f"Cannot certify {digits} digits of a value that is extremely close to zero, or too large."
    )


def _complex(real: sp.Expr, imaginary: sp.Expr) -> sp.Expr:
    if imaginary is sp.S.Zero:
        return real
    turned = build.bare(sp.Mul, imaginary, sp.I)
    return turned if real is sp.S.Zero else build.bare(sp.Add, real, turned)


def parts_of_decimal(value: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """The real and the imaginary part of what `settle` gives."""
    if value.is_Add:
        return value.args[0], value.args[1].args[0]
    return (sp.S.Zero, value.args[0]) if value.is_Mul else (value, sp.S.Zero)


def decimals(exprs: Sequence[sp.Expr], digits: int) -> list[sp.Expr]:
    """Constants, each rounded to this many significant digits in its real and its imaginary part."""
    return settle(lambda: list(map(Evaluator(), exprs)), exprs.__getitem__, digits)


def decimal(expr: sp.Expr, digits: int) -> sp.Expr:
    return decimals([expr], digits)[0]


Root.to_decimal = decimal
