"""The jobs charpoly, minpoly and poly, which gives both with the multiplicities."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import sympy as sp

from symmodes.algebra.cases.splitting import divisors_of
from symmodes.algebra.linear.polynomials import Factored
from symmodes.jobs.working.spectral_parts import SpectralSolution
from symmodes.jobs.working.verifying import verify_characteristic, verify_eigenvalues, verify_spectrum
from symmodes.spectral.basis import basis_divisors
from symmodes.trace.recorder import text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Text


class Characteristic(SpectralSolution):
    """det(sI − A), in factors."""

    @property
    def factors(self) -> Factored:
        return self.spectrum.factors

    @property
    def has_time_constants(self) -> bool:
        return bool(self.given.options.get("time_constants"))

    def title(self) -> Text:
        return text("The characteristic polynomial")

    def divisors(self) -> Iterable[sp.Expr]:
        return ()

    def number_roots(self, sheet: Sheet) -> None:
        if not self.asks_only("characteristic"):
            super().number_roots(sheet)

    def verify_core(self) -> None:
        verify_characteristic(self.spectrum)
        self.verify_polynomial(self.factors)

    def verify_entries(self) -> None:
        """A polynomial is shown whole at any order, so there is nothing more."""

    def data(self) -> Mapping[str, object]:
        return {"variable": self.given.frequency, "value": self.expression(self.factors)}


class Minimal(Characteristic):
    """The monic m of least degree with m(A) = 0, in factors."""

    @property
    def factors(self) -> Factored:
        return self.spectrum.minimal

    def title(self) -> Text:
        return text("The minimal polynomial")

    def divisors(self) -> Iterable[sp.Expr]:
        """The powers of A below the polynomial's degree must stay independent."""
        powers, size = [self.field.identity(self.spectrum.order)], self.spectrum.order**2
        while len(powers) < sum(factor.degree() * exponent for factor, exponent in self.factors):
            powers.append(self.spectrum.matrix @ powers[-1])
        first, *rest = (power.reshaped(size, 1) for power in powers)
        return [self.field.to_sympy(first.beside(*rest).echelon.minor)]

    def verify_core(self) -> None:
        verify_spectrum(self.spectrum)
        self.verify_polynomial(self.factors)


class Polynomials(Minimal):
    """Both polynomials, and each eigenvalue with its chain table."""

    def title(self) -> Text:
        if self.asks_only("characteristic"):
            return Characteristic.title(self)
        if self.asks_only("minimal"):
            return Minimal.title(self)
        if self.given.ask and not self.asks_only("characteristic", "minimal"):
            return text("Eigenvalues and eigenvectors" if "eigenvectors" in self.given.ask else "Eigenvalues")
        return text("The characteristic and minimal polynomials")

    def divisors(self) -> Iterable[sp.Expr]:
        """Those of what was asked for: the characteristic polynomial alone has one form everywhere."""
        found: list[sp.Expr] = []
        if self.has_time_constants:
            found += [self.field.to_sympy(factor[0]) for factor, _ in self.spectrum.factors if factor[0]]
        if self.asks_only("characteristic"):
            return found
        if self.asks_only("characteristic", "minimal"):
            return [*found, *super().divisors()]
        if self.asks_only("characteristic", "eigenvalues"):
            return [*found, *divisors_of(eigenvalue.value for eigenvalue in self.eigenvalues)]
        if "eigenvectors" in self.given.ask:
            found += basis_divisors(self.basis)
        return [*found, *self.structure_divisors()]

    def verify_core(self) -> None:
        super().verify_core()
        self.verify_polynomial(self.spectrum.factors)
        if not self.asks_only("characteristic", "minimal"):
            verify_eigenvalues(self.given, self.spectrum, self.eigenvalues)
        if "eigenvectors" in self.given.ask:
            self.verify_basis()

    def data(self) -> Mapping[str, object]:
        """Without the parts that need more cases than those that were asked for."""
        data: dict[str, object] = {
            "variable": self.given.frequency,
            "characteristic": self.expression(self.spectrum.factors),
        }
        if not self.asks_only("characteristic", "eigenvalues"):
            data["minimal"] = self.expression(self.spectrum.minimal)
        if self.asks_only("characteristic", "minimal"):
            return data
        if self.asks_only("characteristic", "eigenvalues"):
            data["eigenvalues"] = [{"value": x.value, "algebraic": x.algebraic} for x in self.eigenvalues]
        else:
            data["eigenvalues"] = [vars(eigenvalue) for eigenvalue in self.eigenvalues]
        if "eigenvectors" in self.given.ask:
            data["eigenvectors"] = [block.columns()[0] for block in self.basis.blocks]
        return data
