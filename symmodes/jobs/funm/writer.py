"""What the ways to f(A) share: the names of f and its values, and how a result is shown."""

from __future__ import annotations

from functools import cached_property
from math import factorial, perm

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.algebra.modal.modal_sums import ModalSum, Part
from symmodes.algebra.modal.poles import Pole
from symmodes.jobs.funm.interpolation import verify_value
from symmodes.jobs.funm.solution import MatrixFunction, Share
from symmodes.jobs.working.eigenvalues import eigenvalue_formula, eigenvalue_symbol, poles_of
from symmodes.trace.display import DIGITS, at_any_root, scaled
from symmodes.trace.formulas import Formula, Name, Power, Quotient
from symmodes.trace.glossary import approximately, has_long_number
from symmodes.trace.recorder import claim, grid, plus, shown, text, times
from symmodes.trace.sheet import Links, Sheet
from symmodes.trace.steps import Claim


class Writer:
    def __init__(self, sheet: Sheet, solution: MatrixFunction) -> None:
        self.sheet, self.solution = sheet, solution
        self.spectrum, self.function = solution.spectrum, solution.function

    @cached_property
    def rows(self) -> Rows:
        """f(A) in the sheet's names for the roots. If that is another formula, it is checked too."""
        rows = self.solution.written(self.sheet.naming)
        if rows != self.solution.rows:
            self.solution.verify_rows(rows)
        return rows

    @cached_property
    def goal(self) -> Name:
        return Name("f", grid(self.rows), sp.Symbol("A"))

    def is_heavy(self, rows: Rows) -> bool:
        """Whether it is all numbers, and better shown in decimals."""
        return self.sheet.is_heavy(rows) and all(map(balls.is_constant, entries_of(rows)))

    def decimals(self, rows: Rows) -> Formula:
        """Small integers stay as they are."""
        exact, rounded = entries_of(rows), entries_of(self.solution.in_decimals(rows, DIGITS))
        kept = [x if x.is_Integer and abs(x) < 10**DIGITS else y for x, y in zip(exact, rounded)]
        return grid(build.reshaped(kept, len(rows[0])))

    def links(self, rows: Rows) -> Links:
        """A matrix or a number for the end of a claim."""
        if self.solution.is_constant and self.is_heavy(rows):
            return "≈", self.decimals(rows)
        return (scaled(rows),)

    def point(self, pole: Pole, lower: bool = False) -> sp.Expr:
        """A short eigenvalue stands for itself, as in f(3)."""
        is_short = pole.value.is_Symbol or (pole.value.is_Rational and not has_long_number([pole.value]))
        return pole.value if is_short and not pole.pair else eigenvalue_symbol(self.sheet, pole, lower)

    def value_name(self, pole: Pole, order: int, lower: bool = False) -> Name:
        """f(λ), f′(λ), …."""
        point = self.point(pole, lower)
        if pole.is_named:
            value = self.function.derivative(order).xreplace({self.function.variable: point})
        else:
            value = self.solution.value(pole, order).at(lower)
        return Name("f", value, point, primes=order)

    def as_power(self, pole: Pole, order: int) -> Formula | None:
        """2¹⁰⁰ or 100·2⁹⁹, where f is a power and the value would be a long number."""
        base, exponent = self.function.expr.as_base_exp()
        if base != self.function.variable or not exponent.is_Integer or exponent < order or pole.pair:
            return None
        if pole.is_named or not has_long_number([self.solution.value(pole, order).even]):
            return None
        return times(perm(int(exponent), order), Power(eigenvalue_formula(pole), int(exponent) - order))

    def state_values(self) -> None:
        """One step: the derivatives that the chains call for, and the values at the eigenvalues."""
        sheet, function = self.sheet, self.function
        longest = max(space.index for space in self.spectrum.spaces)
        with sheet.step("The values of ", Name("f", function.expr), " at the eigenvalues"):
            if longest > 1:
                needed = "the derivative" if longest == 2 else f"the derivatives up to order {longest - 1}"
                sheet.say(f"A chain of length {longest} calls for {needed} too.")
                sheet.together(
                    shown(Name("f", function.derivative(order), function.variable, primes=order))
                    for order in range(1, longest)
                )
            sheet.together(
                claim
                for space, pole in poles_of(sheet, self.spectrum)
                for order in range(space.index)
                for claim in self._value_claims(pole, order)
            )

    def _value_claims(self, pole: Pole, order: int) -> list[Claim]:
        if pole.is_named:
            name = self.value_name(pole, order)
            return [claim(name, *approximately(name.value, DIGITS))] if self.solution.is_constant else []
        value, claims = self.solution.value(pole, order), []
        verify_value(self.solution.given, self.function, pole, order, value)
        remark = text("(as a limit)") if value.is_limit else None
        is_conjugate = not (value.even.has(sp.I) or value.odd.has(sp.I))
        for lower in (False,) if is_conjugate else pole.sides:
            name = self.value_name(pole, order, lower)
            if power := self.as_power(pole, order):
                claims.append(claim(name, power))
            elif self.is_heavy(((name.value,),)):
                claims.append(claim(name, *self.links(((name.value,),)), remark=remark))
            elif is_conjugate and value.even != 0 and value.odd != 0:
                claims.append(claim(name, plus(value.even, sp.I * value.odd)))
            else:
                claims.append(shown(name, remark))
        return claims

    def weight(self, share: Share) -> Formula | None:
        """The short way to write a share's value, if there is one."""
        if has_long_number([share.value]) and not self.sheet.exact:
            return self.as_power(share.pole, share.order)
        return share.value

    def family_matrices(self, part: Part) -> list[Formula]:
        """Z₀(λ), Z₁(λ), … for any root of a factor whose roots are named."""
        root = self.sheet.naming.any_root(part.factor)
        divisor = self.sheet.field.poly_to_sympy(part.divisor.poly, root)
        return [Quotient(grid(at_any_root(term, root, self.spectrum.order)), divisor) for term in part.terms]

    def family_sum(self, part: Part, matrices: list[Formula]) -> Formula:
        """Σ f(λ)Z₀(λ) + f′(λ)Z₁(λ) + …, over the named roots of a factor."""
        at_root = {self.function.variable: self.sheet.naming.any_root(part.factor)}
        terms = (
            times(self.function.derivative(order).xreplace(at_root) / factorial(order), matrix)
            for order, matrix in enumerate(matrices)
        )
        return self.sheet.glossary.over_roots(part.factor, plus(*terms))

    def by_eigenvalue(self, form: ModalSum | None = None) -> Formula | None:
        """f(A), or the value of another form, as a sum of values times constants; None if that is long."""
        form, terms = self.solution.components if form is None else form, []
        for part in form.parts:
            if self.sheet.naming.is_named(part.factor):
                terms.append(self.family_sum(part, self.family_matrices(part)))
                continue
            for share in self.solution.shares(part, self.sheet.naming):
                weight, rows = self.weight(share), build.reshaped(share.entries, form.width)
                if weight is None or self.is_heavy(rows):
                    return None
                if share.value != 0 and any(entry != 0 for entry in share.entries):
                    factors = (scaled(rows), weight) if form.height == 1 else (weight, scaled(rows))
                    terms.append(times(*factors))
        return plus(*terms) if terms else None
