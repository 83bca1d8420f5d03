"""The scalar function f: its derivatives, and their values at the eigenvalues."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from math import factorial
from operator import add, matmul, mul

import sympy as sp

from symmodes.algebra.cases.facts import Facts, is_real
from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import unaliased
from symmodes.algebra.linear.fields import Extension, Residue
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Pair
from symmodes.algebra.modal.poles import Pole
from symmodes.algebra.zero.identities import is_zero
from symmodes.errors import InputError
from symmodes.jobs.funm.complex_parts import ComplexParts

_MAX_DEGREE_IN_LETTERS = 12
_MAX_TIDIED_OPS = 60


@dataclass(frozen=True)
class Value:
    """A derivative of f at a real eigenvalue, where it is `even`; or at a pair, where it is even ± j·odd.

    Both are real unless f has complex coefficients or meets a branch cut.
    """

    even: sp.Expr
    odd: sp.Expr = sp.S.Zero
    is_limit: bool = False

    def at(self, lower: bool = False) -> sp.Expr:
        return self.even - sp.I * self.odd if lower else self.even + sp.I * self.odd


class Function:
    """A rational one is worked with in the field of the entries, and any other as a formula."""

    def __init__(self, expr: sp.Expr, variable: sp.Symbol, facts: Facts, has_parameters: bool) -> None:
        self.variable, self._facts = variable, facts
        powers = [node.exp for node in expr.atoms(sp.Pow) if node.has(variable)]
        is_long = has_parameters and any(x.is_Integer and abs(x) > _MAX_DEGREE_IN_LETTERS for x in powers)
        self.is_rational = bool(expr.is_rational_function(variable)) and not is_long
        self.is_polynomial = self.is_rational and all(exponent > 0 for exponent in powers)
        if self.is_rational and not self.is_polynomial and not expr.is_Pow:
            expr = sp.cancel(expr, variable)
        self.expr = expr
        self._derivatives = [expr]
        self._limits: dict[tuple[sp.Expr, int], sp.Expr] = {}

    def derivative(self, order: int) -> sp.Expr:
        while len(self._derivatives) <= order:
            self._derivatives.append(self._derivatives[-1].diff(self.variable))
        return self._derivatives[order]

    def coefficients(self) -> list[sp.Expr]:
        """The largest parts that are free of the variable."""
        found, waiting = [], [self.expr]
        while waiting:
            node = waiting.pop()
            if node.has(self.variable):
                waiting += node.args
            else:
                found.append(node)
        return found

    def branch_arguments(self) -> list[sp.Expr]:
        """What the logarithms and the roots are taken of."""
        nodes = sorted(self.expr.atoms(sp.Pow, sp.log), key=sp.default_sort_key)
        many_valued = (node for node in nodes if isinstance(node, sp.log) or not node.exp.is_Integer)
        return [node.args[0] for node in many_valued if node.args[0].has(self.variable)]

    def divisors(self, order: int) -> Iterator[sp.Expr]:
        """What a derivative's formula needs to be non-zero, from the inside out."""
        for node in sp.postorder_traversal(self.derivative(order)):
            if not node.args or not node.args[0].has(self.variable):
                continue
            inner = node.args[0]
            if isinstance(node, sp.log) or (node.is_Pow and not node.exp.is_positive):
                yield inner
            elif isinstance(node, sp.tan | sp.cot | sp.tanh):
                yield {sp.tan: sp.cos, sp.cot: sp.sin, sp.tanh: sp.cosh}[type(node)](inner)

    def of_matrix(self, matrix: Matrix, expr: sp.Expr | None = None) -> Matrix:
        """A rational f at a matrix. Raises ZeroDivisionError where a denominator is singular."""
        expr, identity = self.expr if expr is None else expr, matrix.field.identity(matrix.height)
        if expr == self.variable:
            return matrix
        if not expr.has(self.variable):
            return identity * matrix.field.convert(expr)
        if not expr.is_Pow:
            return reduce(add if expr.is_Add else matmul, (self.of_matrix(matrix, x) for x in expr.args))
        base, result = self.of_matrix(matrix, expr.base), identity
        if expr.exp < 0:
            base = base.inverse()
        for bit in f"{abs(int(expr.exp)):b}":
            result = result @ result @ base if bit == "1" else result @ result
        return result

    def at_any_root(self, extension: Extension, expr: sp.Expr) -> Residue:
        """A rational formula, at all the roots of a factor at once."""
        if expr == self.variable:
            return extension.root
        if not expr.has(self.variable):
            return extension(extension.base.convert(expr))
        if expr.is_Pow:
            return self.at_any_root(extension, expr.base) ** int(expr.exp)
        return reduce(add if expr.is_Add else mul, (self.at_any_root(extension, x) for x in expr.args))

    def value(self, pole: Pole, order: int) -> Value:
        """A derivative at a pole. Raises an InputError where it does not exist."""
        if self.is_rational:
            return Value(*pole.parts(self.at_any_root(pole.extension, self.derivative(order)).coordinates))
        if pole.is_named:
            return Value(self.derivative(order).xreplace({self.variable: pole.value}))
        if any(self._vanishes(divisor, pole) for divisor in self.divisors(order)):
            if (pole.value, order) not in self._limits:
                self._limits[pole.value, order] = self._limit(pole, order)
            return Value(self._limits[pole.value, order], is_limit=True)
        return self._evaluated(self.derivative(order), pole)

    def _vanishes(self, expr: sp.Expr, pole: Pole) -> bool:
        value = self._evaluated(expr, pole)
        return any(is_zero(unaliased(value.at(lower)), oracle=self._facts.signs) for lower in pole.sides)

    def _evaluated(self, expr: sp.Expr, pole: Pole) -> Value:
        if not pole.pair:
            return Value(tidied(expr.xreplace({self.variable: pole.real})))
        upper, lower = (
            ComplexParts(self.variable, Pair(pole.real, side * pole.imag), self._facts)(expr)
            for side in (1, -1)
        )
        if self._is_symmetric(pole):
            return Value(tidied(upper.real), tidied(upper.imag))
        even = (upper.real + lower.real + sp.I * (upper.imag + lower.imag)) / 2
        odd = (upper.imag - lower.imag - sp.I * (upper.real - lower.real)) / 2
        return Value(tidied(even), tidied(odd))

    def _is_symmetric(self, pole: Pole) -> bool:
        """Whether f has conjugate values at a pair: its coefficients are real, and it is on no cut."""
        if not all(map(is_real, self.coefficients())):
            return False
        split = ComplexParts(self.variable, Pair(pole.real, pole.imag), self._facts)
        signs = self._facts.signs
        return not any(
            signs(unaliased(x.imag)) == {0} and -1 in signs(unaliased(x.real))
            for x in map(split, self.branch_arguments())
        )

    def _limit(self, pole: Pole, order: int) -> sp.Expr:
        """A derivative where the formula divides by zero, but f has a Taylor series, as sin(x)/x has."""
        step, found = sp.Dummy(positive=True), set()
        for direction in (1, -1, sp.I) if pole.extension.degree == 1 else ():
            moved = self.expr.xreplace({self.variable: pole.value + direction * step})
            try:
                series = sp.series(moved, step, 0, order + 1).removeO()
            except (sp.PoleError, NotImplementedError, ValueError, TypeError):
                raise missing_value(pole.value, order) from None
            if not series.is_polynomial(step) or series.has(sp.zoo, sp.nan):
                raise missing_value(pole.value, order)
            found.add(sp.expand(sp.expand(series).coeff(step, order) * factorial(order) / direction**order))
        if len(found) != 1:
            raise missing_value(pole.value, order)
        return found.pop()


def missing_value(eigenvalue: sp.Expr | str, order: int) -> InputError:
    if isinstance(eigenvalue, sp.Expr):
        eigenvalue = "the eigenvalue " + str(unaliased(eigenvalue)).replace("**", "^").replace("I", "j")
    if order == 0:
        return InputError(f"f has no value at {eigenvalue}, so f(A) does not exist. Change f or A.")
    derivative = "the derivative" if order == 1 else f"derivative {order}"
    return InputError(
        f"f(A) needs {derivative} of f at {eigenvalue}, which has a chain longer than {order}, and f is not "
        "differentiable that often there. So f(A) does not exist. Change f or A."
    )


def tidied(expr: sp.Expr) -> sp.Expr:
    """A number multiplied out, and with its square roots denested, where that is no longer."""
    if (
        expr.is_Atom
        or expr.free_symbols
        or not balls.is_constant(expr)
        or sp.count_ops(expr) > _MAX_TIDIED_OPS
    ):
        return expr
    denested = expr.replace(_is_nested_root, lambda x: sp.sqrtdenest(sp.sqrt(x.base)) ** x.exp.p)
    return min((sp.expand(denested, log=False, power_base=False, power_exp=False), expr), key=sp.count_ops)


def _is_nested_root(expr: sp.Expr) -> bool:
    is_root = expr.is_Pow and expr.exp.is_Rational and expr.exp.q == 2 and expr.exp > 0
    return bool(is_root and expr.base.is_Add and len(expr.base.args) == 2 and expr.base.is_positive)
