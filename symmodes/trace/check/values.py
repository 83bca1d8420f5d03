"""The value of a formula, as a matrix of SymPy expressions that nothing has been simplified in."""

from __future__ import annotations

from functools import reduce
from operator import is_

import sympy as sp
from flint import acb, acb_mat, arb

from symmodes.algebra.certified import balls, raw
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.certified.ranks import has_full_rank
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import (
    Alias,
    AnyRoot,
    Root,
    Rows,
    is_discrete,
    k,
    letters_of,
    n,
    nodes_of,
    parameters_of,
    s,
    t,
    z,
)
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.evaluation import exact_at, substituted
from symmodes.algebra.tower.constants import Constant
from symmodes.algebra.tower.entry_field import Oracle, field_of
from symmodes.algebra.zero.identities import Workspace, leftovers, summed_over
from symmodes.algebra.zero.signals import Splitter
from symmodes.errors import VerificationError
from symmodes.trace import formulas as f
from symmodes.trace.check import calculus
from symmodes.trace.check.arithmetic import (
    Value,
    adjugate,
    determinant,
    from_blocks,
    identity,
    is_timeless,
    raw_element,
    reciprocal,
    scalar,
    value_of,
)
from symmodes.trace.defined import Accumulated, Evaluated, Inverted, Transition
from symmodes.trace.formulas import Formula

_ZERO, _ONE = sp.S.Zero, sp.S.One
_MAX_COFACTOR_ORDER = 3
_INVERSE_BITS = 196  # 58 digits
_ROOTS_AND_PARTS = (Root, AnyRoot, sp.re, sp.im, sp.arg)
_PLAIN_KINDS = (sp.Add, sp.Mul, sp.Pow, sp.exp, sp.cos, sp.sin)


class Valuer:
    """Evaluates formulas, each once, and checks the law of every Defined node on the way."""

    def __init__(self, oracle: Oracle | None = None) -> None:
        self.oracle, self.workspace = oracle, Workspace(oracle)
        self._values: dict[int, tuple[Formula, Value]] = {}
        self._plain: dict[tuple[sp.Expr, bool], sp.Expr] = {}
        self._inverses: dict[Rows, Value] = {}
        self._rename = raw.Renamer()
        self._lawful: set[tuple[Rows, Rows]] = set()

    def __call__(self, formula: Formula) -> Value:
        if not isinstance(formula, f.Node):
            return scalar(self.plain(formula, is_raw=True))
        if id(formula) not in self._values:
            self._values[id(formula)] = formula, self._evaluate(formula)
        return self._values[id(formula)][1]

    def plain(self, expr: sp.Expr, is_raw: bool = False) -> sp.Expr:
        """With abbreviations written out, and decimals protected."""
        if expr.is_Rational or isinstance(expr, sp.RootSum):
            return expr
        if expr.is_Float:
            return Alias("decimal", expr)
        if (known := self._plain.get((expr, is_raw))) is None:
            known = self._plain[expr, is_raw] = self._written_out(expr, is_raw)
        return known

    def _written_out(self, expr: sp.Expr, is_raw: bool) -> sp.Expr:
        if isinstance(expr, Alias):
            return self.plain(expr.meaning)
        if expr.is_Atom:
            return expr
        if is_raw and expr.is_Pow and expr.exp.is_Rational and not expr.base.has(sp.Function, t, k, n):
            base = self.plain(expr.base, is_raw)
            if base is expr.base:
                return expr
            return base**expr.exp if base.is_Rational else build.bare(sp.Pow, base, expr.exp)
        is_mode = is_raw and expr.func in (sp.exp, sp.cos, sp.sin)  # the zero test takes it apart
        is_raw = is_raw and (expr.is_Add or expr.is_Mul)
        args = [self.plain(arg, is_raw) if isinstance(arg, sp.Expr) else arg for arg in expr.args]
        if all(map(is_, args, expr.args)):
            return expr
        if is_raw:
            return build.bare(type(expr), *args)
        if is_mode:
            return build.applied(type(expr), *args)
        if expr.is_Mul and _is_monomial(args):
            return build.product(args)
        if isinstance(expr, _PLAIN_KINDS) and expr.has(sp.Float):  # only balls will read it
            return build.applied(type(expr), *args) if expr.is_Function else build.bare(type(expr), *args)
        if isinstance(expr, sp.re | sp.im | sp.Abs | sp.arg):
            return build.applied(type(expr), *args)
        return expr.func(*args)

    def vanishes(self, value: Value, variable: sp.Symbol) -> bool:
        return not any(leftovers(value.entries, variable, self.oracle, workspace=self.workspace))

    def in_field(self, *values: Value) -> list[Matrix]:
        field = field_of((x for value in values for x in value.entries), self.oracle)
        return [field.convert_rows(value.rows) for value in values]

    def _evaluate(self, node: f.Node) -> Value:
        match node:
            case f.Grid():
                return Value(node.rows).map(lambda x: self.plain(x, is_raw=True))
            case f.Identity():
                return identity(node.order)
            case f.Name():
                return self(node.value)
            case f.Sum():
                return reduce(Value.__add__, map(self, node.terms))
            case f.Product():
                return reduce(Value.__mul__, map(self, node.factors))
            case f.Quotient():
                return self(node.numerator) * scalar(reciprocal(self(node.denominator).only()))
            case f.Power():
                return self._power(self(node.base), node.exponent)
            case f.Apply():
                return self._apply(node.operator, self(node.argument))
            case f.Blocks():
                return from_blocks([[self(block) for block in row] for row in node.rows])
            case f.Diagonal():
                return Value(build.block_diagonal([self(block).rows for block in node.blocks]))
            case f.Substituted():
                value = self.plain(node.value)
                if node.variable in (s, z):
                    return self(node.body).map(raw.Substitution({node.variable: value}))
                return self(node.body).map(lambda x: substituted(x, node.variable, value))
            case f.OverRoots():
                return self(node.body).map(
                    lambda x: x if x is _ZERO else summed_over(node.root.meaning, x, self._rename)
                )
            case f.Transform():
                splitter = Splitter(node.time, self.oracle)
                return self(node.body).map(lambda x: calculus.transformed(x, splitter, node.frequency))
            case f.Choice():
                return self(node.ways[0])
            case Transition():
                return self._transition(node)
            case Evaluated():
                return Value(exact_at(node.form, node.time), node.form.height == node.form.width == 1)
            case Inverted():
                transform = self(f.Transform(node.witness, node.variable, node.frequency))
                if not self.vanishes(transform - self(node.body), node.variable):
                    raise VerificationError("An inverse transform does not transform back.")
                return self(node.witness)
            case Accumulated():
                splitter = Splitter(node.bound, self.oracle)
                ends = self.plain(node.lower), self.plain(node.upper)
                return self(node.body).map(lambda x: calculus.accumulated(x, splitter, *ends))
        raise VerificationError(f"{type(node).__name__} is notation only, and has no value to check.")

    def _power(self, base: Value, exponent: int | sp.Expr) -> Value:
        if base.is_scalar:
            return scalar(base.only() ** exponent)
        if not isinstance(exponent, int | sp.Integer):
            raise VerificationError(
                "A symbolic power of a matrix is notation only, and has no value to check."
            )
        if exponent < 0:
            base = self._inverse(base)
        return reduce(Value.__mul__, [base] * abs(int(exponent))) if exponent else identity(base.shape[0])

    def _inverse(self, value: Value) -> Value:
        if _has_numbered_roots(value):
            return _ball_inverse(value)
        if (inverse := self._inverses.get(value.rows)) is None:
            inverse = self._inverses[value.rows] = self._exact_inverse(value)
        return inverse

    def _exact_inverse(self, value: Value) -> Value:
        (matrix,) = self.in_field(value)
        field = matrix.field
        try:
            if not is_timeless(field) or matrix.is_triangular():
                return Value(matrix.inverse().to_rows())
            cofactors, divisor = field.adjugate(matrix)
        except ZeroDivisionError:
            raise VerificationError("A singular matrix is inverted.") from None
        reciprocal = raw.power(raw_element(field, divisor), -1)
        return value_of(cofactors) * scalar(reciprocal)

    def _apply(self, operator: str, value: Value) -> Value:
        if operator == "transpose":
            return Value(tuple(zip(*value.rows)), value.is_scalar)
        if operator in ("re", "im"):
            return value.map(raw.real_part if operator == "re" else raw.imaginary_part)
        if operator in ("abs", "arg"):
            x, y = raw.real_part(value.only()), raw.imaginary_part(value.only())
            if operator == "abs":
                square = raw.total(raw.power(x, 2), raw.power(y, 2))
                return scalar(
                    sp.sqrt(square) if square.is_Rational else build.bare(sp.Pow, square, sp.S.Half)
                )
            (parts,) = self.in_field(Value(((y, x),)))
            return scalar(sp.atan2(*parts.to_rows()[0]))
        if operator == "rank" and _is_dear(value) and has_full_rank(value.rows):
            return scalar(sp.Integer(min(value.shape)))
        if operator != "rank" and _is_for_cofactors(value):
            return scalar(determinant(value.rows)) if operator == "det" else Value(adjugate(value.rows))
        (matrix,) = self.in_field(value)
        if operator == "rank":
            return scalar(sp.Integer(matrix.rank()))
        if operator == "det":
            return scalar(value_of(matrix.field.matrix([[matrix.det()]])).only())
        return value_of(matrix.field.adjugate(matrix)[0])

    def _transition(self, node: Transition) -> Value:
        matrix, variable = self(node.matrix), node.variable
        witness = Value(node.witness, matrix.is_scalar).map(self.plain)
        if (matrix.rows, witness.rows) not in self._lawful:
            splitter = self.workspace.splitter(variable)
            start = witness.map(raw.Substitution({variable: _ZERO})) - identity(len(witness.rows))
            law = witness.map(lambda x: calculus.advanced(x, splitter)) - matrix * witness
            if not self.vanishes(Value((*start.rows, *law.rows)), variable):
                what = "a power" if is_discrete(variable) else "an exponential"
                raise VerificationError(f"What stands for {what} of a matrix does not obey its equation.")
            self._lawful.add((matrix.rows, witness.rows))
        time = None if node.time is None else self.plain(node.time)
        return witness if time is None else witness.map(lambda x: substituted(x, variable, time))


def _is_monomial(factors: list[sp.Expr]) -> bool:
    """Whether they are like 2·λ·t, in which SymPy would find nothing to combine."""
    is_plain = all(x.is_Rational or x.is_Symbol or isinstance(x, _ROOTS_AND_PARTS) for x in factors)
    return is_plain and _ZERO not in factors and len(set(factors)) == len(factors)


def _is_for_cofactors(value: Value) -> bool:
    """Whether it is so small a square that no field need be built for its determinant."""
    height, width = value.shape
    return 1 < height == width <= _MAX_COFACTOR_ORDER and value.symbols.isdisjoint((t, k, n))


def _has_numbered_roots(value: Value) -> bool:
    return any(x.has(Root) for x in letters_of(value.entries)) and all(map(balls.is_constant, value.entries))


def _is_dear(value: Value) -> bool:
    """Whether its field would have roots with no short form, and no parameter."""
    has_roots = any(isinstance(node, Root | AnyRoot | Constant) for node in nodes_of(value.entries))
    return has_roots and not parameters_of(value.entries)


def _ball_inverse(value: Value) -> Value:
    """Many decimals of the inverse, which can then stand only in a claim marked ≈."""
    for precision in balls.precisions(512):
        with working_precision(precision):
            evaluate = balls.Evaluator()
            inverse = acb_mat([[evaluate(x) for x in row] for row in value.rows]).inv(nonstop=True)
            if all(x.is_finite() and x.rad() < 1e-60 for x in inverse.entries()):
                return Value(tuple(tuple(map(_as_decimals, row)) for row in inverse.tolist()))
    raise VerificationError("A singular matrix is inverted.")


def _as_decimals(ball: acb) -> sp.Expr:
    return raw.total(_as_decimal(ball.real), raw.product(sp.I, _as_decimal(ball.imag)))


def _as_decimal(part: arb) -> sp.Expr:
    # A decimal's rounding is relative, so one that may be zero is kept away from it.
    offset = int(abs(part).upper().ceil().unique_fmpz()) + 1
    mantissa, exponent = (part + offset).mid().man_exp()
    number = build.binary_float(int(mantissa), int(exponent), _INVERSE_BITS)
    return raw.total(Alias("decimal", number), sp.Integer(-offset))
