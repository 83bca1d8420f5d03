"""A field for zero tests that puts off its dearest divisions.

Over the roots of a sampled system, one inverse has thousands of terms. Here such a divisor gets a free
generator as its stand-in, once balls prove that it is not zero. Equal elements may then look different,
until `resolved` puts the divisors back into their numerators.
"""

from __future__ import annotations

from symmodes.algebra.certified.ranks import has_full_rank
from symmodes.algebra.expr.symbols import AnyRoot
from symmodes.algebra.linear.fields import Extension
from symmodes.algebra.tower.entry_field import EntryField, Oracle, Units
from symmodes.algebra.tower.tower import Element, Generator, Mpoly

_LONG_RELATION = 60


class LazyField(EntryField):
    def __init__(
        self, capacity: int, units: Units, oracle: Oracle | None, branching: bool, related_roots: bool
    ) -> None:
        super().__init__(capacity, units, oracle, branching, related_roots)
        self._divisors: dict[int, Mpoly] = {}
        self._weights: dict[int, Element] = {}

    def resolved(self, value: Element) -> Element:
        top = value.top
        while self._divisors and any(g.index in self._divisors for g in self.involved(top)):
            images = (self._divisors.get(i, variable) for i, variable in enumerate(self.context.gens()))
            top = self.reduce(top.compose(*images))
        return value if top is value.top else self.fraction(top, value.bottom)

    def invert(self, value: Element) -> Element:
        value = self.resolved(value)
        index = self._stand_in(value.top)
        return (
            super().invert(value) if index is None else self.fraction(value.bottom, self.context.gen(index))
        )

    def _stand_in(self, divisor: Mpoly) -> int | None:
        if not any(g.loose and len(g.relation) > _LONG_RELATION for g in self.algebraic):
            return None
        involved = self.involved(divisor)
        if not any(g.loose for g in involved) or any(g.meaning.free_symbols for g in involved):
            return None
        index = next((i for i, other in self._divisors.items() if other == divisor), None)
        if index is None and has_full_rank(((meaning := self.expression(divisor),),)):
            self.adjoin(meaning, "opaque")
            self._divisors[index := self.generators[-1].index] = divisor
        return index

    def _summed(self, root: AnyRoot, generator: Generator, body: Element) -> Element:
        """By Euler's formula: Σ f(λ)/p′(λ) is the last coefficient of f modulo p."""
        body = self.resolved(body)
        moving = [
            g for g in self.involved(body.top, body.bottom) if g is not generator and g.meaning.has(root)
        ]
        stand_ins = [g for g in moving if g.index in self._divisors]
        if not stand_ins:
            return super()._summed(root, generator, body)
        (first, *_), degrees = stand_ins, body.bottom.degrees()
        if len(moving) > 1 or degrees[first.index] > 1 or body.bottom % first.variable:
            inverse = super().invert(self.resolved(self.fraction(body.bottom)))
            return super()._summed(root, generator, self.fraction(body.top) * inverse)
        total = self.fraction(body.top) * self._weight(generator, first)
        last = self.coefficients(total.top, generator.index)[generator.degree - 1 :]
        return self.fraction(last[0], total.bottom * (body.bottom / first.variable)) if last else self.zero

    def _weight(self, generator: Generator, stand_in: Generator) -> Element:
        """p′(λ) over a divisor. In a residue p′(λ) is a factor of that, so this is short."""
        if stand_in.index not in self._weights:
            relation, divisor = (
                self.poly(map(self.fraction, self.coefficients(poly, generator.index)))
                for poly in (generator.relation, self._divisors[stand_in.index])
            )
            extension = Extension(self, relation)
            value, slope = extension.element(divisor), extension.slope
            rest = extension.short_quotient(value, slope)
            weight = slope / value if rest is None else rest.inverse()
            self._weights[stand_in.index] = weight.poly(self.fraction(generator.variable))
        return self._weights[stand_in.index]
