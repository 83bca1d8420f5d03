"""On which side of an axis, or of the unit circle, a root of a polynomial with constant coefficients lies.

A ball can prove that a root is off the boundary, but never that it is on it. Symmetry proves that: the
roots which p shares with its mirror image are mirrored among themselves, so if the image of one of
them can be no other root, that root is its own image.
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum

import sympy as sp
from flint import acb, arb

from symmodes.algebra.certified import balls
from symmodes.algebra.certified.conjugates import conjugate
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr.symbols import Root
from symmodes.algebra.linear.fields import Field
from symmodes.algebra.linear.polynomials import Poly, horner
from symmodes.algebra.tower.entry_field import field_of
from symmodes.errors import LimitError


class Boundary(Enum):
    IMAGINARY_AXIS = "imaginary axis"
    UNIT_CIRCLE = "unit circle"
    REAL_AXIS = "real axis"

    def offset(self, point: acb) -> arb:
        """Re λ, |λ| − 1 or Im λ."""
        if self is Boundary.UNIT_CIRCLE:
            return abs(point) - 1
        return point.real if self is Boundary.IMAGINARY_AXIS else point.imag

    def image(self, point: acb) -> acb:
        if self is Boundary.UNIT_CIRCLE:
            return 1 / point.conjugate()
        return -point.conjugate() if self is Boundary.IMAGINARY_AXIS else point.conjugate()

    def mirrored(self, coefficients: Sequence[sp.Expr]) -> list[sp.Expr]:
        """The polynomial whose roots are the images of this one's. Both are listed constant first."""
        image = [conjugate(c) for c in coefficients]
        if self is Boundary.UNIT_CIRCLE:
            return image[::-1]
        return [c * (-1) ** i for i, c in enumerate(image)] if self is Boundary.IMAGINARY_AXIS else image


def stability_boundary(discrete: bool) -> Boundary:
    return Boundary.UNIT_CIRCLE if discrete else Boundary.IMAGINARY_AXIS


class PlacedRoots:
    """The roots of the squarefree monic polynomial with these lower coefficients."""

    def __init__(self, lower: Sequence[sp.Expr]) -> None:
        self._lower = tuple(lower)
        self._evaluators: dict[int, balls.Evaluator] = {}
        self._unmirrored: dict[Boundary, list[sp.Expr]] = {}

    def side(self, root: sp.Expr, boundary: Boundary) -> int:
        """The sign of the boundary's `offset` at one of the roots."""
        for precision in balls.precisions(128):
            with working_precision(precision):
                evaluate = self._evaluators.setdefault(precision, balls.Evaluator())
                point = evaluate(root)
                offset = boundary.offset(point)
                if not offset.contains(0):
                    return 1 if offset > 0 else -1
                if offset.is_zero() or self._is_own_image(point, boundary, evaluate):
                    return 0
        raise LimitError(f"Cannot decide exactly whether the eigenvalue {root} is on the {boundary.value}.")

    def _is_own_image(self, point: acb, boundary: Boundary, evaluate: balls.Evaluator) -> bool:
        if horner([evaluate(c) for c in self._unmirrored_part(boundary)], point).contains(0):
            return False
        both = point.union(boundary.image(point))
        return len(self._lower) == 1 or sum(both.overlaps(r) for r in evaluate.roots(self._lower)) == 1

    def _unmirrored_part(self, boundary: Boundary) -> list[sp.Expr]:
        """The factor that holds the roots whose images are not roots."""
        if boundary not in self._unmirrored:
            own = [*self._lower, sp.S.One]
            image = boundary.mirrored(own)
            field = field_of([*own, *image])
            poly, mirror = (field.poly(map(field.convert, c)) for c in (own, image))
            self._unmirrored[boundary] = [field.to_sympy(c) for c in (poly // poly.gcd(mirror)).coeffs()]
        return self._unmirrored[boundary]


def root_sides(field: Field, factor: Poly, discrete: bool) -> list[int]:
    """For each root of a squarefree monic polynomial: −1 inside the stability boundary, 0 on it, 1 beyond."""
    lower = [field.to_sympy(c) for c in factor.coeffs()[:-1]]
    roots = [-lower[0]] if len(lower) == 1 else [Root(index, *lower) for index in range(len(lower))]
    placed = PlacedRoots(lower)
    return [placed.side(root, stability_boundary(discrete)) for root in roots]
