"""The roots, of rational polynomials past degree 2, that have short radical forms.

These are the biquadratics and the multiples of roots of unity, which include the binomials.
"""

from __future__ import annotations

from dataclasses import dataclass
from math import gcd, lcm, prod

import sympy as sp
from flint import fmpq, fmpq_poly, fmpz

from symmodes.algebra.linear.fields import QQ

_MAX_DEGREE = 8
_MAX_BITS = 24
_MAX_FIELD_DEGREE = 24
_LONG_RADICAND = 10_000


@dataclass(frozen=True)
class Radical:
    """A real root, or the upper root of a pair, as the real and imaginary parts of 1, λ, λ², ….

    `polar` is its modulus and its angle, where those are the short way to write it.
    """

    powers: tuple[tuple[sp.Expr, sp.Expr], ...]
    polar: tuple[sp.Expr, sp.Expr] | None = None


def short_radicals(poly: fmpq_poly) -> list[Radical] | None:
    """The roots of a monic irreducible polynomial, or None where radicals would be long."""
    degree, coefficients = poly.degree(), poly.coeffs()
    if degree > _MAX_DEGREE or any(max(c.p.bit_length(), c.q.bit_length()) > _MAX_BITS for c in coefficients):
        return None
    if not any(coefficients[1:-1]):
        if _field_degree(coefficients[0], degree) > _MAX_FIELD_DEGREE:
            return None
        odd = int(coefficients[0] > 0)
        angles = [sp.Rational(i, degree) for i in range(odd, degree + 1, 2)]
        return _on_a_circle(QQ.to_sympy(abs(coefficients[0])) ** sp.Rational(1, degree), angles, degree)
    size = abs(coefficients[0])
    radius = fmpq(size.p.root(degree), size.q.root(degree))
    if radius**degree == size:
        unit = poly(fmpq_poly([0, radius])) / size
        if unit.denom() == 1 and (order := int(unit.numer().is_cyclotomic())):
            angles = [sp.Rational(2 * i, order) for i in range(1, order // 2 + 1) if gcd(i, order) == 1]
            return _on_a_circle(QQ.to_sympy(radius), angles, degree)
    centre = -coefficients[-2] / degree
    shifted = poly(fmpq_poly([centre, 1]))
    return _biquadratic(centre, shifted[2], shifted[0]) if degree == 4 and not shifted[1] else None


def _field_degree(constant: fmpq, degree: int) -> int:
    """Of the field that holds the roots of xⁿ + constant as they are written, a radical for each prime."""
    exponents = [int(e) for whole in (constant.p, constant.q) for _, e in whole.factor()]
    turn = lcm(4, 2 * degree if constant > 0 else degree)
    return prod(degree // gcd(degree, e) for e in exponents) * int(fmpz(turn).euler_phi()) // 2


def _on_a_circle(radius: sp.Expr, turns: list[sp.Rational], degree: int) -> list[Radical]:
    return [
        Radical(
            tuple(
                (radius**i * sp.cos(i * turn * sp.pi), radius**i * sp.sin(i * turn * sp.pi))
                for i in range(degree)
            ),
            (radius, turn * sp.pi),
        )
        for turn in turns
    ]


def _biquadratic(centre: fmpq, b: fmpq, c: fmpq) -> list[Radical]:
    """The roots of x⁴ + b·x² + c, where x = λ − centre."""
    half, spread = -b / 2, b * b / 4 - c
    if spread > 0:
        offsets = []
        for side in (1, -1):
            is_real = side > 0 if c < 0 else half > 0
            size = _surd_root(half, side, spread) if is_real else _surd_root(-half, -side, spread)
            offsets += [(size, sp.S.Zero), (-size, sp.S.Zero)] if is_real else [(sp.S.Zero, size)]
    else:
        x, y = _surd_root(half / 2, 1, c / 4), _surd_root(-half / 2, 1, c / 4)
        offsets = [(x, y), (-x, y)]
    radicals = []
    for x, y in offsets:
        x += QQ.to_sympy(centre)
        powers = [(sp.S.One, sp.S.Zero)]
        for _ in range(3):
            re, im = powers[-1]
            powers.append((sp.expand(re * x - im * y), sp.expand(re * y + im * x)))
        radicals.append(Radical(tuple(powers)))
    return radicals


def _surd_root(a: fmpq, side: int, square: fmpq) -> sp.Expr:
    """√(a + side·√square), without the nesting where that is possible."""
    whole, inner = QQ.to_sympy(a), sp.sqrt(QQ.to_sympy(square))
    norm = sp.sqrt(QQ.to_sympy(a * a - square))
    if norm.is_Rational and not inner.is_Rational:
        return sp.sqrt((whole + norm) / 2) + side * sp.sqrt((whole - norm) / 2)
    return sp.sqrt(whole + side * inner)


def has_long_surd(expr: sp.Expr) -> bool:
    """Whether a root of a long number, such as √3139751, makes an expression too long to read."""
    return any(map(is_long_surd, expr.atoms(sp.Pow)))


def is_long_surd(x: sp.Basic) -> bool:
    return bool(x.is_Pow and x.base.is_Integer and x.base.p >= _LONG_RADICAND and x.exp.is_Rational)
