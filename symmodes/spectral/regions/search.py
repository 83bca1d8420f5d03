"""Finds a real point at which polynomials over ℚ have given signs, or proves that there is none.

An equation is solved for a variable in which it is linear. Strict inequalities describe an open set, which
has a point if one of the open cells of a cylindrical decomposition lies in it. Those cells have rational
points, so that no algebraic numbers are needed.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from random import Random

import sympy as sp
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from symmodes.algebra.linear.fields import QQ, Signs
from symmodes.spectral.regions.line import pieces_of, sign_of

Constraint = tuple[fmpq_mpoly, Signs]
Values = dict[int, sp.Expr]
"""By the index of the variable. One that is missing is zero."""

ZERO: Signs = frozenset({0})
NONZERO: Signs = frozenset({-1, 1})

_MAX_STEPS = 400
_MAX_PROJECTED = 24
_MAX_RESULTANT_COST = 3000
_GUESSES = 40
_GUESSED = [fmpq(*pair) for pair in ((1, 1), (2, 1), (1, 2), (5, 1), (1, 7), (30, 1), (1, 40))]


class TooHard(Exception):
    """Neither a point nor a proof was found within the limits."""


def polynomial_of(expr: sp.Expr, variables: dict[sp.Symbol, fmpq_mpoly], one: fmpq_mpoly) -> fmpq_mpoly:
    """Raises TooHard for anything but a polynomial over ℚ."""
    if expr.is_Rational:
        return one * QQ.convert(expr)
    if expr.is_Symbol:
        return variables[expr]
    if expr.is_Pow and expr.exp.is_Integer and expr.exp > 0:
        return polynomial_of(expr.base, variables, one) ** int(expr.exp)
    if not (expr.is_Add or expr.is_Mul):
        raise TooHard
    result, *others = (polynomial_of(arg, variables, one) for arg in expr.args)
    for other in others:
        result = result + other if expr.is_Add else result * other
    return result


def polynomials_of(exprs: Sequence[sp.Expr], symbols: Sequence[sp.Symbol]) -> list[fmpq_mpoly]:
    context = fmpq_mpoly_ctx.get(("x", len(symbols)), "lex")
    variables = dict(zip(symbols, context.gens()))
    return [polynomial_of(expr, variables, context.constant(1)) for expr in exprs]


def univariate(poly: fmpq_mpoly) -> fmpq_poly:
    """A polynomial in which at most one variable occurs."""
    terms = {int(sum(exponents)): coefficient for exponents, coefficient in poly.terms()}
    return fmpq_poly([terms.get(power, 0) for power in range(max(terms, default=0) + 1)])


def _variables(polys: Sequence[fmpq_mpoly]) -> list[int]:
    return sorted({i for poly in polys for i, degree in enumerate(poly.degrees()) if degree > 0})


def _coefficients(poly: fmpq_mpoly, variable: int) -> list[fmpq_mpoly]:
    """Constant first."""
    found = []
    while not poly.is_zero():
        poly, constant = divmod(poly, poly.context().gen(variable))
        found.append(constant)
    return found


def _irreducible(polys: Sequence[fmpq_mpoly]) -> list[fmpq_mpoly]:
    return list({str(factor): factor for poly in polys for factor, _ in poly.factor()[1]}.values())


def _value(poly: fmpq_mpoly, values: Values) -> sp.Expr:
    terms = (
        QQ.to_sympy(coefficient) * sp.Mul(*(values.get(i, 0) ** int(e) for i, e in enumerate(powers) if e))
        for powers, coefficient in poly.terms()
    )
    return sp.Add(*terms)


class Search:
    """One search, which gives up after so many steps."""

    def __init__(self) -> None:
        self._steps = 0

    def _step(self) -> None:
        self._steps += 1
        if self._steps > _MAX_STEPS:
            raise TooHard

    def point(self, constraints: Sequence[Constraint]) -> Values | None:
        """None is a proof that there is no point."""
        self._step()
        for poly, signs in constraints:
            if poly.is_constant() and sign_of(univariate(poly)[0]) not in signs:
                return None
        constraints = [(poly, signs) for poly, signs in constraints if not poly.is_constant()]
        variables = _variables([poly for poly, _ in constraints])
        if len(variables) <= 1:
            return _on_a_line(constraints, variables[0]) if variables else {}
        if any(signs == ZERO for _, signs in constraints):
            return self._on_a_surface(constraints)
        strict = [(poly, signs - ZERO) for poly, signs in constraints]
        found = _guessed(strict) or self._in_open_set(strict, variables)
        if found is not None:
            return found
        edges = (
            [*strict[:i], (poly, ZERO), *constraints[i + 1 :]]
            for i, (poly, signs) in enumerate(constraints)
            if 0 in signs
        )
        return self._first_point(edges)

    def _first_point(self, options: Iterator[list[Constraint]]) -> Values | None:
        is_proved = True
        for constraints in options:
            try:
                if (found := self.point(constraints)) is not None:
                    return found
            except TooHard:
                is_proved = False
        if not is_proved:
            raise TooHard
        return None

    def _on_a_surface(self, constraints: list[Constraint]) -> Values | None:
        options = []
        for place, (poly, signs) in enumerate(constraints):
            if signs != ZERO:
                continue
            others = constraints[:place] + constraints[place + 1 :]
            factors = poly.factor()[1]
            if len(factors) > 1 or factors[0][1] > 1:
                return self._first_point([*others, (factor, ZERO)] for factor, _ in factors)
            if len(variables := _variables([poly])) == 1 and len(pieces_of([univariate(poly)])) == 1:
                return None
            options += [(_coefficients(poly, i), i, others) for i in variables if poly.degrees()[i] == 1]
        if not options:
            return self._beside_curve(constraints)
        (rest, lead), variable, others = min(options, key=lambda x: (x[0][1].total_degree(), len(x[0][0])))
        put_in = [(_substituted(poly, variable, -rest, lead), signs) for poly, signs in others]
        found = self.point([*put_in, (lead, NONZERO)])
        if found is not None:
            return {**found, variable: -_value(rest, found) / _value(lead, found)}
        return self.point([*others, (lead, ZERO), (rest, ZERO)])

    def _beside_curve(self, constraints: list[Constraint]) -> Values | None:
        """No equation is linear. One that is a sum of squares of variables makes a factor of each vanish."""
        for place, (poly, signs) in enumerate(constraints):
            is_even = not any(exponent % 2 for powers in poly.monoms() for exponent in powers)
            if signs == ZERO and is_even and len(set(map(sign_of, poly.coeffs()))) == 1:
                terms = [(poly.context().term(exp_vec=powers), ZERO) for powers in poly.monoms()]
                return self.point([*constraints[:place], *constraints[place + 1 :], *terms])
        if self.point([(poly, signs) for poly, signs in constraints if signs != ZERO]) is None:
            return None
        variables = _variables([poly for poly, _ in constraints])
        if len(variables) > 2:
            raise TooHard
        return self._in_the_plane(constraints, *variables)

    def _in_the_plane(self, constraints: list[Constraint], across: int, up: int) -> Values | None:
        """Tries each line on which the first variable is rational and stands for its piece of the axis."""
        polys = _projected(_irreducible([poly for poly, _ in constraints]), up)
        pieces = pieces_of([univariate(poly) for poly in polys])
        for sample in (piece.sample for piece in pieces if piece.sample is not None):
            if (found := self.point([(x.subs({across: sample}), y) for x, y in constraints])) is not None:
                return {**found, across: QQ.to_sympy(sample)}
        # A point on none of those lines would be alone: singular on the curve, or where it meets another.
        curve, *others = sorted(constraints, key=lambda constraint: constraint[1] != ZERO)
        if len(_variables([curve[0]])) < 2:
            raise TooHard
        meetings = [univariate(curve[0].resultant(poly, up)) for poly, signs in others if 0 in signs]
        slopes = [univariate(curve[0].resultant(curve[0].derivative(i), up)) for i in (across, up)]
        doubts = [*meetings, slopes[0].gcd(slopes[1])]
        if not all(doubts) or any(piece.sample is None for piece in pieces_of(doubts)):
            raise TooHard
        return None

    def _in_open_set(self, constraints: list[Constraint], variables: list[int]) -> Values | None:
        # A quantity that need only be non-zero cannot empty an open set, but the point must avoid it.
        deciding = [poly for poly, signs in constraints if signs != NONZERO]
        order = sorted(variables, key=lambda i: -sum(poly.degrees()[i] for poly in deciding))
        levels = [_irreducible([poly for poly, _ in constraints])]
        for variable in reversed(order[1:]):
            levels.insert(0, _projected(levels[0], variable))
        return self._lifted(constraints, order, levels, {})

    def _lifted(
        self,
        constraints: list[Constraint],
        order: list[int],
        levels: list[list[fmpq_mpoly]],
        fixed: dict[int, fmpq],
    ) -> Values | None:
        """Tries one value of the next variable from each interval between the roots of its level."""
        self._step()
        left = [(poly.subs(fixed), signs) for poly, signs in constraints]
        if any(poly.is_constant() and sign_of(univariate(poly)[0]) not in signs for poly, signs in left):
            return None
        variable = order[len(fixed)]
        if len(fixed) == len(order) - 1:
            last = _on_a_line(left, variable)
            return last and {**{i: QQ.to_sympy(value) for i, value in fixed.items()}, **last}
        for piece in pieces_of([univariate(poly.subs(fixed)) for poly in levels[len(fixed)]])[::2]:
            assert piece.sample is not None
            if found := self._lifted(constraints, order, levels, {**fixed, variable: piece.sample}):
                return found
        return None


def _on_a_line(constraints: Sequence[Constraint], variable: int) -> Values | None:
    pieces = pieces_of([univariate(poly) for poly, _ in constraints])
    fitting = [p for p in pieces if all(sign in signs for sign, (_, signs) in zip(p.signs, constraints))]
    if not fitting:
        return None
    best = min(fitting, key=lambda piece: float("inf") if piece.sample is None else QQ.size(piece.sample))
    return {variable: best.point()}


def _guessed(constraints: Sequence[Constraint]) -> Values | None:
    """Most sets that are not empty are large, and a few tries are cheaper than a decomposition."""
    context, chance = constraints[0][0].context(), Random(0)
    sides: list[tuple[int, ...]] = [(1, -1)] * context.nvars()
    for poly, signs in constraints:
        if len(poly) == 1 and poly.total_degree() == 1:
            sides[_variables([poly])[0]] = tuple(sign * sign_of(poly.coeffs()[0]) for sign in signs)
    for _ in range(_GUESSES):
        point = [chance.choice(_GUESSED) * chance.choice(side) for side in sides]
        if all(sign_of(poly(*point)) in signs for poly, signs in constraints):
            return dict(enumerate(map(QQ.to_sympy, point)))
    return None


def _substituted(poly: fmpq_mpoly, variable: int, top: fmpq_mpoly, bottom: fmpq_mpoly) -> fmpq_mpoly:
    """Its value at top/bottom, times an even power of the bottom, which keeps the sign."""
    coefficients = _coefficients(poly, variable)
    power = len(coefficients) // 2 * 2
    return sum((c * top**i * bottom ** (power - i) for i, c in enumerate(coefficients)), poly * 0)


def _projected(polys: list[fmpq_mpoly], variable: int) -> list[fmpq_mpoly]:
    """Polynomials in the other variables. Between their zeros, the roots in this one stay apart."""
    moving = [poly for poly in polys if poly.degrees()[variable] > 0]
    found = [poly for poly in polys if poly.degrees()[variable] == 0]
    found += [_coefficients(poly, variable)[-1] for poly in moving]
    pairs = [(poly, poly.derivative(variable)) for poly in moving if poly.degrees()[variable] > 1]
    for left, right in [*pairs, *combinations(moving, 2)]:
        if len(left) * len(right) * left.total_degree() * right.total_degree() > _MAX_RESULTANT_COST:
            raise TooHard
        found.append(left.resultant(right, variable))
    found = _irreducible(found)
    if len(found) > _MAX_PROJECTED:
        raise TooHard
    return found
