"""e^{At} and A^k as polynomials in A, whose coefficients solve a Vandermonde system."""

from __future__ import annotations

from functools import cached_property
from itertools import product
from math import factorial, lcm

import sympy as sp

from symmodes.algebra.modal.expressions import exact_groups, mode_function, mode_functions
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.jobs.transition.method import Method
from symmodes.jobs.working.eigenvalues import derive_eigenvalues, matrix_name, poles_of, state_polar
from symmodes.jobs.working.vandermonde import Equation, Vandermonde, invert_equations, state_equations
from symmodes.spectral.spectrum import Eigenspace
from symmodes.trace.formulas import Exponential, Formula, Power
from symmodes.trace.recorder import Phrase, claim, letter, plus, times
from symmodes.trace.sheet import Sheet


class BySylvester(Method):
    @cached_property
    def system(self) -> Vandermonde:
        return Vandermonde(self.spectrum)

    @cached_property
    def coefficients(self) -> ModalSum:
        return self.system.coefficients(self.time)

    @cached_property
    def result(self) -> ModalSum:
        order = self.spectrum.order
        first, *rest = (power.reshaped(order * order, 1) for power in self.system.powers)
        entries = self.coefficients.after(first.beside(*rest))
        return ModalSum(entries.field, self.time, order, order, entries.parts)

    def record(self, sheet: Sheet, goal: Formula) -> None:
        spectrum, system = self.spectrum, self.system
        derive_eigenvalues(sheet, spectrum)
        forms = [self.coefficients.entry(i) for i in range(system.size)]
        unknowns = list(map(sheet.function, system.labels(sheet), forms))
        with sheet.step("The Vandermonde system"):
            if sheet.discrete:
                state_polar(sheet, (pole for _, pole in poles_of(sheet, spectrum)))
            sheet.say(
                "By the Cayley–Hamilton theorem, ", goal, " is a polynomial in ", matrix_name(spectrum),
                f" of degree at most {spectrum.order - 1}:",
            )  # fmt: skip
            sheet.claim(goal, system.combination(unknowns))
            sheet.say(*self._rules(sheet))
            equations = [equation for space in spectrum.spaces for equation in self._equations(sheet, space)]
            state_equations(sheet, unknowns, equations)
        with sheet.step("Solve for the coefficients"):
            invert_equations(sheet, unknowns, equations)
            sheet.add(*(claim(name, *sheet.closed(form)) for name, form in zip(unknowns, forms)))
        with sheet.step("Sum the terms"):
            system.show_powers(sheet)
            values = [sheet.numbers(power, ()) for power in system.powers]
            if spectrum.order <= 2 and not any("≈" in links for links in values):
                sheet.claim(goal, plus(*(times(name, *links) for name, links in zip(unknowns, values))))
            elif sheet.naming.has_rounded():
                sheet.say("Multiply each power by its coefficient, and collect the terms of each mode.")
            else:
                sheet.say("Put in the coefficients, and collect the terms of each function:")
                sheet.claim(goal, self._collected(sheet))

    def _collected(self, sheet: Sheet) -> Formula:
        """A polynomial in A for each function of time."""
        form, terms = self.coefficients, []
        for group in (group for part in form.parts for group in exact_groups(form, part, sheet.naming)):
            for function, weights in group.terms:
                if kept := [(x, power) for x, power in zip(weights, self.system.power_names) if x != 0]:
                    below = sp.Integer(lcm(*(x.q if x.is_Rational else 1 for x, _ in kept)))
                    polynomial = plus(*(times(x * below, power) for x, power in kept))
                    terms.append(times(function * group.envelope / below, polynomial))
        return plus(*terms)

    def _rules(self, sheet: Sheet) -> list[Phrase]:
        root, spaces = letter("lambda"), self.spectrum.spaces
        function = Power(root, self.time) if sheet.discrete else Exponential(times(root, self.time))
        rules: list[Phrase] = ["At each eigenvalue ", root, " the same polynomial equals ", function, "."]
        if any(space.algebraic > 1 for space in spaces):
            rules += [
                " A repeated eigenvalue adds the derivatives of its equation with respect to ",
                root,
                ".",
            ]
        poles = [pole for _, pole in poles_of(sheet, self.spectrum)]
        if any(pole.pair and not pole.is_named for pole in poles):
            rules.append(" A complex pair gives two equations: the real and the imaginary part.")
        if any(pole.is_named for pole in poles):
            rules += [" For named roots, we multiply the equation by each power of ", root]
            rules.append(" and add over the roots, which leaves no root on the left.")
        return rules

    def _equations(self, sheet: Sheet, space: Eigenspace) -> list[Equation]:
        if sheet.naming.is_named(space.factor):
            return self._summed_equations(sheet, space)
        equations: list[Equation] = []
        for pole, order in product(sheet.naming.poles(space.factor), range(space.algebraic)):
            sides = (side * factorial(order) for side in mode_functions(pole, order, self.time))
            equations += zip(self.system.rows_at(space, pole, order), sides)
        return equations

    def _summed_equations(self, sheet: Sheet, space: Eigenspace) -> list[Equation]:
        extension, root = space.extension, sheet.naming.any_root(space.factor)
        equations: list[Equation] = []
        for order, power in product(range(space.algebraic), range(space.degree)):
            entries = (x * extension.root**power for x in self.system.derivatives(space, order))
            row = tuple(sheet.field.to_sympy(extension.trace(x)) for x in entries)
            side = times(root**power, mode_function(root, order, self.time) * factorial(order))
            equations.append((row, sheet.glossary.over_roots(space.factor, side)))
        return equations
