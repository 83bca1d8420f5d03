"""Sines and cosines of parameters: their signs over a range of angles, and their values at a quarter turn."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import sympy as sp

from symmodes.algebra.linear.fields import Signs

WAVES = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc)


def known_signs(angle: sp.Expr, signs: Callable[[sp.Expr], Signs]) -> Iterator[tuple[sp.Expr, Signs]]:
    """What the range of an angle tells of its sine and its cosine."""
    sine, cosine, half = sp.sin(angle), sp.cos(angle), sp.S.Half
    ranges = [
        (0, 1, sine), (-1, 0, -sine), (-half, half, cosine), (half, 3 * half, -cosine),
        (0, 2, 1 - cosine), (-2, 0, 1 - cosine), (-1, 1, 1 + cosine),
    ]  # fmt: skip
    for low, high, positive in ranges:
        if -1 not in (above := signs(angle - low * sp.pi)) and -1 not in (
            below := signs(high * sp.pi - angle)
        ):
            yield positive, above | below | {1}


def at_extreme(expr: sp.Expr, wave: sp.Expr, value: sp.Expr) -> sp.Expr:
    """The expression where a sine or a cosine is ±1, which fixes its angle but for whole turns."""
    angle, fixed = wave.args[0], (sp.acos if isinstance(wave, sp.cos) else sp.asin)(value)

    def turned(argument: sp.Expr, unit: sp.Expr) -> sp.Expr:
        multiples = ((term, term / (unit * angle)) for term in sp.Add.make_args(sp.expand(argument)))
        return sp.Add(*(times * unit * fixed if times.is_integer else term for term, times in multiples))

    expr = expr.replace(lambda x: isinstance(x, WAVES), lambda x: x.func(turned(x.args[0], sp.S.One)))
    return expr.replace(lambda x: isinstance(x, sp.exp), lambda x: sp.exp(turned(x.args[0], sp.I)))


def turns_with(expr: sp.Expr, wave: sp.Expr) -> bool:
    """Whether an expression has a sine or a cosine, real or complex, in the parameters of this one."""
    calls = [*expr.atoms(*WAVES), *(call for call in expr.atoms(sp.exp) if call.has(sp.I))]
    return any(call.free_symbols & wave.free_symbols for call in calls)
