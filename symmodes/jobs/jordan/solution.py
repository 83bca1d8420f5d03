"""The Jordan form and a modal matrix."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property

import sympy as sp
from flint import acb

from symmodes.algebra.cases.given import Given
from symmodes.errors import InputError
from symmodes.jobs.solution import require
from symmodes.jobs.working.modal_matrix import has_named_roots
from symmodes.jobs.working.spectral_parts import SpectralSolution
from symmodes.jobs.working.verifying import Probe, entry_pairs, read_back, verify_eigenvalues, verify_spectrum
from symmodes.spectral.basis import Basis, basis_divisors, require_known_pairs
from symmodes.spectral.chains import Chains
from symmodes.trace.recorder import text
from symmodes.trace.steps import Text

VECTOR_PARTS = ("V", "V_inverse", "eigenvectors")


class JordanForm(SpectralSolution):
    """A V = V J."""

    def __init__(self, given: Given) -> None:
        super().__init__(given)
        self.real = bool(given.options.get("real"))
        if self.real and not self.field.is_real:
            raise InputError(
                "A has complex entries, so it has no real Jordan form. Leave out the option real."
            )

    @cached_property
    def basis(self) -> Basis:
        if self.real:
            require_known_pairs(self.spectrum)
        return Basis(Chains(self.spectrum), self.naming, self.real)

    @property
    def needs_vectors(self) -> bool:
        return not self.given.ask or any(part in self.given.ask for part in VECTOR_PARTS)

    def title(self) -> Text:
        return text("The real Jordan form" if self.real else "The Jordan form")

    def divisors(self) -> Iterable[sp.Expr]:
        """J alone keeps its form where only the chosen vectors fail."""
        basis = self.basis
        return basis_divisors(basis) if self.needs_vectors else self.structure_divisors()

    def verify_core(self) -> None:
        verify_spectrum(self.spectrum)
        verify_eigenvalues(self.given, self.spectrum, self.eigenvalues)

    def verify_entries(self) -> None:
        self.verify_basis()
        self._verify_blocks()
        # With named roots in letters V⁻¹ is very long, and is not shown unless it is asked for.
        if not (self.field.parameters and has_named_roots(self.basis)) or "V_inverse" in self.given.ask:
            self.verify_inverse()

    def _verify_blocks(self) -> None:
        """J is in Jordan form, with the blocks that the chain tables count."""
        J, start = self.basis.J, 0
        for block in self.basis.blocks:
            step, stop = block.size // block.length, start + block.size
            for i in range(start, stop):
                cell = i - (i - start) % step
                outside = [j for j in range(len(J)) if not cell <= j < cell + step]
                ones = [int(j == i + step and j < stop) for j in outside]
                require([J[i][j] for j in outside] == ones, "the shape of a Jordan form")
            start = stop
        for space in self.spectrum.spaces:
            lengths = [len(chain.vectors) for chain in self.basis.chains.of(space)]
            require(
                [lengths.count(i + 1) for i in range(space.index)] == list(space.gamma), "its chain table"
            )

    def verify_inverse(self) -> None:
        def compare(probe: Probe) -> list[tuple[acb, acb]]:
            return entry_pairs(probe.matrix(self.basis.inverse) * probe.matrix(self.basis.V), probe.identity)

        read_back(self.given, compare, "V⁻¹V = I")

    def data(self) -> Mapping[str, object]:
        self.require_entries()
        data: dict[str, object] = {"J": self.basis.J}
        if self.needs_vectors:
            data["V"] = self.basis.V
        data["eigenvalues"] = [vars(eigenvalue) for eigenvalue in self.eigenvalues]
        if "V_inverse" in self.given.ask:
            data["V_inverse"] = self.basis.inverse
        for part, factors in (("characteristic", self.spectrum.factors), ("minimal", self.spectrum.minimal)):
            if part in self.given.ask:
                data[part] = self.expression(factors)
        return data
