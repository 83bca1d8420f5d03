"""The Routh–Hurwitz and Jury tests, which place the roots of a polynomial without finding them."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

import sympy as sp

from symmodes.algebra.cases.conditions import conditions_for_sign, simplified
from symmodes.algebra.cases.facts import Facts, relation
from symmodes.algebra.certified.conjugates import conjugate
from symmodes.algebra.linear.fields import Field
from symmodes.algebra.linear.polynomials import Poly, Scalar, monic
from symmodes.algebra.tower.entry_field import field_of


class Criterion:
    """The test of one real monic polynomial. Its roots are stable exactly when every margin is positive.

    By continuity, a negative margin proves that a root lies beyond the boundary.
    """

    def __init__(self, field: Field, poly: Poly) -> None:
        self.field, self.poly, self.degree = field, poly, int(poly.degree())

    @property
    def table(self) -> list[list[Scalar]]:
        raise NotImplementedError

    @property
    def is_symmetric(self) -> bool:
        """Whether the roots are their own mirror images in the boundary, as a set."""
        raise NotImplementedError

    def auxiliary(self) -> Criterion:
        """For a symmetric polynomial: a test that passes exactly when all its roots are on the boundary."""
        raise NotImplementedError

    def scalar_margins(self) -> list[Scalar]:
        raise NotImplementedError

    @cached_property
    def margins(self) -> list[sp.Expr]:
        return [self.field.to_sympy(margin) for margin in self.scalar_margins()]

    def passes(self, facts: Facts) -> bool:
        return all(facts.signs(margin) == {1} for margin in self.margins)


class Routh(Criterion):
    @cached_property
    def table(self) -> list[list[Scalar]]:
        """The rows, from the highest power down. They end early at one that starts with zero."""
        falling = self.poly.coeffs()[::-1]
        rows = [falling[0::2], falling[1::2]]
        while len(rows) <= self.degree and rows[-1][0]:
            upper, lower = rows[-2], [*rows[-1], self.field.zero]
            rows.append([upper[i] - upper[0] * lower[i] / lower[0] for i in range(1, len(upper))])
        return rows

    def scalar_margins(self) -> list[Scalar]:
        """The Hurwitz determinants, whose ratios are the table's first column; the last is cancelled."""

        def determinant(size: int) -> Scalar:
            places = [[self.degree - 1 - 2 * j + i for j in range(size)] for i in range(size)]
            return self.field.matrix([[self.poly[e] if e >= 0 else 0 for e in row] for row in places]).det()

        return [*map(determinant, range(1, self.degree)), self.poly[0]]

    @property
    def is_symmetric(self) -> bool:
        return not any(self.table[1])

    def auxiliary(self) -> Criterion:
        return Routh(self.field, self.poly + self.poly.derivative())


class Jury(Criterion):
    @cached_property
    def table(self) -> list[list[Scalar]]:
        """Coefficients from the highest power down: each row is first·row − last·(the row reversed)."""
        rows = [self.poly.coeffs()[::-1]]
        while len(row := rows[-1]) > 3:
            rows.append([row[0] * a - row[-1] * b for a, b in zip(row[:-1], row[::-1])])
        return rows

    def scalar_margins(self) -> list[Scalar]:
        one = self.field.one
        ends = [self.poly(one), self.poly(-one) * (-1) ** self.degree]
        return ends + [row[0] + row[-1] * side for row in self.table if len(row) > 2 for side in (-1, 1)]

    @property
    def is_symmetric(self) -> bool:
        return bool(self.poly[0]) and bool(monic(self.field.poly(self.table[0])) == self.poly)

    def auxiliary(self) -> Criterion:
        return Jury(self.field, monic(self.poly.derivative()))


def criterion_of(field: Field, poly: Poly, discrete: bool) -> Criterion:
    """A complex polynomial is first multiplied by its conjugate, whose roots are just as stable."""
    if not field.is_real:
        own = [field.to_sympy(c) for c in poly.coeffs()]
        conjugates = [conjugate(c) for c in own]
        field = field_of([*own, *conjugates])
        poly, other = (field.poly(map(field.convert, c)) for c in (own, conjugates))
        poly = poly if poly == other else poly * other
    return Jury(field, poly) if discrete else Routh(field, poly)


def positivity_conditions(margins: Iterable[sp.Expr], facts: Facts) -> tuple[sp.Basic, ...]:
    """The fewest and plainest relations that we find to say that every margin is positive; or (false,)."""
    kept: list[sp.Rel] = []
    for margin in margins:
        known = facts.plus(*kept)
        if 1 not in known.signs(margin):
            return (sp.false,)
        kept += conditions_for_sign(margin, ">", known)
    if facts.plus(*kept).are_contradictory():
        return (sp.false,)
    kept = simplified(kept, facts)
    for condition in kept.copy():
        others = [other for other in kept if other != condition]
        kept = [*others, *_bounds(condition, facts.plus(*others))]
    return tuple(simplified(kept, facts))


def _bounds(condition: sp.Rel, facts: Facts) -> list[sp.Rel]:
    """A quadratic inequality in one parameter as bounds on it, where it allows one interval."""
    if condition.rel_op == "!=" or len(condition.free_symbols) > 1:
        return [condition]
    (parameter,) = condition.free_symbols
    poly = (condition.gts - condition.lts).as_poly(parameter)
    if poly is None or poly.domain not in (sp.ZZ, sp.QQ) or poly.degree() != 2 or poly.discriminant() <= 0:
        return [condition]
    lead, slope, _ = poly.all_coeffs()
    low, high = (
        -slope / (2 * lead) + side * sp.sqrt(poly.discriminant()) / abs(2 * lead) for side in (-1, 1)
    )
    if lead < 0:
        return [relation(parameter - low, ">"), relation(parameter - high, "<")]
    rays = [relation(parameter - low, "<"), relation(parameter - high, ">")]
    rays = [ray for ray in rays if not facts.plus(ray).are_contradictory()]
    return rays if len(rays) == 1 else [condition]
