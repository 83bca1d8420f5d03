"""Partial fractions, and their inverse transforms from the table."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from math import factorial

import sympy as sp

from symmodes.algebra.expr import build
from symmodes.algebra.linear.polynomials import Pair, Poly
from symmodes.algebra.modal.expressions import mode_function, mode_functions
from symmodes.algebra.modal.modal_sums import ModalSum, Part, Ratio
from symmodes.algebra.modal.poles import Pole
from symmodes.jobs.working.eigenvalues import eigenvalue_symbol, product_formula
from symmodes.jobs.working.letters import free_letter
from symmodes.trace.check import calculus
from symmodes.trace.check.values import Valuer
from symmodes.trace.defined import Inverted
from symmodes.trace.display import at_any_root, is_long, polynomial_rows
from symmodes.trace.formulas import Apply, Formula, Name, Power, Quotient, Substituted
from symmodes.trace.recorder import claim, grid, minus, plus, shown, times
from symmodes.trace.sheet import Links, Sheet
from symmodes.trace.steps import Claim


@dataclass(frozen=True)
class _Term:
    """coefficient·top/bottom, which is the transform of coefficient·function.

    With a `family` it is summed over that factor's roots. `origin` says where the coefficient comes from.
    """

    coefficient: Name
    value: Links
    top: Formula
    bottom: Formula
    function: sp.Expr
    origin: tuple[Formula, ...] = ()
    family: Poly | None = None

    def fraction(self) -> Formula:
        if self.top == 1:
            return Quotient(self.coefficient, self.bottom)
        return times(Quotient(self.top, self.bottom), self.coefficient)


class Fractions:
    """The expansion of a strictly proper ratio, whose inverse transform is `form`.

    In discrete time it is z times the ratio that is the transform. `top` names the ratio's numerator.
    Expansions that share their `numbers` give their coefficients different names.
    """

    def __init__(
        self, sheet: Sheet, ratio: Ratio, form: ModalSum, top: str = "Q",
        numbers: Iterator[int] | None = None, unnamed: Sequence[Poly] = (),
    ) -> None:  # fmt: skip
        self._sheet, self._ratio, self._form, self._unnamed = sheet, ratio, form, unnamed
        self.numerator = Name(top, grid(polynomial_rows(ratio.numerator, sheet.frequency)), sheet.frequency)
        self._numbers = numbers or count(1)
        self._covered: dict[Pole, Name] = {}
        self._terms = [term for part in form.parts for term in self._split(part)]

    def _name(self, value: Formula, of: sp.Expr | None = None) -> Name:
        stem = free_letter(self._sheet, "R", "M", "Z", "Gamma")
        return Name(f"{stem}_{next(self._numbers)}", value, of)

    def _split(self, part: Part) -> list[_Term]:
        sheet = self._sheet
        if sheet.naming.is_named(part.factor):
            return self._over_roots(part)
        terms = []
        for pole in sheet.naming.poles(part.factor):
            for order, coordinates in enumerate(part.divided()):
                values = zip(*(pole.parts(row, pole.members) for row in coordinates.rows))
                signed = [[x * sign for x in entries] for sign, entries in zip((1, -1), values)]
                functions = mode_functions(pole, order, sheet.time)
                tops, bottom = self._fraction(pole, order + 1)
                for entries, top, function, origin in zip(
                    signed, tops, functions, self._origins(pole, order)
                ):
                    if any(entries):
                        rows = build.reshaped(entries, self._form.width)
                        terms.append(
                            _Term(self._name(grid(rows)), sheet.numbers(rows), top, bottom, function, origin)
                        )
        return terms

    def _fraction(self, pole: Pole, power: int) -> tuple[tuple[Formula, ...], Formula]:
        """1/(s − λ)ᵖᵒʷᵉʳ, or for a pair its real and imaginary parts over their one denominator."""
        s = self._sheet.frequency
        shift = s - pole.real
        if not pole.pair:
            return (sp.S.One,), Power(shift, power)
        bottom = plus(Power(shift, 2), pole.imag**2)
        if power == 1:
            return (shift, pole.imag), Power(bottom, power)
        centred = sp.Dummy()
        top = Pair(centred, pole.imag) ** power
        tops = tuple(sp.expand(part).xreplace({centred: shift}) for part in (top.real, top.imag))
        return tops, Power(bottom, power)

    def _origins(self, pole: Pole, order: int) -> list[tuple[Formula, ...]]:
        """The cover-up rule, which gives the coefficient of a pole's highest power."""
        sheet, factor, s = self._sheet, pole.extension.modulus, self._sheet.frequency
        exponent = next(exponent for other, exponent in self._ratio.factors if other == factor)
        is_whole = pole.pair and self._ratio.denominator.degree() == 2
        if factor.degree() > 2 or is_whole or self._ratio.denominator.degree() == 1:
            return [(), ()]
        rest = product_formula(sheet, [item for item in self._ratio.factors if item[0] != factor])
        point = pole.value
        if factor.degree() == 2:
            twin = -sheet.field.to_sympy(factor[1]) - point
            is_long_sum = point.is_Add and not point.xreplace({sp.I: sp.S.One}).is_Rational
            if is_long_sum and self._is_stated(pole):
                other = pole if pole.pair else next(x for x in sheet.naming.poles(factor) if x is not pole)
                point, twin = eigenvalue_symbol(sheet, pole), eigenvalue_symbol(sheet, other, pole.pair)
            rest = times(Power(plus(s, -twin) if twin.is_Add else s - twin, exponent), rest)
        residue: Formula = Substituted(Quotient(self.numerator, rest), s, point)
        if exponent > 1:
            residue = self._taylor(pole, Quotient(self.numerator, rest), exponent - order - 1, point)
        if not pole.pair:
            return [(residue,)]
        return [(times(2, Apply("re", residue)),), (times(-2, Apply("im", residue)),)]

    def _taylor(self, pole: Pole, covered: Quotient, order: int, point: sp.Expr) -> Formula:
        """A Taylor coefficient, at a repeated pole, of what is left when its factor is covered up."""
        s = self._sheet.frequency
        if pole not in self._covered and covered.denominator == 1:
            self._covered[pole] = self.numerator
        elif pole not in self._covered:
            self._covered[pole] = Name(
                next(filter(self._sheet.is_new, map("Phi_{}".format, count(1)))), covered, s
            )
        value = Valuer()(covered).map(lambda x: calculus.rational_derivative(x, s, order))
        at_pole = Name(
            self._covered[pole].label, Substituted(grid(value.rows), s, point), point, primes=order
        )
        return at_pole if order < 2 else Quotient(at_pole, sp.Integer(factorial(order)))

    def _is_stated(self, pole: Pole) -> bool:
        """Whether a pole is an eigenvalue, which has a name. An exponent of the input has none."""
        return not any(pole.extension.modulus == factor for factor in self._unnamed)

    def _over_roots(self, part: Part) -> list[_Term]:
        sheet, terms = self._sheet, []
        root = sheet.naming.any_root(part.factor)
        divisor = sheet.field.poly_to_sympy(part.divisor.poly, root)
        for order, coordinates in enumerate(part.terms):
            value = Quotient(grid(at_any_root(coordinates, root, self._form.width)), divisor)
            origin: tuple[Formula, ...] = ()
            if len(part.terms) == 1 and (part.factor, 1) in self._ratio.factors:
                top = Name(self.numerator.label, Substituted(self.numerator, sheet.frequency, root), root)
                origin = (
                    Quotient(top, sheet.field.poly_to_sympy(self._ratio.denominator.derivative(), root)),
                )
            links = (value,) if sheet.exact or not is_long(part) else ()
            bottom, function = (
                Power(minus(sheet.frequency, root), order + 1),
                mode_function(root, order, sheet.time),
            )
            name = self._name(value, root)
            terms.append(_Term(name, links, sp.S.One, bottom, function, origin if links else (), part.factor))
        return terms

    def _summed(self, bodies: list[Formula]) -> Formula:
        terms = []
        for term, body in zip(self._terms, bodies):
            terms.append(body if term.family is None else self._sheet.glossary.over_roots(term.family, body))
        return plus(*terms)

    def expansion(self) -> Formula:
        """The sum of the fractions, with their coefficients by name."""
        return self._summed([term.fraction() for term in self._terms])

    def inverse(self, elapsed: sp.Expr | None = None) -> Formula:
        """The sum of their inverse transforms, as functions of time or of the time `elapsed`."""
        late = {} if elapsed is None else {self._sheet.time: elapsed}
        return self._summed([times(term.function.xreplace(late), term.coefficient) for term in self._terms])

    def record_coefficients(self) -> None:
        rules = []
        if any(term.origin and term.family is None for term in self._terms):
            rules.append("For each coefficient, multiply by its denominator and evaluate at the pole.")
        elif self._ratio.denominator.degree() == 2 and self._terms[0].top != 1:
            rules.append("There is only one pair of poles, so compare the numerators.")
        if any(len(part.terms) > 1 for part in self._form.parts):
            rules.append(
                "At a repeated pole this gives the highest power, and derivatives give the lower ones."
            )
        if any(term.family is not None for term in self._terms):
            rules.append(
                "One formula gives the residue at every named root, whose polynomial reduces its powers."
            )
        if any(not term.value for term in self._terms):
            rules.append("Where that is long, only the decimals of the result are shown.")
        if rules := [rule for rule in rules if self._sheet.is_new(rule)]:
            self._sheet.explain(" ".join(rules))
        self._sheet.together(shown(name) for name in self._covered.values() if name is not self.numerator)
        self._sheet.together(claim(t.coefficient, *t.origin, *t.value) for t in self._terms if t.value)

    def table(self) -> list[Claim]:
        """The pairs of the table that are used."""
        sheet, claims = self._sheet, []
        for term in self._terms:
            top = times(sheet.frequency, term.top) if sheet.discrete else term.top
            body: Formula = Quotient(top, term.bottom)
            if sheet.discrete and isinstance(term.bottom, Power) and term.bottom.base == sheet.frequency:
                body = sheet.frequency ** (1 - term.bottom.exponent)
            inverse = Inverted(body, term.function, sheet.time, sheet.frequency)
            claims.append(claim(inverse, term.function))
        return claims
