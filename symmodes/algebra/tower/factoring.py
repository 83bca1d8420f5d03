"""Square roots and the factors of polynomials in a Tower (Trager's method)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import count
from math import gcd, prod

from flint.utils.flint_exceptions import DomainError

from symmodes.algebra.linear.polynomials import Poly, merged, monic
from symmodes.algebra.tower.irreducibility import Proved, proved
from symmodes.algebra.tower.tower import Element, Generator, Mpoly, Tower, common_denominator
from symmodes.errors import LimitError

MAX_NORM_DEGREE = 256
MAX_SQUARE_ROOTS = 14
MAX_GENERATOR_POWER = 20_000


def _strict(field: Tower, values: Iterable[Element]) -> list[Generator]:
    """The algebraic generators that may help to split a polynomial with these coefficients.

    A sine cannot where nothing mentions its angle: it and its cosine are rational in tan(θ/2).
    """
    strict = [generator for generator in field.algebraic if not generator.loose]
    polys = [poly for value in values for poly in (value.top, value.bottom)]
    used = {g.index for g in field.involved(*polys, *(g.relation for g in strict if g.kind != "wave"))}
    return [g for g in strict if g.kind != "wave" or any(x.index in used for x in field.involved(g.relation))]


def root_in_field(field: Tower, value: Element) -> Element | None:
    """An element whose square is `value`, of either sign, if there is one."""
    generators = _strict(field, [value])
    if any(generator.loose for generator in field.involved(value.top)):
        return None
    if len(generators) > MAX_SQUARE_ROOTS:
        raise LimitError(
            f"The problem has {len(generators)} independent surds, and the limit is {MAX_SQUARE_ROOTS}. "
            "Write some of them as decimals."
        )
    if all(generator.square is not None for generator in generators):
        return _root_by_descent(field, value, generators)
    factors = _split_by_norm(field, field.poly([-value, 0, 1])) if value else [field.poly([0, 1])]
    return field(factors[0][0]) if factors[0].degree() == 1 else None


def _root_by_descent(field: Tower, value: Element, generators: Sequence[Generator]) -> Element | None:
    """Solves (x + y·g)² = a + b·g in the field below the square root g."""
    if not generators:
        try:
            return field.fraction((value.top * value.bottom).sqrt(), value.bottom)
        except (DomainError, ValueError):
            return None
    last, *below = generators
    root, square = field.fraction(last.variable), field.fraction(last.square)
    b = field.fraction(value.top.derivative(last.index), value.bottom)
    a = value - b * root
    if not b:
        if (x := _root_by_descent(field, a, below)) is not None:
            return x
        y = _root_by_descent(field, a / square, below)
        return None if y is None else y * root
    if (norm := _root_by_descent(field, a * a - b * b * square, below)) is not None:
        for half in ((a + norm) / 2, (a - norm) / 2):
            if x := _root_by_descent(field, half, below):
                return x + b / (2 * x) * root
    return None


def factor(field: Tower, poly: Poly, guesses: Iterable[Poly] = ()) -> list[tuple[Poly, int]]:
    """The monic irreducible factors, with their exponents. `guesses` are divisors that are worth a try."""
    if poly.degree() == 1 or _proved(field, poly).irreducible:
        return [(monic(poly), 1)]
    result = []
    for guess in guesses if poly.degree() > 2 else ():
        while poly.degree() >= guess.degree() and not (division := divmod(poly, guess))[1]:
            poly = division[0]
            result += factor(field, guess)
    for part, exponent in _rational_factors(field, _flattened(field, poly)):
        known = _proved(field, part)
        if known.irreducible:
            result.append((part, exponent))
            continue
        is_plain = not any(g.degree for g in field.involved(*(c.top for c in field.coefficients_of(part))))
        for piece, times in [(part, 1)] if is_plain or known.squarefree else _squarefree(part):
            result += [(found, exponent * times) for found in _split(field, piece, is_plain)]
    return merged(result)


def _proved(field: Tower, poly: Poly) -> Proved:
    """Tried only where the exact methods can be slow."""
    by_descent = poly.degree() < 3 and all(g.square is not None or g.loose for g in field.algebraic)
    is_quick = by_descent or poly.degree() < 2 or all(g.kind == "symbol" for g in field.generators)
    return Proved() if is_quick else proved(field, _flattened(field, poly))


def norm(field: Tower, poly: Poly) -> Mpoly:
    """The product of the conjugates of a polynomial, in variable 0 and the free generators."""
    result = _flattened(field, poly)
    for generator in _strict(field, field.coefficients_of(poly)):
        result = field.reduce(result.resultant(generator.relation, generator.index))
    return result


def _flattened(field: Tower, poly: Poly) -> Mpoly:
    denominator, variable = common_denominator(field.coefficients_of(poly), field.unit), field.context.gen(0)
    return sum(
        c.top * (denominator / c.bottom) * variable**i for i, c in enumerate(field.coefficients_of(poly))
    )


def _rational_factors(field: Tower, flat: Mpoly) -> list[tuple[Poly, int]]:
    """The factors that show without the generators' relations."""
    if flat.total_degree() > MAX_GENERATOR_POWER:
        raise LimitError(
            "The entries' exponentials are too far apart to factor exactly. Name them as parameters."
        )
    parts = [(field.coefficients(part, 0), int(exponent)) for part, exponent in flat.factor()[1]]
    return [(monic(field.poly(map(field.fraction, c))), exponent) for c, exponent in parts if len(c) > 1]


def _squarefree(poly: Poly) -> list[tuple[Poly, int]]:
    repeated = poly.gcd(poly.derivative())
    distinct, result = poly // repeated, []
    for exponent in count(1):
        if distinct.degree() == 0:
            break
        still = distinct.gcd(repeated)
        if still.degree() < distinct.degree():
            result.append((distinct // still, exponent))
        distinct, repeated = still, repeated // still
    return result


def _split(field: Tower, poly: Poly, is_plain: bool) -> list[Poly]:
    """The factors of a squarefree polynomial. A plain one is irreducible over the free generators."""
    degree = prod(generator.degree for generator in _strict(field, field.coefficients_of(poly)))
    if poly.degree() == 1 or (is_plain and gcd(degree, poly.degree()) == 1):
        return [poly]
    if poly.degree() > 2:
        return _split_by_norm(field, poly)
    half = field(poly[1]) / 2
    root = root_in_field(field, half * half - poly[0])
    return [poly] if root is None else [field.poly([half - root, 1]), field.poly([half + root, 1])]


def _split_by_norm(field: Tower, poly: Poly) -> list[Poly]:
    generators = _strict(field, field.coefficients_of(poly))
    if any(g.loose for g in field.involved(*(c.top for c in field.coefficients_of(poly)))):
        raise LimitError("Cannot factor exactly over roots that have no radical form. Give rational entries.")
    if poly.degree() * prod(generator.degree for generator in generators) > MAX_NORM_DEGREE:
        raise LimitError(
            f"The surds in this problem need a polynomial of degree over {MAX_NORM_DEGREE}, our limit. "
            "Write some of them as decimals, or name them as parameters."
        )
    for attempt in count():
        shift = sum(
            (field.fraction(g.variable) * attempt ** (i + 1) for i, g in enumerate(generators)), field.zero
        )
        shifted = poly(field.poly([-shift, 1]))
        parts = _rational_factors(field, norm(field, shifted))
        if all(exponent == 1 for _, exponent in parts):
            break
    if len(parts) == 1:
        return [poly]
    return [part.gcd(shifted)(field.poly([shift, 1])) for part, _ in parts]
