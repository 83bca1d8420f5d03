"""Where each eigenvalue lies against the stability boundary, and the verdict that follows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Literal

import sympy as sp

from symmodes.algebra.cases.boundaries import tidy
from symmodes.algebra.cases.facts import Facts, relation
from symmodes.algebra.cases.signs import product_signs
from symmodes.algebra.certified import balls
from symmodes.algebra.certified.conjugates import imaginary_part, real_part
from symmodes.algebra.linear.fields import ANY_SIGN, Signs
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.modal.poles import Pole, QuadraticPole
from symmodes.spectral.spectrum import Eigenspace
from symmodes.spectral.stability.boundary import Boundary, PlacedRoots, stability_boundary
from symmodes.spectral.stability.criteria import Criterion, criterion_of

StabilityWord = Literal["asymptotically stable", "marginally stable", "unstable"]

INSIDE: Signs = frozenset({-1})
ON_BOUNDARY: Signs = frozenset({0})


@dataclass(frozen=True)
class Place:
    """What is proved about one eigenvalue.

    `growth` holds the signs that Re λ may have, or |λ| − 1 in discrete time. `sign` holds those of λ
    itself, and matters only where it is real.
    """

    growth: Signs
    is_real: bool | None
    sign: Signs = ANY_SIGN


class Family:
    """The eigenvalues that are the roots of one irreducible factor."""

    def __init__(self, space: Eigenspace, naming: Naming, discrete: bool) -> None:
        self.space, self.field, self.discrete = space, naming.field, discrete
        self.poles, self._lower = naming.poles(space.factor), naming.lower(space.factor)
        self.is_constant = all(map(balls.is_constant, self._lower))
        self.is_opaque = any(map(has_complex_parameter, self._lower))
        """Whether it has a complex parameter, of whose parts we can tell nothing."""

    @cached_property
    def criterion(self) -> Criterion:
        return criterion_of(self.field, self.space.factor, self.discrete)

    def places(self, facts: Facts) -> list[Place]:
        """One for each pole."""
        if self.is_constant:
            return self.constant_places
        if self.is_opaque:
            return [Place(ANY_SIGN, None) for _ in self.poles]
        growth = self._shared_growth(facts)
        places = (self._own_place(pole, facts) for pole in self.poles)
        return [Place(p.growth & growth, self._is_real(p, growth), p.sign) for p in places]

    @cached_property
    def constant_places(self) -> list[Place]:
        roots, places = PlacedRoots(self._lower), []
        for pole in self.poles:
            root = getattr(pole, "root", pole.value)
            is_real = not pole.pair if self.field.is_real else not roots.side(root, Boundary.REAL_AXIS)
            growth = frozenset({roots.side(root, stability_boundary(self.discrete))})
            sign = frozenset({roots.side(root, Boundary.IMAGINARY_AXIS)}) if is_real else ANY_SIGN
            places.append(Place(growth, is_real, sign))
        return places

    def _shared_growth(self, facts: Facts) -> Signs:
        """What the test of the whole factor says of each root."""
        if self.criterion.is_symmetric and self.criterion.auxiliary().passes(facts):
            return ON_BOUNDARY
        return INSIDE if self.criterion.passes(facts) else ANY_SIGN

    def _is_real(self, place: Place, growth: Signs) -> bool | None:
        # The real points of the boundary are kept for factors of degree 1, by `watched`.
        is_off_axis = growth == ON_BOUNDARY and self.space.degree > 1
        return False if place.is_real is None and is_off_axis else place.is_real

    def _own_place(self, pole: Pole, facts: Facts) -> Place:
        if pole.pair:
            return Place(facts.signs(self._lower[0] - 1 if self.discrete else pole.real), False)
        if self.space.degree == 1:
            real, imag = cartesian(pole)
            heights = facts.signs(imag)
            is_real = None if 0 in heights and len(heights) > 1 else 0 in heights
            growth = facts.signs(real**2 + imag**2 - 1 if self.discrete else real)
            return Place(growth, is_real, facts.signs(real))
        if not (isinstance(pole, QuadraticPole) and self.field.is_real):
            return Place(ANY_SIGN, None)
        sign = self._beside(pole, 0, facts)
        if not self.discrete:
            return Place(sign, True, sign)
        return Place(product_signs(self._beside(pole, point, facts) for point in (-1, 1)), True, sign)

    def _beside(self, pole: QuadraticPole, point: int, facts: Facts) -> Signs:
        """The signs of λ − point for a real root of a quadratic, from the sum and the product of both."""
        field = self.field
        middles = facts.signs(field.to_sympy(pole.centre - point))
        products = facts.signs(field.to_sympy(self.space.factor(field(point))))
        sides = facts.signs(field.to_sympy(pole.scale)) - {0}
        return frozenset(
            _side_of_root(middle, both, side)
            for middle, both, side in product(middles, products, sides)
            if middle or both < 0  # the roots are real and distinct
        )

    def demands(self) -> list[sp.Rel]:
        """What stability asks of each root, said of the root itself."""
        size = sp.Abs if self.discrete else sp.re
        return [
            sp.Lt(size(pole.value, evaluate=False), int(self.discrete), evaluate=False) for pole in self.poles
        ]

    def watched(self, facts: Facts) -> Iterator[sp.Expr]:
        """Quantities whose vanishing is a case of its own.

        They are those that put a root at 0 or ±1, and the margins that can reach zero but not pass it.
        """
        if self.is_constant:
            return
        field = self.field
        for point in (0, 1, -1) if self.discrete else (0,):
            yield field.to_sympy(self.space.factor(field(point)))
        if self.is_opaque:
            return
        yield from (margin for margin in self.criterion.margins if facts.signs(margin) in ({0, 1}, {0, -1}))
        if self.space.degree == 1:
            yield cartesian(self.poles[0])[1]


def _side_of_root(middle: int, both: int, side: int) -> int:
    """Of the root on this `side` of the middle, given the signs of the middle and of the roots' product."""
    if both < 0:
        return side
    return middle if both > 0 or middle == side else 0


def has_complex_parameter(expr: sp.Expr) -> bool:
    return any(not symbol.is_real for symbol in expr.free_symbols)


def cartesian(pole: Pole) -> tuple[sp.Expr, sp.Expr]:
    """The real and the imaginary part of an eigenvalue that is known by its value."""
    if pole.extension.base.is_real:
        return pole.real, pole.imag
    if pole.extension.degree == 1:
        return tidy(real_part(pole.value)), tidy(imaginary_part(pole.value))
    return sp.re(pole.value, evaluate=False), sp.im(pole.value, evaluate=False)


def growing_signs(space: Eigenspace) -> Signs:
    """The signs of growth at which a mode diverges: a chain does so on the boundary too."""
    return frozenset({0, 1} if space.index > 1 else {1})


def verdict_of(families: Sequence[Family], facts: Facts) -> StabilityWord | None:
    """None where it depends on the parameters."""
    growths = [(family.space, place.growth) for family in families for place in family.places(facts)]
    if any(growth <= growing_signs(space) for space, growth in growths):
        return "unstable"
    if not any(growth & growing_signs(space) for space, growth in growths):
        if all(growth == INSIDE for _, growth in growths):
            return "asymptotically stable"
        return "marginally stable" if any(growth == ON_BOUNDARY for _, growth in growths) else None
    # Some root may be sure to grow though no one root is, as with a and −a.
    needed = [
        relation(margin, ">" if family.space.index > 1 else ">=")
        for family in families
        if not (family.is_constant or family.is_opaque)
        for margin in family.criterion.margins
    ]
    return "unstable" if facts.plus(*needed).are_contradictory() else None
