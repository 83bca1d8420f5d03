"""A verdict for all values of the parameters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import sympy as sp
from sympy.logic.boolalg import Boolean

from symmodes.algebra.cases.facts import Facts
from symmodes.algebra.cases.signs import allowed_signs
from symmodes.algebra.linear.fields import ANY_SIGN
from symmodes.errors import LimitError
from symmodes.spectral.regions.plain import plainest, relation_of
from symmodes.spectral.regions.region import Region, outside
from symmodes.spectral.regions.space import Cell, Point, holds_at

_CELLS_SAMPLED = 3


@dataclass(frozen=True, eq=False)
class Decision:
    """Something holds in the `region`, and fails outside it. In the `gaps`, that could not be decided."""

    region: Region
    gaps: Sequence[Cell] = ()

    @cached_property
    def boolean(self) -> Boolean:
        """The region in its plainest form."""
        return plainest(self.region)

    @property
    def is_always(self) -> bool:
        return self.boolean is sp.true

    @property
    def is_never(self) -> bool:
        return self.boolean is sp.false

    @property
    def value(self) -> bool | Boolean:
        """A Python bool, where it does not depend on the parameters."""
        return bool(self.boolean) if self.is_always or self.is_never else self.boolean

    @property
    def not_covered(self) -> list[tuple[sp.Rel, ...]]:
        return [tuple(relation_of(*item) for item in gap.items()) for gap in self.gaps]

    def at(self, point: Point) -> bool | None:
        """What the Boolean says at a point, or None in a gap."""
        if any(holds_at(gap, point) for gap in self.gaps):
            return None
        if self.boolean.has(sp.CRootOf):  # its field would be of too high a degree
            return any(holds_at(cell, point) for cell in self.region.cells)
        return is_true_at(self.boolean, point)

    def telling_cells(self) -> Iterator[Cell]:
        """Where a wrong verdict would show: inside the region, outside it, and on its borders."""
        region = self.region
        yield from region.cells[:_CELLS_SAMPLED]
        with suppress(LimitError):
            yield from islice(outside(region.space, {}, region.cells), _CELLS_SAMPLED)
        for quantity in region.quantities[:_CELLS_SAMPLED]:
            yield from ({quantity: frozenset({sign})} for sign in sorted(ANY_SIGN, key=abs))


def is_true_at(condition: Boolean, point: Point) -> bool:
    """Exactly. A relation that has no value at the point is false."""
    if isinstance(condition, sp.Rel):
        gap = (condition.lhs - condition.rhs).xreplace(point)
        return not gap.has(sp.nan, sp.zoo) and Facts().signs(gap) <= allowed_signs(condition)
    if not condition.args:
        return bool(condition)
    return bool(condition.func(*(is_true_at(member, point) for member in condition.args)))
