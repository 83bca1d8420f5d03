"""Formulas and claims as boxes."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.expr.symbols import is_discrete
from symmodes.render.boxes.scalars import Scalars, primed
from symmodes.render.boxes.tree import (
    DEGREES,
    EITHER_SIGN,
    ONE,
    TRANSPOSE,
    Alternatives,
    Box,
    Call,
    Fenced,
    Fraction,
    Letter,
    Matrix,
    Number,
    Row,
    Script,
    Word,
    added,
    as_base,
    as_factor,
    called,
    contains,
    listed,
    multiplied,
    negated,
    raised,
    stacked,
    unsigned,
)
from symmodes.render.boxes.typed import typed_box
from symmodes.render.style import Style
from symmodes.trace import formulas as f
from symmodes.trace.steps import Claim
from symmodes.trace.typed import Typed

_OPERATORS = {"re": "Re", "im": "Im", "arg": "∠"}


class Notation:
    """Writes formulas in one style, among one set of parameters."""

    def __init__(self, style: Style, parameters: frozenset[sp.Symbol]) -> None:
        self._scalars = Scalars(style, parameters)
        self.names = self._scalars.names
        # A formula that comes again gets the same box, which is then measured and drawn once.
        self._boxes: dict[int, tuple[f.Formula | Claim, Box]] = {}
        self._names: dict[tuple[object, ...], Box] = {}

    def claim(self, claim: Claim) -> Row:
        return Row("list", tuple(zip(("", *claim.relations), map(self.box, claim.sides))))

    def box(self, formula: f.Formula | Claim) -> Box:
        if isinstance(formula, sp.Basic) and not formula.is_Matrix:
            return self._scalars.box(formula)
        if id(formula) not in self._boxes:
            self._boxes[id(formula)] = formula, self._box(formula)
        return self._boxes[id(formula)][1]

    def _box(self, formula: f.Formula | Claim) -> Box:
        box = self.box
        match formula:
            case f.Name():
                return self._name(formula)
            case sp.MatrixBase():
                return Matrix(tuple(tuple(map(box, row)) for row in formula.tolist()))
            case int():
                return box(sp.Integer(formula))
            case Claim():
                return self.claim(formula)
            case f.Grid(rows, row_cuts, column_cuts):
                return Matrix(tuple(tuple(map(box, row)) for row in rows), row_cuts, column_cuts)
            case f.Blocks(rows):
                return Matrix(tuple(tuple(map(box, row)) for row in rows))
            case Typed():
                return typed_box(formula)
            case f.Identity():
                return self.names.ours("I")
            case f.PlusMinus(terms):
                return _either_sign(*map(box, terms))
            case f.Between(_, body, lower, upper):
                limits = map(self._scalars.argument, (lower, upper))
                return Script(Fenced(box(body), "[", "]"), *limits)
            case f.Product((*factors, f.Name("°"))):
                return _in_degrees(multiplied(map(box, factors)))
            case f.Sum(terms) if all(isinstance(term, sp.Expr) for term in terms):
                return self._scalars.summed(terms)
            case f.Sum(terms):
                return added(map(box, terms))
            case f.Product(factors):
                return multiplied(map(box, factors))
            case f.Quotient(numerator, denominator):
                return _quotient(box(numerator), box(denominator))
            case f.Power(base, exponent):
                return (
                    box(base) if exponent == 1 else raised(box(base), self._scalars.argument(sp.S(exponent)))
                )
            case f.Apply(operator, argument):
                return _applied(operator, box(argument))
            case f.Diagonal(blocks):
                return called("diag", *map(box, blocks))
            case f.Choice(ways):
                return Alternatives(tuple(map(box, ways)))
            case f.Defined():
                return box(formula.notation())
        return self._calculus(formula)

    def _calculus(self, formula: f.Formula) -> Box:
        box, scalars = self.box, self._scalars
        match formula:
            case f.Exponential(exponent):
                return scalars.exponential(box(exponent))
            case f.Substituted(body, variable, value):
                return Script(
                    Fenced(stacked(as_factor(box(body))), "", "|"), listed((box(variable), box(value)), "=")
                )
            case f.OverRoots(root, polynomial, body):
                return scalars.over_roots(
                    scalars.applied(self.names.ours(polynomial), root, False), box(body)
                )
            case f.Transform(body, time):
                return Call(Letter("𝒵" if is_discrete(time) else "ℒ"), Fenced(box(body), "{", "}"))
            case f.InverseTransform(body, discrete):
                return Call(
                    raised(Letter("𝒵" if discrete else "ℒ"), negated(ONE)), Fenced(box(body), "{", "}")
                )
            case f.Accumulation(body, variable, lower, upper, discrete):
                return scalars.accumulation(box(body), variable, (lower, upper), discrete)
        raise TypeError(f"{type(formula).__name__} is not a formula")

    def _name(self, name: f.Name) -> Box:
        if (key := (name.label, name.primes, name.of, name.brackets)) not in self._names:
            box = primed(self.names.ours(name.label), name.primes)
            self._names[key] = box if name.of is None else self._scalars.applied(box, name.of, name.brackets)
        return self._names[key]


def _either_sign(*terms: Box) -> Box:
    *centre, offset = terms
    size = as_factor(unsigned(offset)[1])
    if not centre:
        return Row("sum", ((EITHER_SIGN, size),))
    middle = added(centre)
    before = middle.parts if isinstance(middle, Row) and middle.kind == "sum" else (("", middle),)
    return Row("sum", (*before, ("±", size)))


def _in_degrees(angle: Box) -> Box:
    negative, size = unsigned(angle)
    marked = Script(size if isinstance(size, Number) else as_base(size), None, DEGREES)
    return negated(marked) if negative else marked


def _quotient(top: Box, bottom: Box) -> Box:
    if bottom == ONE:
        return top
    if contains(top, Matrix) or (isinstance(bottom, Number) and _has_fraction_as_base(top)):
        return multiplied((Fraction(ONE, bottom), top))
    negative, size = unsigned(top)
    if negative and isinstance(size, Fenced) and size.opening == "(":
        size = size.body
    fraction = Fraction(size, bottom)
    return negated(fraction) if negative else fraction


def _has_fraction_as_base(box: Box) -> bool:
    """Whether a factor is like (1/2)^k, which is too tall to stand over a number."""
    if isinstance(box, Row):
        return any(_has_fraction_as_base(part) for _, part in box.parts)
    return isinstance(box, Script) and contains(box.base, Fraction)


def _applied(operator: str, argument: Box) -> Box:
    if operator == "transpose":
        return raised(argument, TRANSPOSE)
    if operator == "abs":
        return Fenced(argument, "|", "|")
    bare = isinstance(argument, Letter | Script | Matrix | Call)
    return Call(Word(_OPERATORS.get(operator, operator)), argument if bare else Fenced(argument))
