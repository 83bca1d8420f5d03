"""e^{At} and A^k as polynomials in A, whose coefficients solve a Vandermonde system."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import comb, factorial, lcm

import sympy as sp

from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.linear.fields import QQ, Residue
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.expressions import exact_groups, mode_function, mode_functions
from symmodes.algebra.modal.modal_sums import ModalSum, Part
from symmodes.jobs.transition.method import Method
from symmodes.jobs.working.eigenvalues import derive_eigenvalues, matrix_name, poles_of, state_polar
from symmodes.spectral.chains import dual
from symmodes.spectral.spectrum import Eigenspace
from symmodes.trace.display import scaled
from symmodes.trace.formulas import Blocks, Exponential, Formula, Grid, Identity, Power
from symmodes.trace.recorder import Phrase, claim, counted, letter, plus, times
from symmodes.trace.sheet import Sheet

_MAX_INVERTED_ORDER = 4

Equation = tuple[tuple[sp.Expr, ...], Formula]
"""A row of the Vandermonde matrix, and its right side."""


class BySylvester(Method):
    def _derivatives(self, space: Eigenspace, order: int, scale: int = 1) -> list[Residue]:
        """scale/order! times this derivative of 1, λ, λ², …."""
        root = space.extension.root
        return [root ** max(i - order, 0) * (comb(i, order) * scale) for i in range(self.spectrum.order)]

    @cached_property
    def coefficients(self) -> ModalSum:
        """The column of β₀, β₁, …. Each equation at a root stands for one equation over K per power of λ."""
        spectrum, parts, start = self.spectrum, [], 0
        first, *rest = (
            space.extension.coordinates(self._derivatives(space, order)).transposed()
            for space in spectrum.spaces
            for order in range(space.algebraic)
        )
        inverse = first.above(*rest).inverse()
        for space in spectrum.spaces:
            starts = range(start, start + space.degree * space.algebraic, space.degree)
            blocks = (inverse.take_columns(range(i, i + space.degree)) for i in starts)
            terms, start = tuple(dual(space.extension, block) for block in blocks), starts.stop
            parts.append(Part(space.extension, terms, space.extension.slope))
        return ModalSum(spectrum.field, self.time, spectrum.order, 1).with_parts(parts)

    @cached_property
    def powers(self) -> list[Matrix]:
        powers = [self.spectrum.field.identity(self.spectrum.order)]
        while len(powers) < self.spectrum.order:
            powers.append(self.spectrum.matrix @ powers[-1])
        return powers

    @cached_property
    def result(self) -> ModalSum:
        order = self.spectrum.order
        first, *rest = (power.reshaped(order * order, 1) for power in self.powers)
        entries = self.coefficients.after(first.beside(*rest))
        return ModalSum(entries.field, self.time, order, order, entries.parts)

    def record(self, sheet: Sheet, goal: Formula) -> None:
        spectrum, order = self.spectrum, self.spectrum.order
        derive_eigenvalues(sheet, spectrum)
        forms = [self.coefficients.entry(i) for i in range(order)]
        unknowns = [sheet.function(f"beta_{i}", form) for i, form in enumerate(forms)]
        powers = [Identity(order), *(Power(matrix_name(spectrum), i) for i in range(1, order))]
        combination = plus(*map(times, unknowns, powers))
        with sheet.step("The Vandermonde system"):
            if sheet.discrete:
                state_polar(sheet, (pole for _, pole in poles_of(sheet, spectrum)))
            sheet.say(
                "By the Cayley–Hamilton theorem, ", goal, " is a polynomial in ", matrix_name(spectrum),
                f" with {counted(order, 'coefficient')}:",
            )  # fmt: skip
            sheet.claim(goal, combination)
            sheet.say(*self._rules(sheet))
            rows, sides = zip(*(row for space in spectrum.spaces for row in self._equations(sheet, space)))
            stacked = [Blocks(tuple((entry,) for entry in column)) for column in (unknowns, sides)]
            sheet.claim(times(Grid(rows), stacked[0]), stacked[1])
        with sheet.step("Solve for the coefficients"):
            if 1 < order <= _MAX_INVERTED_ORDER and all(x.is_Rational for x in entries_of(rows)):
                inverse = QQ.matrix([list(map(QQ.convert, row)) for row in rows]).inverse().to_rows()
                if not sheet.is_heavy(inverse):
                    sheet.say("Multiply by the inverse of the matrix:")
                    sheet.claim(stacked[0], times(scaled(inverse), stacked[1]))
            sheet.add(*(claim(name, *sheet.closed(form)) for name, form in zip(unknowns, forms)))
        with sheet.step("Sum the terms"):
            values = [sheet.numbers(power, ()) for power in self.powers]
            sheet.together(claim(name, *value) for name, value in zip(powers[2:], values[2:]))
            if all(len(value) == 1 for value in values) and order <= 2:
                sheet.claim(goal, plus(*(times(name, *value) for name, value in zip(unknowns, values))))
            elif sheet.naming.has_rounded():
                sheet.say("Multiply each power by its coefficient, and collect the terms of each mode.")
            else:
                sheet.say("Put in the coefficients, and collect the terms of each function:")
                sheet.claim(goal, self._collected(sheet, powers))

    def _collected(self, sheet: Sheet, powers: Sequence[Formula]) -> Formula:
        """A polynomial in A for each function of time."""
        form, terms = self.coefficients, []
        for group in (group for part in form.parts for group in exact_groups(form, part, sheet.naming)):
            for function, weights in group.terms:
                if kept := [(x, power) for x, power in zip(weights, powers) if x != 0]:
                    below = sp.Integer(lcm(*(x.q if x.is_Rational else 1 for x, _ in kept)))
                    polynomial = plus(*(times(x * below, power) for x, power in kept))
                    terms.append(times(function * group.envelope / below, polynomial))
        return plus(*terms)

    def _rules(self, sheet: Sheet) -> list[Phrase]:
        root, spaces = letter("lambda"), self.spectrum.spaces
        function = Power(root, self.time) if sheet.discrete else Exponential(times(root, self.time))
        rules: list[Phrase] = [
            "With an eigenvalue ",
            root,
            " in place of ",
            letter("A"),
            ", it equals ",
            function,
            ".",
        ]
        if any(space.algebraic > 1 for space in spaces):
            rules += [
                " A repeated eigenvalue adds the derivatives of that equation with respect to ",
                root,
                ".",
            ]
        poles = [pole for space in spaces for pole in sheet.naming.poles(space.factor)]
        if any(pole.pair and not pole.is_named for pole in poles):
            rules.append(" A complex pair gives two rows: the real and the imaginary part.")
        if any(pole.is_named for pole in poles):
            rules += [" For named roots, we multiply the equation by each power of ", root]
            rules.append(" and add over the roots, which leaves no root on the left.")
        return rules

    def _equations(self, sheet: Sheet, space: Eigenspace) -> list[Equation]:
        equations: list[Equation] = []
        extension, orders = space.extension, range(space.algebraic)
        if sheet.naming.is_named(space.factor):
            root = sheet.naming.any_root(space.factor)
            for order, power in ((order, power) for order in orders for power in range(space.degree)):
                entries = (
                    x * extension.root**power for x in self._derivatives(space, order, factorial(order))
                )
                side = times(root**power, mode_function(root, order, self.time) * factorial(order))
                row = tuple(sheet.field.to_sympy(extension.trace(x)) for x in entries)
                equations.append((row, sheet.glossary.over_roots(space.factor, side)))
            return equations
        for pole in sheet.naming.poles(space.factor):
            for order in orders:
                scale = factorial(order)
                rows = zip(*(pole.parts(x.coordinates) for x in self._derivatives(space, order, scale)))
                sides = (side * scale for side in mode_functions(pole, order, self.time))
                equations += list(zip(rows, sides))[: 1 + pole.pair]
        return equations
