"""The real solutions of one equation in one quantity: a polynomial in it, or a function of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import gcd

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr.symbols import Root
from symmodes.algebra.linear.fields import Field
from symmodes.algebra.linear.polynomials import Poly, Scalar, monic
from symmodes.algebra.modal.poles import split_square_root
from symmodes.algebra.tower.entry_field import field_of
from symmodes.errors import LimitError
from symmodes.jobs.equilibria.calculator import Calculator, compared


@dataclass(frozen=True)
class Candidate:
    """A value, which is a real solution where its conditions hold and its `zeros` vanish."""

    value: sp.Expr
    conditions: tuple[sp.Rel, ...] = ()
    zeros: tuple[sp.Expr, ...] = ()


def has_formula(coefficients: Sequence[sp.Expr]) -> bool:
    """Whether the polynomial is linear or quadratic in some power of its variable."""
    return len(coefficients) - 1 <= 2 * _stride(coefficients)


def _stride(coefficients: Sequence[sp.Expr]) -> int:
    return gcd(*(power for power, c in enumerate(coefficients) if c != 0))


def real_roots(calculator: Calculator, coefficients: Sequence[sp.Expr]) -> list[Candidate]:
    """Of the polynomial with these coefficients, constant first, whose last is not zero.

    Unless it `has_formula`, the coefficients must not move.
    """
    if not has_formula(coefficients):
        field = field_of(coefficients, calculator.facts.signs)
        factors = _distinct_factors(field, field.poly(map(field.convert, coefficients)))
        return [root for factor in factors for root in _roots_of_factor(calculator, field, factor)]
    stride = _stride(coefficients)
    powers = _low_roots(calculator, coefficients[::stride])
    return [root for power in powers for root in _radicals(calculator, power, stride)]


def _distinct_factors(field: Field, poly: Poly) -> list[Poly]:
    """Where the coefficients hold roots that have no formula, only the repeated factors are taken out."""
    try:
        return [factor for factor, _ in field.factor(poly)]
    except LimitError:
        return [monic(poly // poly.gcd(poly.derivative()))]


def _low_roots(calculator: Calculator, coefficients: Sequence[sp.Expr]) -> list[Candidate]:
    if len(coefficients) == 2:
        return [Candidate(calculator.tidy(-coefficients[0] / coefficients[1]))]
    c, b, a = coefficients
    centre, spread = calculator.tidy(-b / (2 * a)), calculator.tidy((b**2 - 4 * a * c) / (4 * a**2))
    return _either_side(calculator, centre, spread)


def _either_side(calculator: Calculator, centre: sp.Expr, square: sp.Expr) -> list[Candidate]:
    """centre ± √square."""
    if 1 not in (signs := calculator.signs(square)):
        return [Candidate(centre, zeros=(square,))] if 0 in signs else []
    field = field_of([square], calculator.facts.signs)
    scale, radical, rest = split_square_root(field, field.convert(square))
    offset = field.to_sympy(scale) * radical
    # Where the scale may vanish, the sign of the radicand alone would leave out a double root.
    is_real = compared(square if 0 in calculator.signs(field.to_sympy(scale)) else field.to_sympy(rest), ">=")
    return [Candidate(centre + side * offset, (is_real,)) for side in (-1, 1)]


def _radicals(calculator: Calculator, power: Candidate, degree: int) -> list[Candidate]:
    """The real numbers whose power of this degree is the candidate."""
    value, exponent = power.value, sp.Rational(1, degree)
    if degree == 1:
        return [power]
    if degree % 2:
        roots = [
            Candidate(value**exponent, (compared(value, ">="),)),
            Candidate(-((-value) ** exponent), (compared(value, "<"),)),
        ]
    elif degree == 2 and not power.conditions:
        roots = _either_side(calculator, sp.S.Zero, value)
    else:
        roots = [Candidate(side * value**exponent, (compared(value, ">="),)) for side in (-1, 1)]
    return [Candidate(x.value, (*power.conditions, *x.conditions), (*power.zeros, *x.zeros)) for x in roots]


def _roots_of_factor(calculator: Calculator, field: Field, factor: Poly) -> list[Candidate]:
    coefficients = [field.to_sympy(c) for c in factor.coeffs()]
    if has_formula(coefficients):
        return real_roots(calculator, coefficients)
    lower = coefficients[:-1]
    if all(map(balls.is_constant, lower)):
        with working_precision(64):
            count = sum(root.imag.is_zero() for root in balls.ordered_roots(lower))
    else:
        count = _count_real_roots(calculator, field, factor)
    return [Candidate(Root(number, *lower)) for number in range(count)]


def _count_real_roots(calculator: Calculator, field: Field, poly: Poly) -> int:
    """With parameters: by the discriminant of a cubic, and otherwise by Sturm's theorem."""

    def is_positive(value: Scalar) -> bool:
        calculator.divisors.append(field.to_sympy(value))
        return calculator.settle(compared(field.to_sympy(value), ">")) is True

    if poly.degree() == 3:
        return 3 if is_positive(-poly.resultant(poly.derivative())) else 1
    chain = [poly, poly.derivative()]
    while chain[-1].degree() > 0:
        chain.append(-(chain[-2] % chain[-1]))
    right = [is_positive(member[member.degree()]) for member in chain]
    left = [sign != bool(member.degree() % 2) for sign, member in zip(right, chain)]
    return sum(a != b for a, b in pairwise(left)) - sum(a != b for a, b in pairwise(right))


def argument_of(kernel: sp.Expr) -> sp.Expr:
    return kernel if kernel.is_Symbol else kernel.args[0]


def preimages(kernel: sp.Expr, value: sp.Expr, turns: sp.Symbol) -> list[Candidate] | None:
    """The values of a kernel's argument at which it has this value. None for a function we cannot invert."""
    within = (compared(1 - value, ">="), compared(1 + value, ">="))
    if kernel.is_Symbol:
        return [Candidate(value)]
    if isinstance(kernel, sp.sin | sp.cos):
        first = sp.asin(value) if isinstance(kernel, sp.sin) else sp.acos(value)
        second = sp.pi - first if isinstance(kernel, sp.sin) else -first
        angles = [first] if value in (1, -1) else [first, second]
        return [Candidate(angle + 2 * sp.pi * turns, within) for angle in angles]
    if isinstance(kernel, sp.tan):
        return [Candidate(sp.atan(value) + sp.pi * turns)]
    if kernel.is_Pow and kernel.exp.is_Rational:
        return [Candidate(value ** (1 / kernel.exp), (compared(value, ">="),))]
    if isinstance(kernel, sp.cosh):
        return [Candidate(side * sp.acosh(value), (compared(value - 1, ">="),)) for side in (-1, 1)]
    if type(kernel) not in _INVERSES:
        return None
    inverse, low, high, operator = _INVERSES[type(kernel)]
    margins = [value - low] if low is not None else []
    margins += [high - value] if high is not None else []
    return [Candidate(inverse(value), tuple(compared(margin, operator) for margin in margins))]


_INVERSES = {
    sp.exp: (sp.log, 0, None, ">"),
    sp.log: (sp.exp, None, None, ">"),
    sp.sinh: (sp.asinh, None, None, ">"),
    sp.asinh: (sp.sinh, None, None, ">"),
    sp.tanh: (sp.atanh, -1, 1, ">"),
    sp.atanh: (sp.tanh, None, None, ">"),
    sp.atan: (sp.tan, -sp.pi / 2, sp.pi / 2, ">"),
    sp.asin: (sp.sin, -sp.pi / 2, sp.pi / 2, ">="),
    sp.acos: (sp.cos, 0, sp.pi, ">="),
}
"""For each monotonic function: its inverse, the ends of its range, and how its values compare with them."""


def angle_of(calculator: Calculator, sine: sp.Expr, cosine: sp.Expr) -> sp.Expr:
    """The angle with this sine and this cosine."""
    ways = []
    if len(across := calculator.signs(cosine) - {0}) < 2:
        ways.append(sp.pi - sp.asin(sine) if -1 in across else sp.asin(sine))
    if len(up := calculator.signs(sine) - {0}) < 2:
        ways.append(-sp.acos(cosine) if -1 in up else sp.acos(cosine))
    return min(ways, key=sp.count_ops, default=sp.atan2(sine, cosine))
