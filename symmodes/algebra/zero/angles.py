"""Identities between inverse angles, which a field takes for independent constants.

atan(1/2) + atan(1/3) is π/4, and cos(atan(4/3)/2) is 2/√5. Each function here gives replacements for
angles, after which a field sees such identities.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations

import mpmath
import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr.symbols import Root
from symmodes.algebra.linear.polynomials import Pair
from symmodes.algebra.tower.entry_field import Oracle, field_of
from symmodes.errors import LimitError

Replacements = dict[sp.Expr, sp.Expr]

_INVERSES = (sp.atan, sp.atan2, sp.acos, sp.asin, sp.arg)
_MAX_ANGLES = 8
_MAX_MULTIPLE = 60


def _real_angles(expr: sp.Expr) -> dict[sp.Expr, str]:
    """The real constant angles, simplest first, with their decimals."""
    found = {}
    for angle in sorted(expr.atoms(*_INVERSES), key=sp.default_sort_key):
        if balls.is_constant(angle) and not angle.has(Root, sp.CRootOf):
            with working_precision(256):
                value = balls.Evaluator()(angle)
                if value.imag.is_zero() and value.real.rel_accuracy_bits() > 200:
                    found[angle] = value.real.str(60, radius=False)
    return found if len(found) <= _MAX_ANGLES else {}


def related_angles(expr: sp.Expr) -> Replacements:
    """Each angle that is a rational combination of π and the others: guessed from decimals, then proved."""
    if not (angles := _real_angles(expr)):
        return {}
    context = mpmath.mp.clone()  # mpmath's own precision belongs to the whole process
    context.dps = 50
    basis, replacements = {sp.pi: +context.pi}, {}
    if (turn := _plain_turn(angles)) is not None:
        with working_precision(256):
            basis[turn] = context.mpf(balls.Evaluator()(turn).real.str(60, radius=False))
    for angle, decimals in angles.items():
        value = context.mpf(decimals)
        multiples = abs(value) > 1e-9 and context.pslq([value, *basis.values()], maxcoeff=_MAX_MULTIPLE)
        others = sp.Add(*(n * other for n, other in zip(multiples[1:], basis))) if multiples else sp.S.Zero
        if multiples and multiples[0] and _is_null_angle(multiples[0] * angle + others):
            replacements[angle] = -others / multiples[0]
        elif abs(value) > 1e-9:
            basis[angle] = value
    return replacements


def _plain_turn(angles: Iterable[sp.Expr]) -> sp.Expr | None:
    """An angle such as 1 or √2 whose cosine or sine they hold, as that of cos 1 − j sin 1 does."""
    waves = (wave for angle in angles for wave in angle.atoms(sp.cos, sp.sin))
    turns = (wave.args[0] for wave in waves if not wave.args[0].has(sp.pi, sp.I, *_INVERSES))
    return min(turns, key=sp.default_sort_key, default=None)


def equal_angles(expr: sp.Expr, oracle: Oracle | None = None) -> Replacements:
    """One spelling for each angle with parameters. All lie in (−π, π], so a cosine and a sine fix them."""
    angles = sorted((x for x in expr.atoms(*_INVERSES) if x.free_symbols), key=sp.default_sort_key)
    replacements: Replacements = {}
    for first, second in combinations(angles, 2) if len(angles) <= _MAX_ANGLES else ():
        gaps = [wave(first, evaluate=False) - wave(second, evaluate=False) for wave in (sp.cos, sp.sin)]
        if second not in replacements and not any(map(field_of(gaps, oracle).convert, gaps)):
            replacements[second] = first
    return replacements


def _is_null_angle(angle: sp.Expr) -> bool:
    """The only angle between −1 and 1 whose sine vanishes is 0."""
    try:
        with working_precision(64):
            is_small = abs(balls.Evaluator()(angle)) < 1
        return bool(is_small) and _has_no_sine(angle)
    except LimitError:
        return False


def _has_no_sine(angle: sp.Expr) -> bool:
    """A sum of arctangents is the angle of a product of points x + jy, which needs no root for a length."""
    points = []
    for times, part in (term.as_coeff_Mul() for term in sp.Add.make_args(angle)):
        if not times.is_Integer or not (part is sp.pi or isinstance(part, sp.atan | sp.atan2)):
            sine = sp.sin(angle, evaluate=False)
            return not field_of([sine]).convert(sine)
        if part is not sp.pi:
            x = part.args[1] if isinstance(part, sp.atan2) else sp.S.One
            points.append((x, part.args[0], int(times)))
    field = field_of(coordinate for x, y, _ in points for coordinate in (x, y))
    product = Pair(field.one, field.zero)
    for x, y, times in points:
        point = Pair(field.convert(x), field.convert(y))
        product *= (point if times > 0 else point.conjugate()) ** abs(times)
    return not product.imag


def halved_angles(expr: sp.Expr) -> Replacements:
    """θ as 2·atan(sin θ/(1 + cos θ)), for each angle in an expression that may take half of it."""
    halved = [
        product
        for product in expr.atoms(sp.Mul)
        if (number := product.as_coeff_Mul()[0]).is_Rational and number.q % 2 == 0
    ]
    parts = [
        factor for product in halved for factor in product.args if not factor.has(sp.cos, sp.sin, sp.exp)
    ]
    return {
        angle: 2 * sp.atan(sp.sin(angle) / (1 + sp.cos(angle)))
        for angle in _real_angles(sp.Tuple(*parts))
        if not isinstance(angle, sp.arg)
    }
