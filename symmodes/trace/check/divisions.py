"""What a claim divides by, and whether the facts of its case keep that from zero.

A claim divides by its denominators, by the determinant of a matrix that it inverts, and by the pivots
of a row reduction. A divisor that varies with time, s or z is a function, and may have zeros.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise

import sympy as sp

from symmodes.algebra.cases.facts import Facts
from symmodes.algebra.cases.setting import can_be_reached
from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import Alias, AnyRoot, Root, parameters_of, unaliased
from symmodes.algebra.linear.fields import Extension
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.evaluation import substituted
from symmodes.algebra.modal.resultants import discriminant_of, resultant_of
from symmodes.algebra.tower.entry_field import field_of
from symmodes.algebra.tower.tower import Tower, common_denominator
from symmodes.trace import formulas as f
from symmodes.trace.check.values import Valuer
from symmodes.trace.steps import Claim

Divisors = frozenset[sp.Expr]
_NONE: Divisors = frozenset()


class Divisions:
    """Finds the divisors that may be zero, under one set of facts. Each formula is read once."""

    def __init__(self, facts: Facts, parameters: frozenset[sp.Symbol], value: Valuer | None = None) -> None:
        self._facts, self._parameters = facts, parameters
        self._value = value or Valuer(facts.signs)
        self._in_nodes: dict[int, tuple[f.Node, Divisors]] = {}
        self._in_exprs: dict[sp.Basic, Divisors] = {}
        self._open: dict[sp.Expr, list[sp.Expr]] = {}

    def open_in(self, claim: Claim) -> list[sp.Expr]:
        """What must not be zero for the claim to make sense, and yet may be."""
        if claim.given or not self._parameters:
            return []
        divisors = self._of(claim.sides)
        for (left, right), relation in zip(pairwise(claim.sides), claim.relations):
            if relation == "~":
                a, b = self._value.in_field(self._value(left), self._value(right))
                if a.field.parameters and a.width == b.width:
                    divisors |= _factors(_row_divisors(a, b))
        found = {factor for divisor in divisors for factor in self._open_factors(divisor)}
        return sorted(found, key=sp.default_sort_key)

    def _open_factors(self, divisor: sp.Expr) -> list[sp.Expr]:
        if divisor not in self._open:
            symbols = _symbols_behind(divisor)
            parts = _without_root(unaliased(divisor)) if symbols and symbols <= self._parameters else []
            factors = (factor for part in parts for factor in self._facts.open_factors(part))
            self._open[divisor] = [factor for factor in factors if can_be_reached(factor, self._facts)]
        return self._open[divisor]

    def _of(self, part: object) -> Divisors:
        if isinstance(part, sp.Basic):
            return self._of_expr(part)
        if isinstance(part, tuple):
            return _NONE.union(*map(self._of, part))
        if not isinstance(part, f.Node):
            return _NONE
        if id(part) not in self._in_nodes:
            self._in_nodes[id(part)] = part, self._of_node(part)
        return self._in_nodes[id(part)][1]

    def _of_node(self, node: f.Node) -> Divisors:
        inner = self._of(tuple(vars(node).values()))
        match node:
            case f.Quotient():
                return inner | self._zeros_of(node.denominator)
            case f.Power() if sp.S(node.exponent).is_negative:
                return inner | self._zeros_of(node.base)
            case f.Substituted():
                point = unaliased(node.value)
                return _factors(substituted(unaliased(divisor), node.variable, point) for divisor in inner)
        return inner

    def _zeros_of(self, formula: f.Formula) -> Divisors:
        """The factors of a scalar, or of a matrix's determinant."""
        if isinstance(formula, f.Name):
            return self._zeros_of(formula.value)
        if isinstance(formula, f.Apply) and formula.operator == "abs":
            return self._zeros_of(formula.argument)
        value = self._value(formula)
        if value.shape == (1, 1):
            return _factors(value.entries)
        symbols = value.symbols
        if not symbols or not symbols <= self._parameters:
            return _NONE
        (matrix,) = self._value.in_field(value)
        return _factors([matrix.field.to_sympy(matrix.det())])

    def _of_expr(self, expr: sp.Basic) -> Divisors:
        if isinstance(expr, Alias):
            return self._of_expr(expr.meaning)
        if expr.is_Atom:
            return _NONE
        if (found := self._in_exprs.get(expr)) is None:
            found = self._in_exprs[expr] = self._denominators(expr)
        return found

    def _denominators(self, expr: sp.Basic) -> Divisors:
        if isinstance(expr, sp.RootSum):
            lower = balls.lower_coefficients(expr.poly)
            at_a_root = {expr.fun.variables[0]: AnyRoot(*lower)}
            return self._of(lower) | _factors(x.xreplace(at_a_root) for x in self._of_expr(expr.fun.expr))
        inner = self._of(expr.args)
        if expr.is_Pow and expr.exp.is_Number and expr.exp.is_negative:
            return inner | _factors([expr.base])
        if isinstance(expr, sp.tan):
            return inner | _factors([sp.cos(expr.args[0])])
        return inner


def _factors(exprs: Iterable[sp.Expr]) -> Divisors:
    """The factors that show in these products, without those that are numbers."""
    found, waiting = set(), list(exprs)
    while waiting:
        expr = waiting.pop()
        if isinstance(expr, Alias):
            waiting.append(expr.meaning)
        elif expr.is_Mul:
            waiting += expr.args
        elif expr.is_Pow:
            waiting += [] if expr.exp.is_negative else [expr.base]
        elif not isinstance(expr, sp.exp) and _symbols_behind(expr):
            found.add(expr)
    return frozenset(found)


def _symbols_behind(expr: sp.Expr) -> frozenset[sp.Symbol]:
    """Its free symbols, once its abbreviations are written out."""
    symbols = parameters_of([expr])
    aliases = {symbol for symbol in symbols if isinstance(symbol, Alias)}
    return (symbols - aliases).union(*(_symbols_behind(alias.meaning) for alias in aliases))


@sp.cacheit
def _without_root(divisor: sp.Expr) -> list[sp.Expr]:
    """What keeps a polynomial in one root from zero at every root. A long resultant stays unexpanded."""
    roots = divisor.atoms(AnyRoot, Root)
    if len(roots) != 1:
        return [divisor]
    (root,) = roots
    lower, variable = root.args[1:] if isinstance(root, Root) else root.args, sp.Dummy()
    body = divisor.xreplace({root: variable})
    if not body.is_polynomial(variable):
        return [divisor]
    field = field_of([body, *lower])
    assert isinstance(field, Tower)
    (unknown,) = field.involved(field.convert(variable).top)
    modulus = field.poly([*map(field.convert, lower), 1])
    value = (
        field.poly(map(field.fraction, field.coefficients(field.convert(body).top, unknown.index))) % modulus
    )
    if value.degree() < 1:
        return [field.to_sympy(value[0])]
    extension = Extension(field, modulus)
    rest = extension.short_quotient(extension.element(value), extension.slope)
    # p′(λ) is a true factor only if the quotient divides by nothing that the polynomials do not.
    known = common_denominator([*map(field.convert, lower), field.convert(body)], field.unit)
    if rest is None or not all(
        (known ** modulus.degree() % c.bottom).is_zero() for c in field.coefficients_of(rest.poly)
    ):
        return [resultant_of(field, modulus, value)]
    return [field.to_sympy(extension.norm(rest)), _discriminant(lower)]


@sp.cacheit
def _discriminant(lower: tuple[sp.Expr, ...]) -> sp.Expr:
    field = field_of(lower)
    return discriminant_of(field, field.poly([*map(field.convert, lower), 1]))


def _row_divisors(start: Matrix, end: Matrix) -> Iterator[sp.Expr]:
    """What is divided by on the way from one matrix to another with the same row space."""
    spell, pivots = start.field.to_sympy, []
    for step in start.eliminations():
        pivots.append(step.pivot)
        if step.result == end:
            yield from map(spell, pivots)
            return
    # Other operations were used. The rows of each must then be combinations of the other's, everywhere.
    for rows, combinations in ((start, end), (end, start)):
        reduced = rows.above(combinations).transposed().echelon.reduced
        for weight in reduced.take_columns(range(rows.height, reduced.width)).entries:
            yield spell(weight).as_numer_denom()[1]
