"""Decimals with every digit right. Only an exact test may call a number zero."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import sympy as sp
from flint import acb, arb, ctx
from mpmath.libmp import dps_to_prec, from_str

from symmodes.algebra.balls import Evaluator, precisions
from symmodes.algebra.conjugates import imaginary_part, real_part
from symmodes.algebra.identities import is_zero
from symmodes.errors import LimitError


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
    with ctx.workprec(max(ctx.prec, bits_for(digits))):
        size = abs(value)
        exponent = int(size.log_base(10).lower().floor().unique_fmpz()) - digits + 1
        scaled = size / arb(10) ** exponent
        if scaled > 10**digits:
            scaled, exponent = scaled / 10, exponent + 1
        raised = scaled + arb(1) / 2
        low, high = (edge.floor().unique_fmpz() for edge in (raised.lower(), raised.upper()))
    # A number that is exactly halfway never settles, and goes away from zero.
    if low != high and accuracy < 4 * bits_for(digits):
        return None
    precision = dps_to_prec(digits)
    return sp.Float._new(from_str(f"{-high if value < 0 else high}e{exponent}", precision, "n"), precision)


def settle(
    evaluate: Callable[[], Sequence[acb]], exact: Callable[[int], sp.Expr], digits: int, is_real: bool = False
) -> list[sp.Expr]:
    """Raises the precision until each ball from `evaluate` is a decimal.

    A ball that keeps straddling zero is decided by its `exact` expression, asked for by position.
    """
    found: dict[tuple[int, int], sp.Expr] = {}
    tested, tiny = set(), arb(2) ** (-3 * bits_for(digits))
    for precision in precisions(bits_for(digits)):
        with ctx.workprec(precision):
            values, is_done = evaluate(), True
            for i, value in enumerate(values):
                for axis, ball in enumerate((value.real,) if is_real else (value.real, value.imag)):
                    if (i, axis) in found:
                        continue
                    result = certain(ball, digits)
                    if result is None and ball.contains(0) and ball.rad() < tiny and (i, axis) not in tested:
                        tested.add((i, axis))
                        part = exact(i) if is_real else (real_part, imaginary_part)[axis](exact(i))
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
    return real if imaginary is sp.S.Zero else real + imaginary * sp.I


def decimals(exprs: Sequence[sp.Expr], digits: int) -> list[sp.Expr]:
    """Constants, each rounded to this many significant digits in its real and its imaginary part."""
    return settle(lambda: list(map(Evaluator(), exprs)), exprs.__getitem__, digits)


def decimal(expr: sp.Expr, digits: int) -> sp.Expr:
    return decimals([expr], digits)[0]
