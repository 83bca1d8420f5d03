"""Roots in parameters, past degree 2, that can be written in real form once some signs are known."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import sympy as sp

from symmodes.algebra.linear.fields import Extension, Field
from symmodes.algebra.linear.polynomials import Poly, Scalar
from symmodes.algebra.modal.poles import Abbreviate, Pole, split_square_root

_ZERO = sp.S.Zero
GAP = "Omega"
"""The name of the difference between the two values of λ², which the poles of a biquadratic share."""


@dataclass(frozen=True)
class Biquadratic:
    """λ² = centre ± √spread, where both values are real. `signs` are those of the upper and the lower."""

    centre: Scalar
    spread: Scalar
    signs: tuple[int, int]


def as_biquadratic(field: Field, factor: Poly) -> Biquadratic | None:
    """For s⁴ + b·s² + c in parameters, if the assumptions put each root on one of the axes."""
    if factor.degree() != 4 or factor[1] or factor[3] or not (field.parameters and field.is_real):
        return None
    centre = -factor[2] / 2
    spread, products, middles = centre**2 - factor[0], field.signs(factor[0]), field.signs(centre)
    if 1 not in products:
        return Biquadratic(centre, spread, (1, -1))
    if -1 in products or {-1, 1} <= middles or -1 in field.signs(spread):
        return None
    return Biquadratic(centre, spread, (1, 1) if 1 in middles else (-1, -1))


class AxisPole(Pole):
    """A real root, or a pair ±jω, with λ² = centre + side·√spread. It is `size` or j·`size`."""

    def __init__(
        self, extension: Extension, shape: Biquadratic, side: int, size: sp.Expr, gap: sp.Expr,
        abbreviate: Abbreviate,
    ) -> None:  # fmt: skip
        """`gap` is the greater λ² less the smaller, 2√spread, as it is to be written."""
        is_real = shape.signs[0 if side > 0 else 1] > 0
        real, imag = (size, _ZERO) if is_real else (_ZERO, size)
        super().__init__(extension, real, imag, abbreviate)
        self._shape, self._side, self._size, self._gap = shape, side, size, gap

    def _in_square(self, constant: Scalar, slope: Scalar) -> sp.Expr:
        """constant + slope·λ²."""
        field, shape = self.extension.base, self._shape
        even, odd = field.to_sympy(constant + slope * shape.centre), slope * self._side
        if field.size(odd * shape.spread) < field.size(odd):
            return even + field.to_sympy(2 * odd * shape.spread) / self._gap
        return even + field.to_sympy(odd / 2) * self._gap

    def parts(self, coordinates: Sequence[Scalar], scale: int = 1) -> tuple[sp.Expr, sp.Expr]:
        c0, c1, c2, c3 = (c * scale for c in coordinates)
        even, odd = self._in_square(c0, c2), self._in_square(c1, c3) * self._size
        return (even, odd) if self.pair else (even + odd, _ZERO)

    def _polar(self) -> tuple[sp.Expr, sp.Expr]:
        return self.imag, sp.pi / 2


def axis_poles(extension: Extension, shape: Biquadratic, namer: Callable[[int], Abbreviate]) -> list[Pole]:
    """The slower first, or the real ones. `namer(i)` names the quantities of pole i, counted from 0."""
    field = extension.base
    scale, radical, _ = split_square_root(field, shape.spread)
    size = field.to_sympy(scale)
    root = sp.sqrt(field.to_sympy(shape.spread)) if -1 in field.signs(scale) else size * radical
    gap = namer(0)(GAP, 2 * root)
    poles: list[Pole] = []
    for side, sign in zip((1, -1), shape.signs):
        abbreviate = namer(len(poles))
        square = sign * field.to_sympy(shape.centre) + sign * side * gap / 2
        size = abbreviate("sigma" if sign > 0 else "omega", sp.sqrt(square))
        for signed in (size, -size) if sign > 0 else (size,):
            poles.append(AxisPole(extension, shape, side, signed, gap, abbreviate))
    return poles


class RemainingPair(Pole):
    """The pair α ± jω of a cubic with one real root r: the roots of its quotient by s − r."""

    def __init__(self, real_pole: Pole, abbreviate: Abbreviate) -> None:
        extension, r = real_pole.extension, real_pole.real
        field, factor = extension.base, extension.modulus
        real = field.poly_to_sympy(field.poly([-factor[2], -1]) / 2, r)
        square = field.poly([factor[1] - factor[2] ** 2 / 4, factor[2] / 2, field(3) / 4])
        imag = sp.sqrt(field.poly_to_sympy(square, r))
        super().__init__(extension, abbreviate("alpha", real), abbreviate("omega", imag), abbreviate)

    def parts(self, coordinates: Sequence[Scalar], scale: int = 1) -> tuple[sp.Expr, sp.Expr]:
        c0, c1, c2 = (self.extension.base.to_sympy(c * scale) for c in coordinates)
        alpha, omega = self.real, self.imag
        return c0 + c1 * alpha + c2 * (alpha**2 - omega**2), (c1 + 2 * c2 * alpha) * omega
