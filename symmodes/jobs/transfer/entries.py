"""One entry of a transfer matrix: a rational function in lowest terms."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from symmodes.algebra.cases.facts import Facts
from symmodes.algebra.certified import raw
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Root, unaliased
from symmodes.algebra.linear.fields import Field
from symmodes.algebra.linear.polynomials import Factored, Poly, Scalar, expanded
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.zero.identities import is_zero
from symmodes.jobs.working.probing import vanishes_in_balls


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
            if left:
                poles.append((factor, left))
            if left < exponent:
                common.append((factor, exponent - left))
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
    roots: list[sp.Expr] = []
    for factor, exponent in factors:
        for pole in naming.poles(factor):
            root = pole.extension.root.coordinates
            roots += [unaliased(pole.at(root))] * exponent
            if pole.pair:
                roots += [unaliased(pole.at(root, lower=True))] * exponent
    return tuple(roots)


def are_roots(field: Field, factors: Factored, roots: Sequence[sp.Expr], facts: Facts) -> bool:
    """Whether these are the roots, in the order of `roots_of`. A named root must name its own polynomial."""
    rest = list(roots)
    for factor, exponent in factors:
        count = factor.degree() * exponent
        own, rest = rest[:count], rest[count:]
        if len(set(own)) != factor.degree() or any(own.count(root) != exponent for root in own):
            return False
        lower = tuple(map(field.to_sympy, factor.coeffs()[:-1]))
        for root in set(own):
            if isinstance(root, Root):
                is_root = root.args[1:] == lower
            elif factor.degree() == 1:
                is_root = root == field.to_sympy(-factor[0]) or is_zero(root + lower[0], oracle=facts.signs)
            else:
                terms = (raw.product(c, raw.power(root, i)) for i, c in enumerate((*lower, sp.S.One)))
                value = raw.total(*terms)
                is_root = vanishes_in_balls(value, facts) or is_zero(value, oracle=facts.signs)
            if not is_root:
                return False
    return not rest
