"""Parameter values and times at which to look for a counterexample."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, pairwise

import sympy as sp
from flint import acb

from symmodes.algebra.cases.signs import allowed_signs
from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import current_precision, working_precision
from symmodes.errors import LimitError

Point = dict[sp.Expr, sp.Expr]

_POINTS, _FAR = 10, 997
_TRIALS = 600
_POSITIVE = sp.Symbol("x", positive=True).assumptions0
_STEPS = (0, 1, 2, 3, 4, 5, 7, 12, 37, 151)
_MOMENTS = tuple(sp.Rational(*ratio) for ratio in ((3, 7), (19, 11), (1, 997), (211, 13), (13001, 11)))


def as_balls(point: Point) -> dict[sp.Expr, acb]:
    """Well past the working precision, so that the roots of a polynomial in them can reach it."""
    with working_precision(2 * current_precision() + 256):
        return dict(zip(point, map(balls.Evaluator(), point.values())))


def points(symbols: Iterable[sp.Symbol], relations: Sequence[sp.Rel], most: int = _POINTS) -> list[Point]:
    """Values that certainly meet the relations and what the symbols declare. There may be none."""
    names = sorted({*symbols, *(x for r in relations for x in r.free_symbols)}, key=sp.default_sort_key)
    source, found = random.Random(0), list[Point]()
    sizes = sorted({abs(x) for r in relations for x in r.atoms(sp.Rational)} | {sp.S.Zero})
    gaps = [*pairwise(sizes), (sizes[-1], 2 * sizes[-1] + 1)]
    for trial in range(_TRIALS if names else 1):
        point = {}
        for name in names:
            # Later trials go between the numbers in the relations, which finds narrow and distant regions.
            low, high = source.choice(gaps) if trial > 40 and source.random() < 0.7 else (0, 4)
            size = low + (high - low) * sp.Rational(source.randrange(1, 101), 101)
            size *= _FAR if len(found) >= _POINTS - 2 and trial % 3 else 1
            sign = 1 if trial % 4 == 0 else -1 if trial == 1 else source.choice((1, -1))
            point[name] = next((x for x in _variants(name, sign * size, trial) if is_declared(name, x)), None)
        if None not in point.values() and all(meets(point, relation) for relation in relations):
            found.append(point)
            if len(found) == most:
                break
    return found


def _variants(symbol: sp.Symbol, value: sp.Expr, trial: int) -> Iterator[sp.Expr]:
    if not symbol.is_real and trial % 2:
        yield value * (1 + sp.I / 3)
    if trial % 4 == 2:  # a parameter that is a discrete time can only be tried at whole numbers
        yield sp.ceiling(value)
    yield from (value, -value)
    for real in (sp.ceiling(value), sp.ceiling(value) + 1):
        yield from (real, -real)


def is_declared(symbol: sp.Symbol, value: sp.Expr) -> bool:
    if value.is_Rational and value.p > 0 and symbol.assumptions0 == _POSITIVE:  # the usual, and quick
        return True
    return all(getattr(value, f"is_{fact}") == truth for fact, truth in symbol.assumptions0.items())


def meets(point: Point, relation: sp.Rel) -> bool:
    with working_precision(128):
        try:
            gap = balls.Evaluator(as_balls(point))(relation.lhs - relation.rhs)
        except LimitError:
            return False
        if not gap.is_finite() or gap.contains(0):
            return gap.is_zero() and 0 in allowed_signs(relation)
        sign = 1 if gap.real > 0 else -1
        return relation.rel_op == "!=" or (gap.imag.is_zero() and sign in allowed_signs(relation))


def sample_times(start: sp.Expr, switches: Iterable[sp.Expr], discrete: bool) -> list[sp.Expr]:
    """Times soon after the start and after each switch. Continuous ones keep clear of the jumps."""
    offsets = _STEPS if discrete else _MOMENTS
    found = [origin + offset for origin in (start, *switches) for offset in offsets]
    between = [] if discrete else [(3 * a + 4 * b) / 7 for a, b in combinations(dict.fromkeys(switches), 2)]
    return list(dict.fromkeys([*found, *between]))
