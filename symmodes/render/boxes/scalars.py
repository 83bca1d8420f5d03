"""SymPy scalars as boxes. The factoring that an expression has is kept; only the order is ours."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy.core.function import AppliedUndef

from symmodes.algebra.expr import symbols
from symmodes.algebra.expr.symbols import Alias, AnyRoot, Root
from symmodes.algebra.modal.resultants import Resultant
from symmodes.render.boxes import ordering
from symmodes.render.boxes.names import Names
from symmodes.render.boxes.numerals import cut_short, natural, rational, rounded, terminating
from symmodes.render.boxes.tree import (
    EULER,
    ONE,
    Binomial,
    Box,
    Call,
    Fenced,
    Fraction,
    Large,
    Letter,
    Number,
    Radical,
    Row,
    Script,
    Word,
    added,
    as_base,
    as_factor,
    called,
    listed,
    multiplied,
    negated,
    raised,
    unsigned,
)
from symmodes.render.style import Style
from symmodes.trace.formulas import POLYNOMIAL_VARIABLE

_SHARED_VARIABLES = (symbols.t, symbols.k, symbols.n, symbols.s, symbols.z)
_RELATIONS = {"==": "=", "!=": "≠", "<": "<", ">": ">", "<=": "≤", ">=": "≥"}
_CONSTANTS = {sp.pi: Letter("π"), sp.oo: Word("∞"), sp.true: Word("true"), sp.false: Word("false")}
_FUNCTION_NAMES = {
    "log": "ln", "asin": "arcsin", "acos": "arccos", "atan": "arctan", "re": "Re", "im": "Im",
    "sign": "sgn", "Max": "max", "Min": "min",
}  # fmt: skip
_FENCES = {sp.Abs: "||", sp.floor: "⌊⌋", sp.ceiling: "⌈⌉"}
_TRIGONOMETRIC = (sp.cos, sp.sin, sp.tan, sp.cosh, sp.sinh, sp.tanh)
_ROOT_VARIABLE = sp.Dummy("x")


def _opposite(expr: sp.Expr) -> sp.Expr:
    return sp.Add(*(-term for term in ordering.operands(expr, sp.Add)))


class Scalars:
    """Writes scalars in one style, among one set of parameters."""

    def __init__(self, style: Style, parameters: frozenset[sp.Symbol]) -> None:
        self.names = Names(symbol.name for symbol in parameters)
        self._style = style
        self._in_decimals = style.numbers == "decimals"
        self._parameters = parameters
        self._written: dict[tuple[sp.Basic, bool], Box] = {}

    def box(self, expr: sp.Basic, descending: bool = False) -> Box:
        """The expression. In an exponent or an argument, time leads: k − 1, not −1 + k."""
        if (box := self._written.get((expr, descending))) is None:
            box = self._written[expr, descending] = self._box(expr, descending)
        return box

    def _box(self, expr: sp.Basic, descending: bool) -> Box:
        if expr.is_Rational:
            return self._rational(expr)
        if expr.is_Symbol:
            return self._symbol(expr)
        if expr.is_Add:
            return self.summed(ordering.ordered_terms(expr, descending), descending)
        if expr.is_Mul or expr.is_Pow:
            return self._product(expr, descending)
        if expr.is_Float:
            return rounded(expr)
        if expr.is_Atom and not isinstance(expr, sp.CRootOf):
            return self._constant(expr)
        if expr.is_Relational:
            return listed(map(self.box, expr.args), _RELATIONS[expr.rel_op])
        if isinstance(expr, sp.And | sp.Or):
            joined = (sp.And, sp.Or)
            ordered = sorted(expr.args, key=lambda clause: (isinstance(clause, joined), str(clause)))
            clauses = [Fenced(self.box(c)) if isinstance(c, joined) else self.box(c) for c in ordered]
            return listed(clauses, "and" if isinstance(expr, sp.And) else "or")
        return self._operation(expr) or self._function(expr)

    def argument(self, expr: sp.Expr) -> Box:
        return self.box(expr, descending=True)

    def applied(self, head: Box, argument: sp.Expr, square: bool) -> Box:
        """x(t), or x[k]."""
        return Call(head, Fenced(self.argument(argument), *("[]" if square else "()")))

    def exponential(self, exponent: Box) -> Box:
        if self.names.is_taken("e"):
            return called("exp", exponent)
        return EULER if exponent == ONE else Script(EULER, None, exponent)

    def accumulation(
        self, body: Box, variable: sp.Symbol, limits: tuple[sp.Expr, ...], discrete: bool
    ) -> Box:
        """A sum or an integral, between two limits or none."""
        lower, upper = map(self.argument, limits) if len(limits) == 2 else (None, None)
        index = self.box(variable)
        if discrete:
            return Call(Large("∑", listed((index, lower), "=") if lower else index, upper), as_factor(body))
        differential = Call(Word("d"), index)
        return Call(Large("∫", lower, upper), Row("product", (("", as_factor(body)), ("", differential))))

    def over_roots(self, polynomial: Box, body: Box) -> Box:
        return Call(Large("∑", listed((polynomial, Number("0")), "=")), as_factor(body))

    def _symbol(self, symbol: sp.Symbol) -> Box:
        if symbol == POLYNOMIAL_VARIABLE:
            return self.names.ours(self._style.variable)
        is_ours = isinstance(symbol, Alias | sp.Dummy) or symbol in _SHARED_VARIABLES
        if is_ours and symbol not in self._parameters:
            return self.names.ours(symbol.name)
        return self.names.theirs(symbol.name)

    def _constant(self, expr: sp.Basic) -> Box:
        if expr is sp.I:
            unit, other = ("j", "i") if self._style.imaginary == "j" else ("i", "j")
            swap = self.names.is_taken(unit) and not self.names.is_taken(other)
            return self.names.ours(other if swap else unit)
        if expr is sp.E:
            return self.exponential(ONE)
        if expr is sp.S.NegativeInfinity:
            return negated(_CONSTANTS[sp.oo])
        if expr in _CONSTANTS:
            return _CONSTANTS[expr]
        from symmodes.algebra.tower.constants import Constant

        return cut_short(expr.digits) if isinstance(expr, Constant) else Word(str(expr))

    def _rational(self, value: sp.Rational) -> Box:
        if self._in_decimals and (size := terminating(value)):
            return negated(size) if value.p < 0 else size
        return rational(value)

    def summed(self, terms: Sequence[sp.Expr], descending: bool = False) -> Box:
        """The terms in this order."""
        if not self._in_decimals and (denominator := _surd_denominator(terms)) > 1:
            is_negative = all(map(ordering.is_negative, terms))
            scale = -denominator if is_negative else denominator
            fraction = Fraction(added(self.box(term * scale) for term in terms), natural(denominator))
            return negated(fraction) if is_negative else fraction
        return added(self.box(term, descending) for term in terms)

    def _elapsed(self, expr: sp.Expr) -> Box:
        """An exponent or an angle, with a delay kept together: −2(t − 1), not 2 − 2t."""
        if expr.is_Mul and len(expr.args) == 2 and expr.args[0] is sp.pi and expr.args[1].is_Add:
            content, rest = expr.args[1].primitive()
            return self.argument(sp.Mul(content, sp.pi, rest, evaluate=False))
        if expr.is_Add and len(expr.args) == 2:
            scaled = [term.as_coeff_Mul() for term in expr.args]
            (rate, time), (shift, start) = sorted(scaled, key=lambda term: not ordering.is_time(term[1]))
            if ordering.is_time(time) and rate.is_Rational and shift.is_Rational and rate not in (0, 1):
                delay = -shift / rate
                if delay > 0 and (delay == 1 or (start is sp.S.One and delay.q <= 10)):
                    return multiplied((self._rational(rate), self.argument(time - delay * start)))
        return self.argument(expr)

    def _product(self, expr: sp.Expr, descending: bool) -> Box:
        """A coefficient and polynomials, as a fraction if need be, and then the functions of time."""
        if expr.is_Pow and expr.base.is_Symbol and expr.exp.is_Integer and expr.exp.p > 1:
            return raised(self.box(expr.base), natural(expr.exp.p))
        negative = False
        top: list[Box] = []
        bottom: list[Box] = []
        after: list[Box] = []
        factors = sorted(ordering.operands(expr, sp.Mul), key=ordering.factor_key)
        # π/2 and √3/2 stay fractions.
        in_decimals = self._in_decimals and all(ordering.rank(x) != ordering.CONSTANT for x in factors)
        first_after = ordering.VARIABLE if _is_scaled_monomial(factors) else ordering.BINOMIAL
        is_mode = any(ordering.rank(x) == ordering.GROWTH for x in factors)
        for factor in factors:
            if is_mode and factor.is_Add and _opens_with_signs(factor):
                negative, factor = not negative, _opposite(factor)
            if factor.is_Rational:
                negative ^= factor.p < 0
                decimal = terminating(factor) if in_decimals else None
                top.append(decimal or natural(abs(factor.p)))
                if factor.q != 1 and not decimal:
                    bottom.append(natural(factor.q))
            elif factor.is_Float:
                sign, size = unsigned(rounded(factor))
                negative ^= sign
                top.append(size)
            elif factor.is_Pow and factor.exp.is_Rational and factor.exp.p < 0 and factor.base.func != sp.exp:
                bottom.append(self._power(factor.base, -factor.exp, descending))
            else:
                box = (
                    self._power(factor.base, factor.exp, descending)
                    if factor.is_Pow
                    else self.box(factor, descending)
                )
                (after if ordering.rank(factor) >= first_after else top).append(box)
        if bottom:
            numerator, denominator = multiplied(top), multiplied(bottom)
            if numerator == ONE and len(after) == 1 and not isinstance(denominator, Number):
                numerator = after.pop()
            top = [Fraction(numerator, denominator)]
        product = multiplied([*top, *after])
        return negated(product) if negative else product

    def _power(self, base: sp.Expr, exponent: sp.Expr, descending: bool) -> Box:
        if base is sp.E:
            return self.exponential(self.argument(exponent))
        if exponent is sp.S.One:
            return self.box(base, descending)
        if exponent is sp.S.Half:
            return Radical(self.box(base))
        if isinstance(base, sp.exp) and exponent.is_Integer:
            return self.exponential(self.argument(base.exp * exponent))
        if base.is_Integer and base.p > 1 and ordering.slope(exponent) < 0:
            # SymPy turns (1/2)^k into 2^(−k).
            base, exponent = 1 / base, _opposite(exponent)
        box = self.box(base, descending)
        if isinstance(base, _TRIGONOMETRIC) and exponent.is_Integer and exponent.p > 1:
            assert isinstance(box, Call)
            return Call(raised(box.head, self.box(exponent)), box.argument)
        return raised(box, rational(exponent) if exponent.is_Rational else self.argument(exponent))

    def _operation(self, expr: sp.Basic) -> Box | None:
        """Integrals, sums and roots of polynomials; None for anything else."""
        if isinstance(expr, sp.Integral | sp.Sum):
            box = self.box(expr.function)
            for variable, *limits in expr.limits:
                box = self.accumulation(box, variable, tuple(limits), isinstance(expr, sp.Sum))
            return box
        if isinstance(expr, sp.RootSum):
            root = sp.Dummy("lambda")
            body = expr.fun.expr.xreplace({expr.fun.variables[0]: root})
            return self.over_roots(self._polynomial(expr.poly.all_coeffs()[::-1], root), self.box(body))
        if isinstance(expr, sp.CRootOf):
            return self._root(expr.poly.all_coeffs()[::-1], sp.Integer(expr.index))
        if isinstance(expr, Resultant):
            first, second = (self._polynomial(list(x), POLYNOMIAL_VARIABLE) for x in expr.polynomials)
            if not expr.is_of_derivative:
                return called("res", first, second)
            degree = len(expr.polynomials[1])
            return negated(called("disc", first)) if degree % 4 > 1 else called("disc", first)
        if isinstance(expr, Root):
            return self._root([*expr.args[1:], sp.S.One], expr.args[0])
        if isinstance(expr, AnyRoot):
            return self._root([*expr.args, sp.S.One], None)
        return None

    def _polynomial(self, coefficients: list[sp.Expr], variable: sp.Symbol) -> Box:
        terms = [self.box(c * variable**power) for power, c in enumerate(coefficients) if c != 0]
        return added(reversed(terms))

    def _root(self, coefficients: list[sp.Expr], index: sp.Expr | None) -> Box:
        head = Word("root") if index is None else Script(Word("root"), self.box(index + 1))
        return Call(head, Fenced(self._polynomial(coefficients, _ROOT_VARIABLE)))

    def _function(self, expr: sp.Basic) -> Box:
        name, arguments = type(expr).__name__, expr.args
        if isinstance(expr, sp.exp):
            return self.exponential(self._elapsed(expr.exp))
        if isinstance(expr, _TRIGONOMETRIC):
            return called(name, self._elapsed(arguments[0]))
        if isinstance(expr, sp.binomial):
            return Binomial(*map(self.argument, arguments))
        if isinstance(expr, sp.KroneckerDelta):
            shift = arguments[0] - arguments[1]
            return self.applied(
                self.names.ours("delta"), -shift if ordering.slope(shift) < 0 else shift, True
            )
        if isinstance(expr, sp.DiracDelta):
            order = int(arguments[1]) if len(arguments) > 1 else 0
            return self.applied(primed(self.names.ours("delta"), order), arguments[0], False)
        if isinstance(expr, sp.Heaviside):
            if arguments[1:] != (1,):  # our step is 1 at 0, so any other says its value there
                return called("step", *map(self.argument, arguments))
            return self.applied(Word("step"), arguments[0], _counts_steps(arguments[0]))
        if isinstance(expr, AppliedUndef) and len(arguments) == 1:
            return self.applied(self.names.theirs(name), arguments[0], _counts_steps(arguments[0]))
        if isinstance(expr, sp.UnevaluatedExpr):
            return as_factor(self.box(arguments[0]))
        if isinstance(expr, sp.factorial):
            return Fenced(as_base(self.argument(arguments[0])), "", "!")
        if isinstance(expr, sp.conjugate):
            return raised(self.box(arguments[0]), Word("*"))
        if expr.func in _FENCES:
            return Fenced(self.box(arguments[0]), *_FENCES[expr.func])
        return called(_FUNCTION_NAMES.get(name, name), *map(self.argument, arguments))


def _opens_with_signs(total: sp.Expr) -> bool:
    """Whether a sum reads better as the negative of another: −(a + b), but (−1 − 2j)."""
    return not total.has(sp.I) and all(map(ordering.is_negative, total.args))


def _surd_denominator(terms: Sequence[sp.Expr]) -> int:
    """The denominator that a rational and a real surd share, as in (1 + √5)/2; or else 1."""
    if len(terms) != 2 or not terms[0].is_Rational:
        return 1
    scale, surd = terms[1].as_coeff_Mul()
    is_surd = surd.is_Pow and surd.exp is sp.S.Half and surd.base.is_Integer and surd.base.p > 0
    return terms[0].q if is_surd and scale.is_Rational and scale.q == terms[0].q else 1


def _is_scaled_monomial(factors: list[sp.Expr]) -> bool:
    """Whether the term is like (k/m)s², whose coefficient stands apart. In s/2 it need not."""
    *scale, last = factors
    base, exponent = last.as_base_exp()
    if not (base.is_Symbol and ordering.is_frequency(base) and exponent.is_Integer and exponent.p > 0):
        return False
    has_numerator = any(abs(x.p) > 1 if x.is_Rational else not x.is_Pow for x in scale)
    return has_numerator and all(ordering.rank(x) < ordering.VARIABLE for x in scale)


def _counts_steps(argument: sp.Expr) -> bool:
    return bool(argument.is_integer and not argument.is_Number)


def primed(box: Box, order: int) -> Box:
    """G, G′, G′′, G′′′, G⁽⁴⁾."""
    if not order:
        return box
    return raised(box, Word("′" * order) if order < 4 else Fenced(Number(str(order))))
