"""(sI − A)⁻¹, and the adjugate of sI − A."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property

import sympy as sp
from flint import acb

from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.modal.modal_sums import Ratio
from symmodes.jobs.solution import require
from symmodes.jobs.working.eigenvalues import pencil
from symmodes.jobs.working.shapes import is_diagonal
from symmodes.jobs.working.spectral_parts import SpectralSolution
from symmodes.jobs.working.verifying import Probe, entry_pairs, read_back, verify_characteristic
from symmodes.trace.display import polynomial_rows
from symmodes.trace.formulas import Power
from symmodes.trace.recorder import text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Text


class Resolvent(SpectralSolution):
    """It has one form at all parameter values, since nothing but a polynomial in s is divided by."""

    @cached_property
    def ratio(self) -> Ratio:
        """The adjugate over the determinant."""
        return self.spectrum.resolvent(factors=self.spectrum.factors)

    @cached_property
    def adjugate(self) -> Rows:
        if is_diagonal(self.spectrum.matrix):  # multiplied out, each entry would have 2ⁿ⁻¹ terms in letters
            determinant = self.expression(self.spectrum.factors)
            return tuple(tuple(entry * determinant for entry in row) for row in self.rows)
        return polynomial_rows(self.ratio.numerator, self.given.frequency)

    @cached_property
    def rows(self) -> Rows:
        """Each entry in its own lowest terms."""
        matrix, places = self.spectrum.matrix, range(self.spectrum.order)
        if is_diagonal(matrix):
            factors = [self.field.poly([-entry, 1]) for entry in matrix.diagonal()]
            inverses = [1 / self.expression([(factor, 1)]) for factor in factors]
            return tuple(tuple(inverses[i] if i == j else sp.S.Zero for j in places) for i in places)
        return tuple(tuple(self._reduced(self.ratio.entry(i, j)) for j in places) for i in places)

    def _reduced(self, top: Poly) -> sp.Expr:
        if not top:
            return sp.S.Zero
        left = []
        for factor, exponent in self.spectrum.factors:
            while exponent and not top % factor:
                top, exponent = top // factor, exponent - 1
            left.append((factor, exponent))
        return self.field.poly_to_sympy(top, self.given.frequency) / self.expression(left)

    def title(self) -> Text:
        return text("The resolvent ", Power(pencil(self.spectrum, self.given.frequency), -1))

    def divisors(self) -> Iterable[sp.Expr]:
        return ()

    def number_roots(self, sheet: Sheet) -> None:
        """No root is named."""

    def verify_core(self) -> None:
        verify_characteristic(self.spectrum)

    def verify_entries(self) -> None:
        if not is_diagonal(self.spectrum.matrix):
            self._verify_ratio()

        def compare(probe: Probe) -> list[tuple[acb, acb]]:
            shifted = probe.pencil()
            return [
                *entry_pairs(probe.matrix(self.rows) * shifted, probe.identity),
                *entry_pairs(probe.matrix(self.adjugate) * shifted, probe.identity * shifted.det()),
            ]

        read_back(self.given, compare, "(sI − A)⁻¹(sI − A) = I")

    def _verify_ratio(self) -> None:
        """Power by power of s, and from the right, where the solver multiplies from the left."""
        matrix, order = self.spectrum.matrix, self.spectrum.order
        zero, identity = self.field.zeros(order, order), self.field.identity(order)
        terms, determinant = self.ratio.numerator, self.ratio.denominator
        for power, (lower, term) in enumerate(zip((zero, *terms), (*terms, zero))):
            require(lower - term @ matrix == identity * determinant[power], "adj(sI − A)·(sI − A) = P(s)·I")

    def data(self) -> Mapping[str, object]:
        self.require_entries()
        return {
            "variable": self.given.frequency,
            "value": self.rows,
            "adjugate": self.adjugate,
            "characteristic": self.expression(self.spectrum.factors),
        }
