"""What the jobs poly and jordan share: the parts of an answer about eigenvalues and chains."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

import sympy as sp
from flint import acb

from symmodes.algebra.cases.splitting import divisors_of
from symmodes.algebra.linear.polynomials import Factored
from symmodes.algebra.modal.naming import Naming
from symmodes.jobs.solution import require
from symmodes.jobs.working import eigenvalues as steps
from symmodes.jobs.working.chain_table import TABLE_ROWS, derive_indices, read_off_multiplicities
from symmodes.jobs.working.chains import derive_chains, vector_names
from symmodes.jobs.working.modal_matrix import read_off_basis
from symmodes.jobs.working.shapes import is_diagonal, jordan_blocks
from symmodes.jobs.working.staged import StagedSolution
from symmodes.jobs.working.verifying import Probe, entry_pairs, read_back
from symmodes.spectral.basis import Basis
from symmodes.spectral.chains import Chains, lowered
from symmodes.spectral.eigenvalues import Eigenvalue, eigenvalues_of
from symmodes.trace.recorder import claim, text
from symmodes.trace.sheet import Sheet

MULTIPLICITIES = ("algebraic", "geometric", "index")
NEED_RANKS = ("minimal", "geometric", "index", *TABLE_ROWS)
"""The parts that the characteristic polynomial does not give."""


class SpectralSolution(StagedSolution):
    """The polynomials, eigenvalues and chains of A, each worked out when it is first needed."""

    real = False
    """Whether a pair gives a real block."""

    @cached_property
    def naming(self) -> Naming:
        return Naming(self.field)

    @cached_property
    def eigenvalues(self) -> list[Eigenvalue]:
        return eigenvalues_of(self.spectrum, self.naming)

    @cached_property
    def basis(self) -> Basis:
        return Basis(Chains(self.spectrum), self.naming, self.real)

    def basis_on(self, sheet: Sheet) -> Basis:
        """The same basis, in the sheet's names for the roots."""
        return Basis(self.basis.chains, sheet.naming, self.real)

    def asks_only(self, *parts: str) -> bool:
        return bool(self.given.ask) and set(self.given.ask) <= set(parts)

    def expression(self, factors: Factored) -> sp.Expr:
        s = self.given.frequency
        return sp.Mul(*(self.field.poly_to_sympy(factor, s) ** exponent for factor, exponent in factors))

    def structure_divisors(self) -> list[sp.Expr]:
        """What must not be zero for the eigenvalues and their tables to be right."""
        values = divisors_of(eigenvalue.value for eigenvalue in self.eigenvalues)
        return [*self.spectrum.structure_divisors(), *values]

    def verify_polynomial(self, factors: Factored) -> None:
        """The published expression, against its factors."""

        def compare(probe: Probe) -> list[tuple[acb, acb]]:
            product = acb(1)
            for factor, exponent in factors:
                terms = enumerate(map(self.field.to_sympy, factor.coeffs()))
                product *= sum(probe.evaluate(c) * probe.frequency**i for i, c in terms) ** exponent
            return [(probe.evaluate(self.expression(factors)), product)]

        read_back(self.given, compare, "the factors of its polynomial")

    def verify_basis(self) -> None:
        """The chains, exactly, and then V and J as they are published."""
        basis, order = self.basis, self.spectrum.order
        for chain in basis.chains.chains:
            below = (chain.vectors[0] * 0, *chain.vectors)
            require(all(lowered(chain.space, v) == u for v, u in zip(chain.vectors, below)), "A V = V J")
        require(basis.chains.coordinates.width == basis.chains.coordinates.rank() == order, "det V ≠ 0")

        def compare(probe: Probe) -> Iterable[tuple[acb, acb]]:
            V, J = probe.matrix(basis.V), probe.matrix(basis.J)
            require(
                all(any(not x.is_zero() for x in column) for column in V.transpose().tolist()), "det V ≠ 0"
            )
            return [*entry_pairs(probe.A * V, V * J), *entry_pairs(V.solve(probe.A * V), J)]

        read_back(self.given, compare, "A V = V J")


def derive_structure(sheet: Sheet, solution: SpectralSolution, needs_ranks: bool) -> None:
    """The steps to the asked parts, but for the minimal polynomial and the modal matrix."""
    spectrum = solution.spectrum
    if solution.asks_only("characteristic"):
        with sheet.step("Characteristic polynomial"):
            steps.derive_determinant(sheet, spectrum)
            steps.define_factors(sheet, spectrum.factors)
        return
    if solution.asks_only(*MULTIPLICITIES) and jordan_blocks(spectrum.matrix):
        read_off_multiplicities(sheet, spectrum)
        return
    steps.derive_eigenvalues(sheet, spectrum)
    if not sheet.is_asked("eigenvectors"):
        if needs_ranks:
            derive_indices(sheet, spectrum)
    elif is_diagonal(spectrum.matrix):
        if needs_ranks:
            derive_indices(sheet, spectrum)
        read_off_basis(sheet, solution.basis_on(sheet))
    else:
        derive_chains(sheet, solution.basis_on(sheet), eigenvectors_only=True)


def state_polynomials(sheet: Sheet, solution: SpectralSolution, characteristic: bool, minimal: bool) -> None:
    spectrum = solution.spectrum
    if characteristic:
        sheet.claim(
            steps.characteristic_name(sheet, spectrum), *steps.polynomial_links(sheet, spectrum.factors)
        )
    if minimal:
        sheet.claim(steps.minimal_name(sheet, spectrum), *steps.polynomial_links(sheet, spectrum.minimal))
    if (characteristic or minimal) and spectrum.spaces[0].degree < spectrum.order:
        steps.define_factors(sheet, spectrum.factors)


def state_asked_parts(sheet: Sheet, solution: SpectralSolution) -> None:
    """Those that were asked for by name."""
    state_polynomials(sheet, solution, sheet.is_asked("characteristic"), sheet.is_asked("minimal"))
    if sheet.is_asked("eigenvalues"):
        steps.state_eigenvalues(sheet, solution.spectrum)
    if columns := [part for part in (*MULTIPLICITIES, *TABLE_ROWS) if sheet.is_asked(part)]:
        state_table(sheet, solution, columns)
    if sheet.is_asked("eigenvectors"):
        _state_eigenvectors(sheet, solution)


def state_table(sheet: Sheet, solution: SpectralSolution, columns: Iterable[str]) -> None:
    """The multiplicities, after the polynomial of any roots that it knows only by that name."""
    for space in solution.spectrum.spaces:
        is_unlisted = sheet.naming.is_named(space.factor) and not steps.has_listed_roots(sheet, space.factor)
        if is_unlisted and sheet.naming.any_root(space.factor).meaning not in sheet.glossary.known:
            steps.define_factor(sheet, solution.spectrum, space.factor)
    sheet.add(steps.multiplicity_table(sheet, solution.spectrum, columns))


def _state_eigenvectors(sheet: Sheet, solution: SpectralSolution) -> None:
    claims = []
    for block, (vector, *_) in vector_names(solution.basis_on(sheet)).items():
        stated = sheet.valued(vector)
        eigenvalue = steps.eigenvalue_equation(sheet, block.pole, block.lower)
        conjugate = ", and its conjugate for the conjugate eigenvalue" if block.real else ""
        remark = text("for ", eigenvalue, conjugate)
        claims.append(claim(stated.sides[0], stated.relations[0], stated.sides[1], remark=remark))
    sheet.together(claims)
