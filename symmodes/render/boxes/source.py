"""Expressions as strings that both SymPy and our own parser read back."""

from __future__ import annotations

import builtins
import keyword
import re
from contextlib import suppress

import sympy as sp
from sympy.printing.str import StrPrinter

from symmodes.algebra.expr.symbols import Alias, Root, nodes_of, unaliased
from symmodes.algebra.modal.resultants import Resultant
from symmodes.render.boxes.characters import GREEK

# Our parser may take a longer word for a product or a constant: cost, wt, inf.
_PLAIN_NAME = re.compile(rf"(?:[A-Za-z]|{'|'.join(GREEK)})[0-9]*(?:_[A-Za-z0-9]+)*")
_STEP_AND_BASE = re.compile(r"[knml][0-9]+")
# Our parser takes these for constants or functions, although SymPy does not.
_OUR_WORDS = frozenset({"i", "j", "e", "delta", "Pi"})


def integer_text(value: int) -> str:
    """The digits of an integer, also past the limit that Python sets on `str`."""
    if value.bit_length() < 2000:
        return str(value)
    from flint import fmpz

    return str(fmpz(value))


def _is_reserved(name: str) -> bool:
    return name in _OUR_WORDS or name in sp.__all__ or keyword.iskeyword(name) or hasattr(builtins, name)


class _SourcePrinter(StrPrinter):
    imaginary_unit = "I"

    def __init__(self, settings: dict[str, object]) -> None:
        super().__init__(settings)
        self._printed: dict[sp.Basic, str] = {}

    def _print(self, expr: object, **options: object) -> str:
        """A root or a sum over roots may stand thousands of times in one expression."""
        if options or not isinstance(expr, sp.Basic) or expr.is_Number:
            return str(super()._print(expr, **options))
        if expr not in self._printed:
            self._printed[expr] = super()._print(expr)
        return self._printed[expr]

    def _print_Symbol(self, symbol: sp.Symbol) -> str:
        name = symbol.name
        return name if _PLAIN_NAME.fullmatch(name) and not _is_reserved(name) else f"Symbol({name!r})"

    _print_Dummy = _print_Symbol

    def _print_Pow(self, power: sp.Pow, rational: bool = False) -> str:
        text: str = super()._print_Pow(power, rational)
        if power.base.is_Symbol and _STEP_AND_BASE.fullmatch(name := power.base.name):  # k2**k is like k·2^k
            return re.sub(rf"^{name}(?=\*\*)", f"Symbol({name!r})", text)
        return text

    def _print_Heaviside(self, step: sp.Heaviside) -> str:
        """With its value at 0, since SymPy and our parser differ on that where it is left out."""
        return f"Heaviside({self.stringify(step.args, ', ')})"

    def _print_Integer(self, value: sp.Integer) -> str:
        return integer_text(value.p)

    def _print_Rational(self, value: sp.Rational) -> str:
        return f"{integer_text(value.p)}/{integer_text(value.q)}"

    def _print_ImaginaryUnit(self, _: sp.Expr) -> str:
        return self.imaginary_unit

    def _print_Exp1(self, _: sp.Expr) -> str:
        return "exp(1)"

    def _print_Relational(self, relation: sp.Rel) -> str:
        left, right = map(self._print, relation.args)
        name = {"==": "Eq", "!=": "Ne"}.get(relation.rel_op)
        return f"{name}({left}, {right})" if name else f"{left} {relation.rel_op} {right}"

    def _print_And(self, expr: sp.Basic) -> str:
        return f"{type(expr).__name__}({self.stringify(expr.args, ', ')})"

    _print_Or = _print_And

    def _print_RootSum(self, expr: sp.RootSum) -> str:
        variable = _unused_variable(expr)
        polynomial = expr.poly.as_expr().xreplace({expr.poly.gen: variable})
        body = expr.fun.expr.xreplace({expr.fun.variables[0]: variable})
        # With parameters among the coefficients, SymPy has to be told which symbol is the variable.
        named = f", {variable}" if len(polynomial.free_symbols) > 1 else ""
        return f"RootSum({self._print(polynomial)}, Lambda({variable}, {self._print(body)}){named})"

    def _print_Resultant(self, expr: Resultant) -> str:
        return f"({self._print(expr.written_out())})"

    def _print_ComplexRootOf(self, expr: sp.CRootOf) -> str:
        return f"CRootOf({self._print(expr.poly.as_expr(sp.Symbol('x')))}, {expr.index})"


def _unused_variable(expr: sp.RootSum) -> sp.Symbol:
    used = {symbol.name for symbol in expr.poly.free_symbols_in_domain | expr.fun.free_symbols}
    name = "x"
    while name in used:
        name += "x"
    return sp.Symbol(name)


def expression_text(expr: object) -> str:
    """The expression as `sympify` reads it, with every abbreviation written out.

    >>> expression_text(sp.E * sp.Symbol("E") ** 2)
    "exp(1)*Symbol('E')**2"
    """
    if isinstance(expr, int):
        return integer_text(expr)
    if not isinstance(expr, sp.Basic):
        raise TypeError(f"{type(expr).__name__} is not an expression")
    if expr.is_Number:
        return _printed(expr, order=None)
    nodes = nodes_of([expr])
    if any(isinstance(node, Alias) for node in nodes):
        expr = unaliased(expr)
    has_own_I = any(node.is_Symbol and node.name == "I" for node in nodes)
    # To order terms, SymPy would evaluate each root.
    if not any(isinstance(node, sp.CRootOf | sp.RootSum | Root) for node in nodes):
        with suppress(
            ArithmeticError, ValueError
        ):  # it orders by floats and by str, and long numbers break both
            return _printed(expr, None, has_own_I)
    return _printed(expr, "none", has_own_I)


def _printed(expr: sp.Basic, order: str | None, has_own_I: bool = False) -> str:
    printer = _SourcePrinter({"full_prec": True, "order": order})
    # Once our parser has met a parameter named I, it takes every I for that.
    if has_own_I:
        printer.imaginary_unit = "sqrt(-1)"
    return str(printer.doprint(expr))
