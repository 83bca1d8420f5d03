"""The job jordan."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy as sp

from symmodes.algebra.cases.given import Given
from symmodes.algebra.modal.naming import Naming
from symmodes.errors import InputError
from symmodes.jobs.solution import MAX_RECHECKED_ORDER, MatrixSolution, require
from symmodes.spectral.basis import Basis, basis_divisors, require_known_pairs
from symmodes.spectral.chains import Chains, lowered
from symmodes.spectral.eigenvalues import Eigenvalue, eigenvalues_of
from symmodes.trace.recorder import claim, counted, letter, text, times
from symmodes.trace.sheet import LARGE, Sheet

if TYPE_CHECKING:
    from symmodes.trace.steps import Text


class JordanForm(MatrixSolution):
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
        return Basis(Chains(self.spectrum), self._naming, self.real)

    @cached_property
    def _naming(self) -> Naming:
        return Naming(self.field)

    @cached_property
    def eigenvalues(self) -> list[Eigenvalue]:
        return eigenvalues_of(self.spectrum, self._naming)

    def title(self) -> Text:
        return text("The real Jordan form" if self.real else "The Jordan form")

    def divisors(self) -> Iterable[sp.Expr]:
        return basis_divisors(self.basis)

    def verify(self) -> None:
        chains = self.basis.chains
        for chain in chains.chains:
            below = (chain.vectors[0] * 0, *chain.vectors)
            require(all(lowered(chain.space, v) == u for v, u in zip(chain.vectors, below)), "A V = V J")
        require(chains.coordinates.width == chains.coordinates.rank() == self.spectrum.order, "det V ≠ 0")
        if self.spectrum.order <= MAX_RECHECKED_ORDER:
            from symmodes.trace.check.checker import Checker

            self.given.setting.facts.check_by_sides(
                lambda facts: Checker(facts, self.field.parameters).check(self._identity(self.basis))
            )

    def _identity(self, basis: Basis) -> Any:
        from symmodes.jobs.working.eigenvalues import matrix_name
        from symmodes.jobs.working.modal_matrix import modal_names

        modal = modal_names(basis)
        return claim(times(matrix_name(self.spectrum), modal.V), times(modal.V, modal.J))

    def derive(self, sheet: Sheet) -> None:
        from symmodes.jobs.working.chain_table import derive_indices
        from symmodes.jobs.working.eigenvalues import derive_eigenvalues
        from symmodes.jobs.working.modal_matrix import derive_basis

        if self.spectrum.order > LARGE:
            derive_eigenvalues(sheet, self.spectrum)
            derive_indices(sheet, self.spectrum)
        else:
            derive_basis(sheet, Basis(self.basis.chains, sheet.naming, self.real))

    def _verdict(self) -> Text:
        name, spaces = letter("A"), self.spectrum.spaces
        count = sum(space.degree * space.geometric for space in spaces)
        if count < self.spectrum.order:
            vectors = counted(count, "independent eigenvector")
            return text(name, f" has only {vectors}, so it is not diagonalisable.")
        has_pairs = any(block.pole.pair for block in self.basis.blocks)
        return text(name, " is diagonalisable", " over the complex numbers." if has_pairs else ".")

    def answer(self, sheet: Sheet) -> None:
        from symmodes.jobs.working.eigenvalues import multiplicity_table
        from symmodes.jobs.working.modal_matrix import jordan_links, modal_names

        if self.spectrum.order > LARGE and not sheet.exact:
            sheet.say("The Jordan form has one block for each chain, of the chain's length.")
            sheet.add(multiplicity_table(sheet, self.spectrum))
            sheet.say("The matrices are too large to print. Ask for them with --exact or as JSON.")
            return
        basis = Basis(self.basis.chains, sheet.naming, self.real)
        modal = modal_names(basis)
        sheet.say(self._verdict())
        sheet.say(self._identity(basis), ", with")
        sheet.together([claim(modal.J, *jordan_links(basis)), claim(modal.V, *sheet.numbers(basis.V, ()))])

    def data(self) -> Mapping[str, Any]:
        return {"J": self.basis.J, "V": self.basis.V, "eigenvalues": [vars(e) for e in self.eigenvalues]}
