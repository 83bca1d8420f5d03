"""Exact decisions about the expressions that a search for equilibria meets."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import sympy as sp

from symmodes.algebra.cases.facts import Facts, is_real, relation
from symmodes.algebra.cases.signs import allowed_signs
from symmodes.algebra.expr.symbols import Root
from symmodes.algebra.linear.fields import Signs, Undecided
from symmodes.algebra.tower.entry_field import field_of
from symmodes.algebra.tower.tower import Tower, irreducible_parts
from symmodes.jobs.equilibria.kernels import with_whole_turns_dropped

Values = Mapping[sp.Expr, sp.Expr]

_UNDEFINED = (sp.nan, sp.zoo, sp.oo, -sp.oo)


def is_undefined(expr: sp.Expr) -> bool:
    return bool(expr.has(*_UNDEFINED))


def compared(quantity: sp.Expr, operator: str) -> sp.Rel:
    """`quantity operator 0`, left as it is."""
    return sp.Rel(quantity, 0, operator, evaluate=False)


def domain_of(exprs: Iterable[sp.Expr]) -> list[sp.Rel]:
    """Where the expressions have real values, the innermost conditions first."""
    found = []
    for part in (part for expr in exprs for part in sp.postorder_traversal(expr)):
        if not part.free_symbols or part.is_Atom:
            continue
        inner = part.args[0]
        if part.is_Pow and not part.exp.is_integer:
            found.append(compared(inner, ">" if part.exp.is_nonpositive else ">="))
        elif part.is_Pow and not part.exp.is_nonnegative:
            found.append(compared(inner, "!="))
        elif isinstance(part, sp.log):
            found.append(compared(inner, ">"))
        elif isinstance(part, sp.tan | sp.sec):
            found.append(compared(sp.cos(inner), "!="))
        elif isinstance(part, sp.cot | sp.csc):
            found.append(compared(sp.sin(inner), "!="))
        elif isinstance(part, sp.asin | sp.acos | sp.atanh):
            operator = ">" if isinstance(part, sp.atanh) else ">="
            found += [compared(1 - inner, operator), compared(1 + inner, operator)]
        elif isinstance(part, sp.acosh):
            found.append(compared(inner - 1, ">="))
    return list(dict.fromkeys(found))


class Calculator:
    """Works under the facts of one parameter case, and keeps the `divisors` that it took not to be zero.

    `moving` are the symbols that are not parameters: variables, helpers, and whole numbers of turns.
    """

    def __init__(self, facts: Facts, variables: Iterable[sp.Symbol]) -> None:
        self.facts, self.moving = facts, set(variables)
        self.divisors: list[sp.Expr] = []

    def moves(self, expr: sp.Basic) -> bool:
        return bool(expr.free_symbols & self.moving)

    def with_known_signs(self, expr: sp.Expr, known: Sequence[sp.Rel] = ()) -> sp.Expr:
        """With ±x for each |x| whose sign is known, 0 for 0ᵃ where a is positive, and no whole turns."""
        if is_undefined(expr):
            return expr
        expr = with_whole_turns_dropped(expr)
        for size in sorted(expr.atoms(sp.Abs), key=sp.count_ops):
            if len(signs := self.signs(size.args[0], known) - {0}) == 1:
                expr = expr.xreplace({size: size.args[0] * min(signs)})
        for power in (x for x in expr.atoms(sp.Pow) if x.base == 0):
            is_zero = self.settle(compared(power.exp, ">"), known) is True
            expr = expr.xreplace({power: sp.S.Zero if is_zero else sp.zoo})
        return expr

    def tidy(self, expr: sp.Expr, known: Sequence[sp.Rel] = ()) -> sp.Expr:
        """The shorter of an expression and its normal form, which is 0 if it vanishes."""
        if expr.is_Atom or is_undefined(expr):
            return expr
        try:
            expr = self.with_known_signs(expr, known)
            field = field_of([expr], self.facts.plus(*known).signs)
            normal = field.to_sympy(field.convert(expr))
        except ZeroDivisionError:
            return sp.zoo
        is_plain = normal.is_Rational or (expr.has(Root) and not expr.free_symbols)
        return normal if is_plain else min(expr, normal, key=sp.count_ops)

    def signs(self, expr: sp.Expr, known: Sequence[sp.Rel] = ()) -> Signs:
        return self.facts.plus(*known).signs(expr)

    def vanishes(self, expr: sp.Expr, known: Sequence[sp.Rel] = ()) -> bool:
        """Whether it is zero throughout the case."""
        return bool(self.tidy(expr, known) == 0)

    def settle(self, condition: sp.Rel, known: Sequence[sp.Rel] = ()) -> bool | sp.Rel:
        """A condition's truth, or the condition itself where that depends on a moving symbol.

        Raises Undecided where it depends on the sign of a quantity in the parameters.
        """
        quantity, allowed = self.tidy(condition.lhs - condition.rhs, known), allowed_signs(condition)
        if is_undefined(quantity) or quantity.has(sp.I):
            return False
        signs = self.signs(quantity, known if self.moves(quantity) else ())
        if signs <= allowed or not signs & allowed:
            return bool(signs & allowed)
        if self.moves(quantity) or (not is_real(quantity) and condition.rel_op != "!="):
            return relation(quantity, condition.rel_op)
        generic = signs - {0}
        if generic <= allowed or not generic & allowed:
            self.divisors.append(quantity)
            return bool(generic & allowed)
        raise Undecided(quantity)

    def kernels(self, expr: sp.Expr) -> list[sp.Expr]:
        """The moving things of which an expression is a rational function: symbols, calls and radicals."""
        if not self.moves(expr):
            return []
        if expr.is_Add or expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer):
            return list(dict.fromkeys(kernel for part in expr.args for kernel in self.kernels(part)))
        return [expr]

    def factors(self, expr: sp.Expr, known: Sequence[sp.Rel] = ()) -> list[sp.Expr] | None:
        """The distinct factors of the numerator that may be zero. None if it is zero throughout."""
        top = expr.as_numer_denom()[0]
        if not self.moves(top):
            return [] if self.settle(compared(top, "!="), known) else None
        masks = {x: sp.Dummy(real=True) for x in self.kernels(top) if not x.is_Symbol}
        masked = top.xreplace(masks)
        field = field_of([masked], self.facts.signs)
        assert isinstance(field, Tower)
        value, found = field.convert(masked), []
        if not value:
            return None
        for part, _ in irreducible_parts(value.top)[1]:
            factor = field.expression(part).xreplace({mask: x for x, mask in masks.items()})
            verdict = self.settle(compared(factor, "!="), known)
            if verdict is False:
                return None
            if verdict is not True:
                found.append(-factor if factor.could_extract_minus_sign() else factor)
        return found
