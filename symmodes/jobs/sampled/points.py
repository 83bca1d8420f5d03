"""The distinct points of the z plane that a problem meets: sampled eigenvalues, and an input's exponents."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product

import sympy as sp
from flint import acb, arb

from symmodes.algebra.certified import balls, raw
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Root
from symmodes.algebra.modal.numbers import complex_number, folded, is_nothing, real_number

_ZERO, _ONE = sp.S.Zero, sp.S.One


@dataclass(eq=False)
class Point:
    """e^{rate + j·angle}, with −π < angle ≤ π. The origin has no rate. Equal points are one object."""

    rate: sp.Expr | None
    angle: sp.Expr
    number: int = 0
    """That of the first eigenvalue of A whose image it is, if there is one."""
    is_mirrored: bool = True
    """Whether the problem is real, so that the point's conjugate goes with it."""

    @cached_property
    def modulus(self) -> sp.Expr:
        if self.rate is None:
            return _ZERO
        return build.applied(sp.exp, self.rate) if self.rate.has(Root) else sp.exp(self.rate)

    @property
    def is_real(self) -> bool:
        return self.angle in (_ZERO, sp.pi)

    @property
    def is_paired(self) -> bool:
        return self.is_mirrored and not self.is_real

    @cached_property
    def is_lower(self) -> bool:
        """Whether it is the lower one of a pair, so that its conjugate can speak for it."""
        return self.is_paired and balls.sign(self.angle) < 0

    @cached_property
    def growth(self) -> int:
        """−1 inside the unit circle, 0 on it and 1 outside."""
        if self.rate is None:
            return -1
        return 0 if self.rate is _ZERO else balls.sign(self.rate)

    @cached_property
    def cartesian(self) -> tuple[sp.Expr, sp.Expr]:
        is_plain = not self.angle.has(Root)
        cosine, sine = (f(self.angle) if is_plain else build.applied(f, self.angle) for f in (sp.cos, sp.sin))
        return self.modulus * cosine, self.modulus * sine

    @cached_property
    def value(self) -> sp.Expr:
        real, imag = self.cartesian
        return real if self.is_real else real + sp.I * imag

    @property
    def members(self) -> tuple[sp.Expr, ...]:
        """Its value, and that of its conjugate if they are a pair."""
        real, imag = self.cartesian
        return (self.value, real - sp.I * imag) if self.is_paired else (self.value,)

    @cached_property
    def numbers(self) -> tuple[sp.Expr, sp.Expr]:
        """Its real and imaginary part, as `real_number` gives them."""
        real, imag = self.cartesian
        return real_number(real), real_number(imag)


class Plane:
    """Hands out one Point for each number. Eigenvalues meet here where their λT differ by 2πj."""

    def __init__(self, is_real: bool) -> None:
        self.is_real = is_real
        self.origin, self.one = Point(None, _ZERO, 0, is_real), Point(_ZERO, _ZERO, 0, is_real)
        self._known = [(self.one, acb(1))]

    def at(self, rate: sp.Expr, angle: sp.Expr) -> Point:
        """e^{rate + j·angle}."""
        point = Point(_ZERO if is_nothing(rate) else rate, _reduced(angle), 0, self.is_real)
        with working_precision(128):
            evaluate = balls.Evaluator()
            ball = (evaluate(rate) + acb(0, 1) * evaluate(angle)).exp()
        for other, other_ball in self._known:
            if ball.overlaps(other_ball) and _are_equal(point, other):
                return other
        self._known.append((point, ball))
        return point

    def polar(self, base: sp.Expr, angle: sp.Expr) -> Point:
        """base·e^{j·angle}, for a real base of either sign."""
        if is_nothing(base):
            return self.origin
        if balls.sign(base) < 0:
            base, angle = -base, angle + sp.pi
        return self.at(sp.log(base), angle)

    def number(self, expr: sp.Expr) -> sp.Expr:
        """A coefficient in its short form. Those of a real problem are known to be real."""
        return real_number(expr) if self.is_real else complex_number(expr)

    def polynomial(self, roots: Iterable[tuple[Point, int]]) -> list[sp.Expr]:
        """The monic one with the members of these points as roots, constant first, with raw coefficients."""
        coefficients = [_ONE]
        for point, count in roots:
            real, imag = point.numbers
            is_pair = point.is_paired
            factor = [folded(point.modulus**2), -2 * real, _ONE] if is_pair else [-real - sp.I * imag, _ONE]
            for _ in range(count):
                products = [_ZERO] * (len(coefficients) + len(factor) - 1)
                for (i, a), (j, b) in product(enumerate(coefficients), enumerate(factor)):
                    products[i + j] = raw.total(products[i + j], raw.product(a, b))
                coefficients = products
        return coefficients


def _are_equal(a: Point, b: Point) -> bool:
    assert a.rate is not None and b.rate is not None
    return is_nothing(a.rate - b.rate) and is_nothing(a.angle - b.angle)


def _reduced(angle: sp.Expr) -> sp.Expr:
    """The same direction between −π and π. It is 0 or π itself where it equals one of those."""
    half_turns = _nearest_half_turns(angle)
    if is_nothing(angle - half_turns * sp.pi):
        return sp.pi if half_turns % 2 else _ZERO
    if half_turns % 2:
        half_turns += balls.sign(angle - half_turns * sp.pi)
    return angle - half_turns * sp.pi


def _nearest_half_turns(angle: sp.Expr) -> int:
    """A whole number that is less than 1 from angle/π."""
    for precision in balls.precisions():
        with working_precision(precision):
            turns = balls.Evaluator()(angle).real / arb.pi()
            if turns.rad() < 0.125:
                break
    mantissa, exponent = map(int, turns.mid().man_exp())
    return round(mantissa * Fraction(2) ** exponent)
