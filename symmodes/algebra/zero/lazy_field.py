"""A field for zero tests that puts off its dearest divisions.

Over the roots of a sampled system, one inverse has thousands of terms. Here such a divisor gets a free
generator as its stand-in, once balls prove that it is not zero. Equal elements may then look different,
until `resolved` puts the divisors back into their numerators.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

import sympy as sp

from symmodes.algebra.certified.ranks import has_full_rank
from symmodes.algebra.expr.symbols import AnyRoot, letters_of, parameters_of, s, z
from symmodes.algebra.linear.fields import Extension, Field
from symmodes.algebra.tower.entry_field import EntryField, Oracle, Units, field_of
from symmodes.algebra.tower.tower import Element, Generator, Mpoly, Restart

_LONG_RELATION = 60
_HIGH_DEGREE = 4
_VARIABLES = (s, z)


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
        if not self.algebraic or divisor.is_constant():
            return None
        for index, other in self._divisors.items():
            if other == divisor:
                return index
        if not self._is_dear_and_nonzero(divisor):
            return None
        self.adjoin(self.expression(divisor), "opaque")
        self._divisors[self.generators[-1].index] = divisor
        return self.generators[-1].index

    def _is_dear_and_nonzero(self, divisor: Mpoly) -> bool:
        involved = self.involved(divisor)
        if not any(g.loose for g in involved):
            # A polynomial in s over many surds, whose norm would be of a high degree in s.
            is_function = any(g.meaning in _VARIABLES for g in involved)
            return is_function and prod(g.degree or 1 for g in involved) >= _HIGH_DEGREE
        if any(g.meaning.free_symbols for g in involved):
            return self._is_long_in_parameters(divisor, involved) and _is_nonzero_somewhere(
                self.expression(divisor)
            )
        is_long = any(g.loose and len(g.relation) > _LONG_RELATION for g in self.algebraic)
        return is_long and has_full_rank(((self.expression(divisor),),))

    def _is_long_in_parameters(self, divisor: Mpoly, involved: list[Generator]) -> bool:
        """Whether it is like p′(λ), for any root λ of a cubic or worse in plain parameters."""
        *others, root = involved
        if not (root.degree >= 3 and root.meaning.has(AnyRoot)) or divisor.degrees()[root.index] < 2:
            return False
        others += [g for g in self.involved(root.relation) if g is not root]
        return all(g.kind == "symbol" and g.meaning not in _VARIABLES for g in others)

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


def _is_nonzero_somewhere(expr: sp.Expr) -> bool:
    """At one point of the parameters, for every root. Its norm is then not the zero polynomial."""
    names = sorted(parameters_of([expr]), key=str)
    return has_full_rank(((expr,),), {name: sp.prime(3 * i + 5) for i, name in enumerate(names)})


class FieldPool:
    """The fields of earlier zero tests. Claims about one problem mostly share their radicals."""

    def __init__(self, oracle: Oracle | None) -> None:
        self._oracle = oracle
        self._fields: dict[tuple[frozenset[sp.Basic], bool], Field] = {}

    def field_for(
        self, exprs: Sequence[sp.Expr], related_roots: bool, letters: set[sp.Basic] | None = None
    ) -> Field:
        """A field that has converted the expressions. It has the very same letters, but for symbols."""
        letters = letters_of(exprs) if letters is None else letters
        while sums := {letter for letter in letters if isinstance(letter, sp.RootSum)}:
            letters = (letters - sums) | {total.poly for total in sums} | letters_of(x.fun.expr for x in sums)
        if not letters:
            return field_of(exprs)
        key = frozenset(letter for letter in letters if not letter.is_Symbol), related_roots
        # It is put back only after a conversion that nothing has cut short.
        if (field := self._fields.pop(key, None)) is not None:
            try:
                for expr in exprs:
                    field.convert(expr)
            except Restart:
                field = None
        if field is None:
            capacity = 7 if len(letters) < 6 else 15
            field = field_of(
                exprs, self._oracle, related_roots=related_roots, kind=LazyField, capacity=capacity
            )
        self._fields[key] = field
        return field
