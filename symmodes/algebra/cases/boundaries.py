"""Solves `quantity = 0` for a parameter, so that a special case can be worked out by substitution."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp

from symmodes.algebra.cases.facts import Facts, as_quotient, is_real, relation, split_complex
from symmodes.algebra.expr.symbols import text_of
from symmodes.algebra.tower.entry_field import field_of
from symmodes.algebra.tower.tower import Generator, Tower

_MAX_FORMULA_SIZE = 24
"""In operations. A longer root of a quadratic would make cases that are slow to solve and hard to read."""


@dataclass(frozen=True)
class Way:
    """One way to vanish: `parameter = value`, if any, where `provided` holds and `zeros` vanish.

    In place of a parameter there may be a sine or a cosine, whose value is then ±1.
    """

    parameter: sp.Expr | None = None
    value: sp.Expr = sp.S.Zero
    provided: tuple[sp.Rel, ...] = ()
    zeros: tuple[sp.Expr, ...] = ()

    @property
    def is_curved(self) -> bool:
        """Whether the value has the root of a sum of parameters."""
        radicands = (power.base for power in self.value.atoms(sp.Pow) if not power.exp.is_Integer)
        return any(radicand.free_symbols and radicand.has(sp.Add) for radicand in radicands)


def ways_to_vanish(quantity: sp.Expr, facts: Facts) -> list[Way] | None:
    """Ways that do not overlap and together cover `quantity = 0`, or None where we cannot solve it."""
    if not is_real(quantity) and (halves := split_complex(quantity)) is not None:
        return [Way(zeros=halves)]
    field = field_of([quantity])
    assert isinstance(field, Tower)
    poly = field.convert(quantity).top
    involved = field.involved(poly)
    options = []
    for generator in involved:
        symbols = generator.meaning.free_symbols
        is_alone = not any(
            symbols & other.meaning.free_symbols for other in involved if other is not generator
        )
        if symbols and (is_alone or generator.kind == "radical"):
            parts = [field.to_sympy(field.fraction(c)) for c in field.coefficients(poly, generator.index)]
            can_be_complex = is_real(quantity) or not is_real(generator.meaning)
            if can_be_complex and (ways := _solved(generator, parts, facts)) is not None:
                cost = (
                    generator.kind != "symbol",
                    len(parts),
                    len(parts) == 3 and parts[1] != 0,
                    0 in facts.signs(parts[-1]),
                    sp.count_ops(parts[-1].as_coeff_Mul()[1]),
                    abs(parts[-1].as_coeff_Mul()[0]) != 1,
                )
                options.append((cost, text_of(generator.meaning), ways))
    if not options:
        return None
    # Of equally good parameters, the last in the alphabet is solved for: b = a, not a = b.
    best = min(cost for cost, _, _ in options)
    return max((option for option in options if option[0] == best), key=lambda option: option[1])[2]


def _solved(generator: Generator, parts: list[sp.Expr], facts: Facts) -> list[Way] | None:
    unknown, lead = generator.meaning, parts[-1]
    provided = tuple(relation(factor, "!=") for factor in facts.vanishing_factors([lead]))
    rest = sum((c * unknown**i for i, c in enumerate(parts[:-1])), sp.S.Zero)
    degenerate = [Way(zeros=(lead, rest))] if provided else []
    if len(parts) == 2:
        value = tidy(-parts[0] / lead)
        if unknown.is_Symbol:
            return [Way(unknown, value, provided), *degenerate]
        if isinstance(unknown, sp.sin | sp.cos) and value in (-1, 0, 1):
            other = (sp.cos if isinstance(unknown, sp.sin) else sp.sin)(unknown.args[0])
            ends = [(unknown, value)] if value else [(other, sp.S.One), (other, sp.S.NegativeOne)]
            return [
                Way(wave, end, provided) for wave, end in ends if 0 in facts.signs(wave - end)
            ] + degenerate
        if isinstance(unknown, sp.exp):
            if 1 not in facts.signs(value):
                return degenerate
            equation = unknown.args[0] - sp.log(value)
            return [Way(provided=(*provided, relation(value, ">")), zeros=(equation,)), *degenerate]
        if generator.kind == "radical" and generator.square is not None and generator.argument == 1:
            return [
                Way(provided=(*provided, relation(value, ">=")), zeros=(unknown**2 - value**2,)),
                *degenerate,
            ]
    if len(parts) == 3 and unknown.is_Symbol and unknown.is_real:
        middle, spread = (
            tidy(-parts[1] / (2 * lead)),
            tidy((parts[1] ** 2 - 4 * lead * parts[0]) / (4 * lead**2)),
        )
        if sp.count_ops(middle) + sp.count_ops(spread) > _MAX_FORMULA_SIZE:
            return None
        ways = [Way(unknown, middle, provided, (spread,))]
        if 1 in facts.plus(*provided).signs(spread):
            apart = (*provided, relation(spread, ">"))
            root = _square_root(spread)
            ways = [Way(unknown, middle + sign * root, apart) for sign in (1, -1)] + ways
        return ways + degenerate
    return None


def _square_root(square: sp.Expr) -> sp.Expr:
    """Either root of a product, with its squares taken out of the radical."""
    number, factors = square.as_coeff_mul()
    outside, inside = [sp.sqrt(abs(number))], sp.sign(number)
    for base, exponent in (factor.as_base_exp() for factor in factors):
        pairs = int(exponent / 2) if exponent.is_Integer else 0
        outside.append(base**pairs)
        inside *= base ** (exponent - 2 * pairs)
    top, bottom = inside.as_numer_denom()
    return sp.Mul(*outside, 1 / sp.sqrt(bottom) if top == 1 else sp.sqrt(inside))


def without_sizes(expr: sp.Expr, facts: Facts) -> sp.Expr:
    """The expression without the absolute values whose signs the facts settle."""
    sizes = {size: facts.signs(size.args[0]) for size in expr.atoms(sp.Abs) if is_real(size)}
    known = {size: size.args[0] * (max(signs) or -1) for size, signs in sizes.items() if not signs >= {-1, 1}}
    return tidy(expr.xreplace(known)) if known else expr


def tidy(expr: sp.Expr) -> sp.Expr:
    """The expression factored, with no denominator that it did not have."""
    parts = as_quotient(expr)
    field = field_of(parts)
    top, bottom = map(field.convert, parts)
    if not bottom:
        raise ZeroDivisionError
    return field.to_sympy(top) if bottom == 1 else field.to_sympy(top) / field.to_sympy(bottom)
