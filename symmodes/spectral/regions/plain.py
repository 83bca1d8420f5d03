"""A region in its plainest form: 0 < K < 6, or b₃ ≠ 0 and 3b₂ ≠ b₃."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby

import sympy as sp
from sympy.logic.boolalg import Boolean

from symmodes.algebra.cases.conditions import presented
from symmodes.algebra.cases.facts import Facts, relation
from symmodes.algebra.linear.fields import ANY_SIGN, QQ, Signs
from symmodes.spectral.regions.line import Cut, Piece, pieces_of
from symmodes.spectral.regions.quantities import roots_of, size_of
from symmodes.spectral.regions.region import Region, outside
from symmodes.spectral.regions.search import NONZERO, ZERO, TooHard, polynomials_of, univariate
from symmodes.spectral.regions.space import OPERATORS, Cell

_ROUNDED_DIGITS, _ROUNDED_BITS = 6, 60
_MAX_PLAIN_DENOMINATOR = 20
_MAX_EFFORT = 15_000
_MAX_DEGREE = 4
"""Past it, a root of a polynomial says more than an inequality in the polynomial."""


def plainest(region: Region) -> Boolean:
    """A Boolean that is true exactly in the region, wherever the assumptions hold."""
    if region.is_never or {} in region.cells:
        return sp.false if region.is_never else sp.true
    intervals = _Intervals.of(region)
    if intervals and all(cut.factor.degree() == 1 for cut in intervals.ends()):
        return intervals.written(Cut.to_sympy)
    if intervals and (punctured := intervals.all_but_zeros()) is not None:
        return punctured
    if intervals and all(cut.is_short for cut in intervals.ends()):
        return intervals.written(Cut.to_sympy)
    if intervals and max(piece.cut.factor.degree() for piece in intervals.pieces if piece.cut) > _MAX_DEGREE:
        return intervals.written(Cut.to_sympy)
    limit = region.space.effort + _MAX_EFFORT
    region = _reduced(region, limit)
    if intervals and len(region.cells) > 1:
        return intervals.written(Cut.to_sympy)
    alternatives = _factored(region.cells, is_negated=False)
    rest = _complement(region, limit) if len(region.cells) > 2 else None
    if rest is None:
        return alternatives
    # A list of alternatives is easier to follow than a list of demands, unless it is much longer.
    demands = _factored(rest.cells, is_negated=True)
    return demands if 3 * _length(demands) <= 2 * _length(alternatives) else alternatives


def rounded_intervals(region: Region) -> Boolean | None:
    """For one parameter with a bound that is no short fraction: its intervals in decimals, to be read."""
    intervals = _Intervals.of(region)
    if not intervals or all(map(_is_plain_number, intervals.ends())):
        return None
    return intervals.written(rounded_cut)


def _is_plain_number(cut: Cut) -> bool:
    """Whether it is a short fraction or a short decimal, which rounding would not make plainer."""
    return bool(cut.factor.degree() == 1 and (cut.low.q <= _MAX_PLAIN_DENOMINATOR or 1000 % cut.low.q == 0))


def rounded_cut(cut: Cut) -> sp.Expr:
    value = QQ.to_sympy(cut.narrowed(_ROUNDED_BITS).low)
    return value if _is_plain_number(cut) else sp.Float(value, _ROUNDED_DIGITS)


def real_roots(quantity: sp.Expr) -> list[Cut]:
    """Those of a polynomial over ℚ in one parameter, from the left."""
    (poly,) = polynomials_of([quantity], list(quantity.free_symbols))
    return [piece.cut for piece in pieces_of([univariate(poly)]) if piece.cut]


def rounded_root(root: sp.CRootOf) -> sp.Expr:
    """Of a real one."""
    return rounded_cut(real_roots(root.poly.as_expr())[root.index])


def _complement(region: Region, limit: int) -> Region | None:
    cells = []
    for cell in outside(region.space, {}, region.cells):
        if region.space.effort > limit:
            return None
        cells.append(cell)
    return _reduced(Region(region.space, tuple(cells)), limit)


def _length(condition: Boolean) -> int:
    return 1 if isinstance(condition, sp.Rel) else sum(map(_length, condition.args))


def _reduced(region: Region, limit: int) -> Region:
    """The same region, in cells as large and as few as we can prove before the effort reaches the limit."""
    space, cells = region.space, list[Cell]()
    for cell in sorted(region.cells, key=lambda cell: list(cell.values()).count(ZERO)):
        if space.effort > limit:
            cells.append(cell)
        elif not Region(space, tuple(cells)).covers(cell):
            cells.append(_widened(cell, Region(space, (*cells, *region.cells))))
    for cell in reversed(cells.copy()):
        others = [other for other in cells if other is not cell]
        if others and space.effort <= limit and Region(space, tuple(others)).covers(cell):
            cells = others
    return Region(space, tuple(cells))


def _widened(cell: Cell, region: Region) -> Cell:
    """The longest conditions are dropped first. Those that must stay are then relaxed, as > is to ≥."""
    cell = _without_idle(cell, region)
    before = dict(cell)
    for quantity in sorted(cell, key=size_of):
        for sign in sorted(ANY_SIGN - cell[quantity], key=abs):
            added = {**cell, quantity: frozenset({sign})}
            if not region.space.is_empty(added) and region.covers(added):
                cell = {**cell, quantity: cell[quantity] | {sign}}
    return cell if cell == before else _without_idle(cell, region)


def _without_idle(cell: Cell, region: Region) -> Cell:
    for quantity in sorted(cell, key=size_of, reverse=True):
        if region.covers({**cell, quantity: ANY_SIGN - cell[quantity]}):
            cell = {other: signs for other, signs in cell.items() if other != quantity}
    return cell


def relation_of(quantity: sp.Expr, signs: Signs) -> sp.Rel:
    """A quantity that is linear in its only parameter gives a bound on that parameter."""
    if not is_polynomial(quantity) and (roots := roots_of(quantity, most=1)):
        (parameter,) = quantity.free_symbols
        (side,) = Facts().signs(quantity.diff(parameter))
        operator = OPERATORS[frozenset(sign * side for sign in signs)]
        top, bottom = sp.fraction(roots[0])
        bound = sp.Mul(-top, 1 / -bottom) if bottom.is_Add and Facts().signs(bottom) == {-1} else roots[0]
        return sp.Rel(parameter, bound, operator, evaluate=False)
    return presented(relation(quantity, OPERATORS[signs]))


def _factored(cells: Sequence[Cell], is_negated: bool) -> Boolean:
    """The union of the cells, or what they leave, with the conditions that they share said once."""
    within, between = (sp.Or, sp.And) if is_negated else (sp.And, sp.Or)

    def written(quantity: sp.Expr, signs: Signs) -> sp.Rel:
        return relation_of(quantity, ANY_SIGN - signs if is_negated else signs)

    if not cells:
        return between()
    shared = [item for item in cells[0].items() if all(item in cell.items() for cell in cells)]
    own = [within(*(written(*item) for item in cell.items() if item not in shared)) for cell in cells]
    return within(*(written(*item) for item in shared), between(*own))


@dataclass(frozen=True)
class _Intervals:
    """A region of one parameter, as runs of pieces of the line. Each run has its two ends and its holes."""

    parameter: sp.Symbol
    pieces: list[Piece]
    inside: list[bool | None]
    """For each piece; None where the assumptions rule it out."""

    @classmethod
    def of(cls, region: Region) -> _Intervals | None:
        """None unless the region is one of polynomials in one parameter."""
        symbols = {symbol for quantity in region.quantities for symbol in quantity.free_symbols}
        if len(symbols) != 1:
            return None
        assumed = {
            quantity: signs
            for quantity, signs in region.space.assumed_of(symbols).items()
            if quantity.free_symbols == symbols and is_polynomial(quantity)
        }
        quantities = [*region.quantities, *assumed]
        if not all(map(is_polynomial, quantities)):
            return None
        pieces = pieces_of([univariate(poly) for poly in polynomials_of(quantities, list(symbols))])

        def lies_in(piece: Piece, cell: Cell) -> bool:
            return all(sign in cell.get(x, ANY_SIGN) for x, sign in zip(quantities, piece.signs))

        inside = [
            any(lies_in(piece, cell) for cell in region.cells) if lies_in(piece, assumed) else None
            for piece in pieces
        ]
        return cls(symbols.pop(), pieces, inside)

    def _runs(self) -> list[tuple[int, int]]:
        """The first and last piece of each run. A single point between two of its intervals is a hole."""
        inside = self.inside

        def is_hole(place: int) -> bool:
            return place % 2 == 1 and bool(inside[place - 1] and inside[place + 1])

        runs = []
        for is_run, group in groupby(range(len(inside)), lambda i: inside[i] is not False or is_hole(i)):
            kept = [place for place in group if inside[place]]
            if is_run and kept:
                runs.append((kept[0], kept[-1]))
        return runs

    def _conditions(self, first: int, last: int) -> list[tuple[str, Cut]]:
        """Cuts are the pieces at odd places. An end past which nothing is left out needs no mention."""
        found = [("!=", place) for place in range(first, last) if self.inside[place] is False]
        is_bounded_below = any(x is not None for x in self.inside[:first])
        is_bounded_above = any(x is not None for x in self.inside[last + 1 :])
        if first == last and first % 2 == 1 and (is_bounded_below or is_bounded_above):
            found.append(("==", first))
        else:
            if is_bounded_below:
                found.append((">=", first) if first % 2 else (">", first - 1))
            if is_bounded_above:
                found.append(("<=", last) if last % 2 else ("<", last + 1))
        return [(operator, cut) for operator, place in found if (cut := self.pieces[place].cut)]

    def ends(self) -> list[Cut]:
        return [cut for run in self._runs() for _, cut in self._conditions(*run)]

    def all_but_zeros(self) -> Boolean | None:
        """p ≠ 0, if the region lacks just the real roots of some polynomials."""
        lacking = [piece.cut for piece, inside in zip(self.pieces, self.inside) if inside is False]
        factors = {str(cut.factor): cut.factor for cut in lacking if cut}
        kept = (piece.cut for piece, inside in zip(self.pieces, self.inside) if inside)
        if None in lacking or any(str(cut.factor) in factors for cut in kept if cut):
            return None
        return sp.And(*(relation_of(QQ.poly_to_sympy(x, self.parameter), NONZERO) for x in factors.values()))

    def written(self, value: Callable[[Cut], sp.Expr]) -> Boolean:
        runs = (self._conditions(*run) for run in self._runs())
        return sp.Or(*(
            sp.And(*(sp.Rel(self.parameter, value(cut), operator, evaluate=False) for operator, cut in run))
            for run in runs
        ))  # fmt: skip


def is_polynomial(quantity: sp.Expr) -> bool:
    """Over ℚ."""
    try:
        polynomials_of([quantity], list(quantity.free_symbols))
    except TooHard:
        return False
    return True
