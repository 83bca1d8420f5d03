"""The parameter values that the assumptions allow, and the cells into which signs cut them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cmp_to_key, lru_cache
from itertools import pairwise
from random import Random

import sympy as sp

from symmodes.algebra.cases.boundaries import tidy
from symmodes.algebra.cases.facts import Facts
from symmodes.algebra.cases.signs import allowed_signs
from symmodes.algebra.linear.fields import ANY_SIGN, Signs
from symmodes.errors import LimitError
from symmodes.spectral.regions.quantities import factors_of, functions_in, in_letters, roots_of, size_of
from symmodes.spectral.regions.search import NONZERO, ZERO, Search, TooHard, polynomials_of

Cell = Mapping[sp.Expr, Signs]
"""The points at which each of these quantities has one of its signs. They are as `factors_of` gives them."""

Point = dict[sp.Symbol, sp.Expr]

POSITIVE: Signs = frozenset({1})
OPERATORS: dict[Signs, str] = {
    allowed_signs(sp.Rel(sp.Dummy(), 0, operator)): operator
    for operator in ("<", "<=", "==", "!=", ">=", ">")
}

_TRIED = [sp.Rational(text) for text in ("0", "1", "-1", "2", "1/2", "-2", "-1/2", "3", "7", "1/9", "-6")]
_TRIES = 24
_MAX_SIZE_FOR_RULES = 60


def narrowed(cell: Cell, quantity: sp.Expr, signs: Signs) -> Cell:
    return {**cell, quantity: cell.get(quantity, ANY_SIGN) & signs}


def holds_at(cell: Cell, point: Point) -> bool:
    """Raises LimitError where a sign cannot be decided."""
    for quantity, signs in cell.items():
        value = quantity.xreplace(point)
        if value.has(sp.nan, sp.zoo, sp.I) or not Facts().signs(value) <= signs:
            return False
    return True


@dataclass(frozen=True)
class _Finding:
    """Without a proof that a cell is empty, a point of it may still be unknown."""

    is_empty: bool
    point: Point | None = None


class Space:
    """Decides which cells are empty. It says so only with a proof."""

    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self.effort = 0
        """The sizes of all the cells that have been searched. It lets a long task stop at a fixed point."""
        self._findings: dict[frozenset[tuple[sp.Expr, Signs]], _Finding] = {}
        self._assumed: dict[sp.Expr, Signs] = {}
        for fact in facts.relations:
            top, bottom = (fact.lhs - fact.rhs).as_numer_denom()
            for quantity, signs in ((top * bottom, allowed_signs(fact)), (bottom, NONZERO)):
                if quantity.free_symbols and not quantity.has(sp.I):
                    self._assumed = dict(narrowed(self._assumed, quantity, signs))

    def assumed_of(self, symbols: set[sp.Symbol]) -> Cell:
        """What is assumed or declared of these parameters, and of those that assumptions tie to them."""
        symbols, found = set(symbols), dict[sp.Expr, Signs]()
        while touching := [x for x in self._assumed if x not in found and x.free_symbols & symbols]:
            for quantity in touching:
                found[quantity] = self._assumed[quantity]
                symbols |= quantity.free_symbols
        for symbol in symbols:
            if (declared := _declared_signs(symbol)) != ANY_SIGN:
                found = dict(narrowed(found, symbol, declared))
        return found

    def is_empty(self, cell: Cell) -> bool:
        if not all(cell.values()):
            return True
        return any(self._finding(part).is_empty for part in self._independent_parts(cell))

    def signs(self, cell: Cell, quantity: sp.Expr) -> Signs:
        """Those that an irreducible quantity may have in a cell."""
        return frozenset(x for x in ANY_SIGN if not self.is_empty(narrowed(cell, quantity, frozenset({x}))))

    def point_of(self, cell: Cell, symbols: frozenset[sp.Symbol]) -> Point | None:
        """Values of the symbols that meet the assumptions and lie in the cell, if we find short ones."""
        if self.is_empty(cell):
            return None
        point: Point = {}
        for part in self._independent_parts({**dict.fromkeys(symbols, ANY_SIGN), **cell}):
            found = self._finding(part).point or self._tried(part)
            if found is None:
                return None
            point |= found
        if any(symbol.is_integer and not value.is_integer for symbol, value in point.items()):
            return None
        return None if any(value.has(sp.CRootOf) for value in point.values()) else point

    def _independent_parts(self, cell: Cell) -> Iterator[Cell]:
        """The cell with the assumptions, as cells that have no parameter in common."""
        waiting = dict(cell)
        for quantity, signs in self.assumed_of(_symbols_of(cell)).items():
            waiting[quantity] = waiting.get(quantity, ANY_SIGN) & signs
        while waiting:
            part = dict([waiting.popitem()])
            while touching := [x for x in waiting if _symbols_in(x) & _symbols_of(part)]:
                part |= {quantity: waiting.pop(quantity) for quantity in touching}
            yield part

    def _finding(self, cell: Cell) -> _Finding:
        key = frozenset(cell.items())
        if key not in self._findings:
            self._findings[key] = self._searched(cell) if all(cell.values()) else _Finding(True)
        return self._findings[key]

    def _searched(self, cell: Cell) -> _Finding:
        self.effort += sum(size_of(quantity)[0] for quantity in cell)
        symbols = sorted(_symbols_of(cell), key=str)
        quantities = sorted((x for x in cell if cell[x] != ANY_SIGN), key=size_of)
        try:
            polys = polynomials_of(quantities, symbols)
            values = Search().point([(poly, cell[quantity]) for poly, quantity in zip(polys, quantities)])
        except TooHard:
            return _between_roots(cell) or _Finding(
                self._is_refuted_in_letters(cell) or self._is_refuted(cell)
            )
        if values is None:
            return _Finding(True)
        return _Finding(False, {symbol: values.get(i, sp.S.Zero) for i, symbol in enumerate(symbols)})

    def _is_refuted_in_letters(self, cell: Cell) -> bool:
        """With a letter for each exponential, sine and surd, of which only rough bounds are kept."""
        atoms = sorted({x for quantity in cell for x in functions_in(quantity)}, key=size_of)
        letters = {atom: sp.Symbol(f"_{i}", real=True) for i, atom in enumerate(atoms)}
        constraints = [(in_letters(quantity, letters), signs) for quantity, signs in cell.items()]
        for atom, letter in letters.items():
            constraints += [(letter - level, self.facts.signs(atom - level)) for level in (-1, 0, 1)]
        constraints = [(quantity, signs) for quantity, signs in constraints if signs != ANY_SIGN]
        with suppress(TooHard):
            symbols = [*sorted(_symbols_of(cell), key=str), *letters.values()]
            polys = polynomials_of([quantity for quantity, _ in constraints], symbols)
            return bool(atoms) and Search().point([(x, y) for x, (_, y) in zip(polys, constraints)]) is None
        return False

    def _is_refuted(self, cell: Cell) -> bool:
        """By the rules of signs, which know sines, exponentials and radicals too. They are slow on much."""
        if sum(size_of(quantity)[0] for quantity in cell) > _MAX_SIZE_FOR_RULES:
            return False
        values = self.solved(cell)
        relations = [
            sp.Rel(quantity.xreplace(values), 0, OPERATORS[signs], evaluate=False)
            for quantity, signs in cell.items()
            if signs != ANY_SIGN
        ]
        with suppress(LimitError):
            return not any(x.has(sp.nan, sp.zoo) for x in relations) and Facts(relations).are_contradictory()
        return False

    def solved(self, cell: Cell) -> Point:
        """Values of some parameters in terms of the others, which hold throughout the cell."""
        values: Point = {}
        equations = sorted((quantity for quantity in cell if cell[quantity] == ZERO), key=size_of)
        nonzero = [quantity for quantity in cell if 0 not in cell[quantity]]
        for equation in [*equations, *equations]:  # a later one may make an earlier one linear
            with suppress(ZeroDivisionError):
                known = {x for quantity in nonzero for x, _ in factors_of(quantity.xreplace(values))[1]}
                if step := self._solution(equation.xreplace(values), known):
                    values = {**{x: tidy(old.xreplace(step)) for x, old in values.items()}, **step}
        return values

    def _solution(self, equation: sp.Expr, nonzero: set[sp.Expr]) -> Point:
        """For a parameter in which the equation is linear, with a coefficient that cannot vanish."""

        def open_factors(quantity: sp.Expr) -> list[sp.Expr]:
            factors = (x for x, exponent in factors_of(quantity)[1] if exponent > 0)
            return [x for x in factors if x not in nonzero and 0 in self.facts.signs(x)]

        if len(factors := open_factors(equation)) != 1:
            return {}
        (factor,), options = factors, []
        for symbol in sorted(factor.free_symbols, key=str, reverse=True):
            terms = sp.Add.make_args(factor)
            rest = sp.Add(*(term for term in terms if not term.has(symbol)))
            lead = sp.Add(*(term / symbol for term in terms if term.has(symbol)))
            if not lead.has(symbol) and (not open_factors(lead) or (rest != 0 and not open_factors(rest))):
                options.append((size_of(lead)[0], abs(lead) != 1, {symbol: tidy(-rest / lead)}))
        return min(options, key=lambda option: option[:2])[2] if options else {}

    def _tried(self, cell: Cell) -> Point | None:
        """A point among some short numbers, for a cell that is not one of polynomials."""
        chance, values = Random(0), self.solved(cell)
        free = sorted(_symbols_of(cell) - values.keys(), key=str)
        for _ in range(_TRIES):
            point = {symbol: chance.choice(_TRIED) for symbol in free}
            point |= {symbol: value.xreplace(point) for symbol, value in values.items()}
            with suppress(LimitError, ZeroDivisionError):
                if all(value.is_real for value in point.values()) and holds_at(cell, point):
                    return point
        return None


def _compared(left: sp.Expr, right: sp.Expr) -> int:
    return min(Facts().signs(left - right))


def _between_roots(cell: Cell) -> _Finding | None:
    """For one parameter beside constants such as e⁻¹: tries each root, and a point between each two."""
    found = [roots_of(quantity) for quantity in cell]
    if None in found or len(symbols := _symbols_of(cell)) != 1:
        return None
    (parameter,) = symbols
    with suppress(LimitError):
        roots = list(dict.fromkeys(root for roots in found for root in roots or ())) or [sp.S.Zero]
        roots.sort(key=cmp_to_key(_compared))
        middles = [(left + right) / 2 for left, right in pairwise(roots)]
        points = ({parameter: value} for value in (roots[0] - 1, roots[-1] + 1, *middles, *roots))
        point = next((point for point in points if holds_at(cell, point)), None)
        return _Finding(point is None, point)
    return None


@lru_cache(maxsize=4096)
def _symbols_in(quantity: sp.Expr) -> frozenset[sp.Symbol]:
    return frozenset(quantity.free_symbols)


def _symbols_of(cell: Cell) -> set[sp.Symbol]:
    return set().union(*map(_symbols_in, cell))


def _declared_signs(symbol: sp.Symbol) -> Signs:
    possible = {-1: symbol.is_negative, 0: symbol.is_zero, 1: symbol.is_positive}
    return frozenset(sign for sign, is_so in possible.items() if is_so is not False)
