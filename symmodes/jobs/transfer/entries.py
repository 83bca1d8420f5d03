"""One entry of a transfer matrix: a rational function in lowest terms."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import unaliased
from symmodes.algebra.linear.fields import Field
from symmodes.algebra.linear.polynomials import Factored, Poly, Scalar, expanded
from symmodes.algebra.modal.naming import Naming


@dataclass(frozen=True, eq=False)
class TransferEntry:
    """numerator over the product of `poles`. The factors in `common` have been cancelled from both."""

    field: Field
    numerator: Poly
    poles: Factored
    common: Factored

    @classmethod
    def reduced(cls, field: Field, numerator: Poly, factors: Factored) -> TransferEntry:
        poles, common = [], []
        for factor, exponent in factors:
            left = exponent
            while left and not numerator % factor:
                numerator, left = numerator // factor, left - 1
            poles += [(factor, left)] if left else []
            common += [(factor, exponent - left)] if left < exponent else []
        return cls(field, numerator, poles, common)

    @cached_property
    def denominator(self) -> Poly:
        return expanded(self.field, self.poles)

    @property
    def gain(self) -> Scalar:
        """What multiplies the monic factors."""
        return self.numerator[self.numerator.degree()] if self.numerator else self.field.zero

    @cached_property
    def zeros(self) -> Factored:
        factors = self.field.factor(self.numerator) if self.numerator.degree() > 0 else []
        return sorted(factors, key=lambda item: item[0].degree())

    def at(self, point: int) -> Scalar | None:
        """None at a pole."""
        below = self.denominator(self.field(point))
        return self.numerator(self.field(point)) / below if below else None

    def cleared(self) -> tuple[Scalar, Factored, Factored]:
        """The gain, and the factors above and below with no fractions in them: ms² + bs + k."""
        if not self.field.parameters:
            return self.gain, self.zeros, self.poles
        gain, sides = self.gain, []
        for factors, side in ((self.zeros, 1), (self.poles, -1)):
            polys = [(self.field.matrix([p.coeffs()[::-1]]).primitive().entries, e) for p, e in factors]
            sides.append([(self.field.poly(reversed(c)), exponent) for c, exponent in polys])
            for coefficients, exponent in polys:
                gain /= coefficients[0] ** (exponent * side)
        return gain, sides[0], sides[1]

    def expression(self, variable: sp.Symbol) -> sp.Expr:
        if not self.numerator:
            return sp.S.Zero
        gain, above, below = self.cleared()
        powers = [*above, *((factor, -exponent) for factor, exponent in below)]
        factors = (self.field.poly_to_sympy(factor, variable) ** exponent for factor, exponent in powers)
        return build.product([self.field.to_sympy(gain), *factors])

    def coprimality(self) -> list[Scalar]:
        """What must not be zero for the entry to keep its degrees, and to stay in lowest terms."""
        if not self.poles and self.numerator.degree() < 1:
            return []
        pairs = ((zero, pole) for zero, _ in self.zeros for pole, _ in self.poles)
        return [self.gain, *(pole.resultant(zero) for zero, pole in pairs)]


def roots_of(field: Field, factors: Factored) -> tuple[sp.Expr, ...]:
    """Each root as often as its exponent. A quadratic's are right whatever the sign of its discriminant."""
    naming = Naming(field, abbreviated=bool(field.parameters))
    return tuple(
        unaliased(pole.at(pole.extension.root.coordinates, lower))
        for factor, exponent in factors
        for pole in naming.poles(factor)
        for lower in (False, True)[: 1 + pole.pair]
        for _ in range(exponent)
    )
