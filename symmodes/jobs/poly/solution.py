"""The jobs charpoly, minpoly and poly, which gives both with the multiplicities."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import sympy as sp

from symmodes.algebra.cases.splitting import divisors_of
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Factored, expanded
from symmodes.algebra.modal.naming import Naming
from symmodes.jobs.solution import MatrixSolution, require
from symmodes.jobs.working import eigenvalues as steps
from symmodes.jobs.working.chain_table import derive_indices
from symmodes.spectral.eigenvalues import Eigenvalue, eigenvalues_of
from symmodes.trace.formulas import Name
from symmodes.trace.recorder import text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Text


class Characteristic(MatrixSolution):
    @property
    def factors(self) -> Factored:
        return self.spectrum.factors

    def expression(self, factors: Factored) -> sp.Expr:
        s = self.given.frequency
        return sp.Mul(*(self.field.poly_to_sympy(factor, s) ** exponent for factor, exponent in factors))

    def title(self) -> Text:
        return text("The characteristic polynomial")

    def divisors(self) -> Iterable[sp.Expr]:
        return ()

    def verify(self) -> None:
        """Two monic polynomials of degree n that agree at n points are equal."""
        spectrum, poly = self.spectrum, expanded(self.field, self.spectrum.factors)
        points = [self.field(i) for i in range(spectrum.order)]
        agree = all((-spectrum.matrix).shifted(point).det() == poly(point) for point in points)
        require(agree and poly.degree() == spectrum.order, "P(s) = det(sI − A)")

    def derive(self, sheet: Sheet) -> None:
        steps.derive_eigenvalues(sheet, self.spectrum)

    def answer(self, sheet: Sheet) -> None:
        self._state(sheet, [(steps.characteristic_name(sheet, self.spectrum), self.spectrum.factors)])

    def _state(self, sheet: Sheet, polynomials: list[tuple[Name, Factored]]) -> None:
        for name, factors in polynomials:
            if len(factors) == factors[0][1] == 1:
                sheet.claim(name, *sheet.glossary.polynomial_links(factors[0][0]))
            else:
                sheet.claim(name, steps.product_formula(sheet, factors))
        if self.spectrum.spaces[0].degree < self.spectrum.order:
            steps.define_factors(sheet, self.spectrum.factors)

    def data(self) -> Mapping[str, Any]:
        return {"variable": self.given.frequency, "value": self.expression(self.factors)}


class Minimal(Characteristic):
    @property
    def factors(self) -> Factored:
        return self.spectrum.minimal

    def title(self) -> Text:
        return text("The minimal polynomial")

    def divisors(self) -> Iterable[sp.Expr]:
        """The powers of A below the polynomial's degree must stay independent."""
        powers, size = [self.field.identity(self.spectrum.order)], self.spectrum.order**2
        while len(powers) < expanded(self.field, self.factors).degree():
            powers.append(self.spectrum.matrix @ powers[-1])
        first, *rest = (power.reshaped(size, 1) for power in powers)
        return [self.field.to_sympy(first.beside(*rest).echelon.minor)]

    def verify(self) -> None:
        matrix, factors = self.spectrum.matrix, self.spectrum.minimal
        require(not self._value(factors), "m(A) = 0")
        for place, (factor, exponent) in enumerate(factors):
            if self.spectrum.spaces[place].algebraic > 1:
                lower = [*factors[:place], (factor, exponent - 1), *factors[place + 1 :]]
                require(self._value(lower), "m(A) = 0 with the least degree")
        require(not matrix.charpoly() % expanded(self.field, factors), "m divides P")

    def _value(self, factors: Factored) -> Matrix:
        poly, matrix = expanded(self.field, factors), self.spectrum.matrix
        return matrix.substituted_in(poly) if poly.degree() else self.field.identity(matrix.height)

    def derive(self, sheet: Sheet) -> None:
        super().derive(sheet)
        derive_indices(sheet, self.spectrum)
        steps.derive_minimal(sheet, self.spectrum)

    def answer(self, sheet: Sheet) -> None:
        self._state(sheet, [(steps.minimal_name(sheet, self.spectrum), self.spectrum.minimal)])


class Polynomials(Minimal):
    @property
    def eigenvalues(self) -> list[Eigenvalue]:
        return eigenvalues_of(self.spectrum, Naming(self.field))

    def title(self) -> Text:
        return text("The characteristic and minimal polynomials")

    def divisors(self) -> Iterable[sp.Expr]:
        return [
            *map(self.field.to_sympy, self.spectrum.structure()),
            *divisors_of(e.value for e in self.eigenvalues),
        ]

    def verify(self) -> None:
        Characteristic.verify(self)
        super().verify()

    def answer(self, sheet: Sheet) -> None:
        spectrum = self.spectrum
        names = steps.characteristic_name(sheet, spectrum), steps.minimal_name(sheet, spectrum)
        self._state(sheet, list(zip(names, (spectrum.factors, spectrum.minimal))))
        sheet.add(steps.multiplicity_table(sheet, spectrum))

    def data(self) -> Mapping[str, Any]:
        return {
            "variable": self.given.frequency,
            "characteristic": self.expression(self.spectrum.factors),
            "minimal": self.expression(self.spectrum.minimal),
            "eigenvalues": [vars(eigenvalue) for eigenvalue in self.eigenvalues],
        }
