"""A set of parameter values, as a union of cells."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from sympy.logic.boolalg import Boolean

from symmodes.algebra.cases.signs import allowed_signs
from symmodes.algebra.linear.fields import ANY_SIGN, Signs
from symmodes.errors import LimitError
from symmodes.spectral.regions.quantities import factors_of, size_of
from symmodes.spectral.regions.search import NONZERO, ZERO
from symmodes.spectral.regions.space import POSITIVE, Cell, Space, narrowed

_MAX_OPEN_FACTORS = 3
_MAX_CELLS = 300


@dataclass(frozen=True, eq=False)
class Region:
    """No cell is known to be empty. Outside the assumptions of its space, a region means nothing.

    >>> from symmodes.algebra.cases.facts import Facts
    >>> K = sp.Symbol("K", real=True)
    >>> everywhere(Space(Facts())).where(6 * K - K**2, POSITIVE).cells
    ({K: frozenset({1}), K - 6: frozenset({-1})},)
    """

    space: Space
    cells: tuple[Cell, ...]

    def of(self, cells: Iterable[Cell]) -> Region:
        """Another region of the same space."""
        kept: list[Cell] = []
        for cell in cells:
            if cell not in kept and not self.space.is_empty(cell):
                kept.append(cell)
            if len(kept) > _MAX_CELLS:
                raise LimitError("The conditions on the parameters are too many. Assume some of their signs.")
        return Region(self.space, tuple(kept))

    @property
    def is_never(self) -> bool:
        return not self.cells

    @cached_property
    def is_always(self) -> bool:
        return self.covers({})

    @property
    def quantities(self) -> list[sp.Expr]:
        return sorted({quantity for cell in self.cells for quantity in cell}, key=size_of)

    def __or__(self, other: Region) -> Region:
        return self.of([*self.cells, *other.cells])

    def __and__(self, other: Region) -> Region:
        return self.of(_common(mine, theirs) for mine in self.cells for theirs in other.cells)

    def __sub__(self, other: Region) -> Region:
        return self.of(part for cell in self.cells for part in outside(self.space, cell, other.cells))

    def __invert__(self) -> Region:
        return everywhere(self.space) - self

    def covers(self, cell: Cell) -> bool:
        """True only with a proof."""
        return next(outside(self.space, cell, self.cells), None) is None

    def where(self, quantity: sp.Expr, signs: Signs) -> Region:
        """The part in which a real quantity has one of these signs. Its denominator is not zero there."""
        sign, factors = factors_of(quantity)
        if not sign or not factors:
            return self if sign in signs else self.of([])
        factors = tuple(sorted(factors, key=lambda factor: size_of(factor[0])))
        return self.of(part for cell in self.cells for part in self._parts(cell, sign, factors, signs))

    def where_positive(self, quantities: Iterable[sp.Expr]) -> Region:
        region = self
        for quantity in sorted(quantities, key=size_of):  # a short one settles the factors of a long one
            region = region.where(quantity, POSITIVE)
        return region

    def _parts(
        self, cell: Cell, sign: int, factors: Sequence[tuple[sp.Expr, int]], signs: Signs
    ) -> Iterator[Cell]:
        for factor, exponent in factors:
            if exponent > 0 and 0 in signs:
                yield narrowed(cell, factor, ZERO)
            cell = narrowed(cell, factor, NONZERO)
        if signs >= NONZERO:
            yield cell
        elif signs != ZERO:
            (side,) = signs - ZERO
            yield from self._sides(cell, [factor for factor, power in factors if power % 2], side * sign)

    def _sides(self, cell: Cell, factors: list[sp.Expr], side: int) -> Iterator[Cell]:
        """The parts of a cell in which a product of factors that are not zero has the sign `side`."""
        if not factors:
            if side == 1:
                yield cell
            return
        first, *others = factors
        is_long = len(factors) > _MAX_OPEN_FACTORS and len(sp.Mul(*factors).free_symbols) > 1
        if is_long and all(self.space.signs(cell, factor) == NONZERO for factor in factors):
            yield narrowed(cell, sp.Mul(*factors), frozenset({side}))
            return
        for sign in (1, -1):
            part = narrowed(cell, first, frozenset({sign}))
            if not self.space.is_empty(part):
                yield from self._sides(part, others, side * sign)


def everywhere(space: Space) -> Region:
    return Region(space, ({},))


def region_of(space: Space, condition: Boolean) -> Region:
    """Where a Boolean of relations between real quantities is true."""
    whole = everywhere(space)
    if condition in (sp.true, sp.false):
        return whole if condition else whole.of([])
    if isinstance(condition, sp.Not):
        return ~region_of(space, condition.args[0])
    if isinstance(condition, sp.Or):
        return whole.of(cell for member in condition.args for cell in region_of(space, member).cells)
    if isinstance(condition, sp.And):
        for member in condition.args:
            whole &= region_of(space, member)
        return whole
    if not isinstance(condition, sp.Rel):
        return region_of(space, condition.to_nnf())
    return _compared(whole, condition.lhs - condition.rhs, allowed_signs(condition))


def _compared(region: Region, quantity: sp.Expr, signs: Signs) -> Region:
    """As `where`, but an absolute value is taken on each side of zero."""
    size = min((x for x in quantity.atoms(sp.Abs) if x.free_symbols), key=size_of, default=None)
    if size is None:
        return region.where(quantity, signs)
    (inner,) = size.args
    above = _compared(region.where(inner, POSITIVE | ZERO), quantity.xreplace({size: inner}), signs)
    return above | _compared(region.where(-inner, POSITIVE), quantity.xreplace({size: -inner}), signs)


def _common(left: Cell, right: Cell) -> Cell:
    for quantity, signs in right.items():
        left = narrowed(left, quantity, signs)
    return left


def outside(space: Space, cell: Cell, others: Sequence[Cell]) -> Iterator[Cell]:
    """Cells that do not overlap, and make up what the others leave of this one."""
    if any(_is_within(cell, other) for other in others) or space.is_empty(cell):
        return
    for place, other in enumerate(others):
        if space.is_empty(_common(cell, other)):
            continue
        for quantity, signs in other.items():
            yield from outside(space, narrowed(cell, quantity, ANY_SIGN - signs), others[place + 1 :])
            cell = narrowed(cell, quantity, signs)
        return
    yield cell


def _is_within(cell: Cell, other: Cell) -> bool:
    """Whether that is plain from the signs alone."""
    return all(cell.get(quantity, ANY_SIGN) <= signs for quantity, signs in other.items())
