"""The job jordan."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy as sp

from symmodes.algebra.cases import divisors_of
from symmodes.algebra.naming import Naming
from symmodes.algebra.symbols import entries_of, parameters_of
from symmodes.errors import InputError, LimitError
from symmodes.spectral.basis import Basis
from symmodes.spectral.chains import Chains, lowered
from symmodes.spectral.solution import Given, MatrixSolution, require
from symmodes.spectral.spectrum import Spectrum
from symmodes.spectral.transition import MAX_RECHECKED_ORDER
from symmodes.trace.recorder import claim, counted, letter, text, times
from symmodes.trace.sheet import LARGE, Sheet

if TYPE_CHECKING:
    from symmodes.trace.steps import Text


@dataclass(frozen=True)
class Eigenvalue:
    """One distinct eigenvalue, with its multiplicities, its index and its chain table.

    alpha[i − 1] is the nullity of (λI − A)ⁱ, beta[i − 1] the number of independent vectors of order i,
    and gamma[i − 1] the number of chains of length i.
    """

    value: sp.Expr
    algebraic: int
    geometric: int
    index: int
    alpha: tuple[int, ...]
    beta: tuple[int, ...]
    gamma: tuple[int, ...]


def eigenvalues_of(spectrum: Spectrum, naming: Naming) -> list[Eigenvalue]:
    """In the order of the complex Jordan form."""
    return [
        Eigenvalue(
            pole.at(pole.extension.root.coordinates, lower),
            space.algebraic, space.geometric, space.index, space.alpha, space.beta, space.gamma,
        )
        for space in spectrum.spaces
        for pole in naming.poles(space.factor)
        for lower in (False, True)[: 1 + pole.pair]
    ]  # fmt: skip


def basis_divisors(basis: Basis) -> list[sp.Expr]:
    """What must not be zero for V to be a basis of chains of distinct eigenvalues."""
    spectrum = basis.chains.spectrum
    quantities = map(spectrum.field.to_sympy, [*spectrum.separations(), basis.chains.coordinates.det()])
    return [*divisors_of(entries_of(basis.V, basis.J)), *quantities]


def require_known_pairs(spectrum: Spectrum) -> None:
    """A real form needs to know which roots are real."""
    naming = Naming(spectrum.field)
    for space in spectrum.spaces:
        if space.degree > 2 and parameters_of(naming.lower(space.factor)):
            raise LimitError(
                f"The parameters decide which roots of a factor of degree {space.degree} are real, so there "
                "is no one real form. Give them values with subs, or ask for the complex form."
            )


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
            from symmodes.trace.checker import Checker

            self.given.setting.facts.check_by_sides(
                lambda facts: Checker(facts, self.field.parameters).check(self._identity(self.basis))
            )

    def _identity(self, basis: Basis) -> Any:
        from symmodes.spectral.basis_steps import modal_names
        from symmodes.spectral.polynomial_steps import matrix_name

        modal = modal_names(basis)
        return claim(times(matrix_name(self.spectrum), modal.V), times(modal.V, modal.J))

    def derive(self, sheet: Sheet) -> None:
        from symmodes.spectral.basis_steps import derive_basis
        from symmodes.spectral.polynomial_steps import derive_eigenvalues
        from symmodes.spectral.rank_steps import derive_indices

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
        from symmodes.spectral.basis_steps import jordan_links, modal_names
        from symmodes.spectral.polynomial_steps import multiplicity_table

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
