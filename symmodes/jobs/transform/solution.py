"""The job transform: the system in the coordinates x = Pz, for a given P or for a modal matrix."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy as sp

from symmodes.algebra.cases.given import Given
from symmodes.algebra.cases.splitting import divisors_of
from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.algebra.modal.naming import Naming
from symmodes.errors import InputError
from symmodes.jobs.solution import MAX_RECHECKED_ORDER, Produced, WritingSolution, require
from symmodes.jobs.system_solution import SystemSolution
from symmodes.jobs.transform.change import Change, modal_rows
from symmodes.spectral.basis import Basis, basis_divisors, require_known_pairs
from symmodes.spectral.chains import Chains, lowered
from symmodes.trace.recorder import text

if TYPE_CHECKING:
    from symmodes.trace.sheet import Sheet
    from symmodes.trace.steps import Text


class Similarity(SystemSolution, WritingSolution):
    """`change` is set for a given P, and `target` for a form to go to."""

    def __init__(self, given: Given) -> None:
        super().__init__(given)
        self.target: str | None = given.options.get("to")
        P = self.matrix("P")
        if P is not None and P.rank() < P.height:
            raise InputError(
                f"P is singular (its rank is {P.rank()}, not {P.height}), so x = Pz is no change of "
                "coordinates. Choose independent columns."
            )
        self.change = None if P is None else Change(self, P)
        if self.target == "real" and not self.field.is_real:
            raise InputError("The system has complex entries, so it has no real form. Go to the form jordan.")
        if self.target == "diagonal" and any(space.index > 1 for space in self.spectrum.spaces):
            raise InputError(
                "A is defective: it has too few independent eigenvectors for a diagonal form. "
                "Go to the form jordan."
            )

    @cached_property
    def basis(self) -> Basis:
        if self.target == "real":
            require_known_pairs(self.spectrum)
        return Basis(Chains(self.spectrum), Naming(self.field), self.target == "real")

    @cached_property
    def P(self) -> Rows:
        return self.given.rows["P"] if self.change else self.basis.V

    @cached_property
    def system_rows(self) -> dict[str, Rows]:
        return self.change.rows if self.change else modal_rows(self, self.basis)

    def title(self) -> Text:
        form = {"jordan": "Jordan"}.get(self.target or "", self.target)
        return text(f"The system in {form} form" if form else "A change of coordinates")

    def divisors(self) -> Iterable[sp.Expr]:
        if self.change:
            return self.change.divisors()
        return [*basis_divisors(self.basis), *divisors_of(entries_of(*self.system_rows.values()))]

    def working_divisors(self) -> Iterable[sp.Expr]:
        return ()

    def verify(self) -> None:
        if self.change:
            self.change.verify()
            return
        chains = self.basis.chains
        driven = self.B * 0
        for chain in chains.chains:
            extension, below = chain.space.extension, (chain.vectors[0] * 0, *chain.vectors)
            for vector, lower, left in zip(chain.vectors, below, chains.left(chain)):
                require(lowered(chain.space, vector) == lower, "A P = P Ā")
                # Summed over the roots, x/p′(λ) is the top coordinate of x.
                powers = (extension.multiplier(extension.root**i) for i in range(extension.degree))
                first, *rest = (x.take_columns([extension.degree - 1]) for x in powers)
                driven += vector @ first.beside(*rest) @ (left.transposed() @ self.B)
        require(chains.coordinates.rank() == self.A.height, "det P ≠ 0")
        require(driven == self.B, "P B̄ = B")
        if self.A.height <= MAX_RECHECKED_ORDER and not any(b.pole.is_named for b in self.basis.blocks):
            from symmodes.jobs.transform.steps import identities
            from symmodes.trace.check.checker import Checker

            checker = Checker(self.given.setting.facts)
            for identity in identities(self, self.P, self.system_rows):
                checker.check(identity)

    def derive(self, sheet: Sheet) -> None:
        from symmodes.jobs.transform import steps

        if self.change:
            steps.derive_change(sheet, self.change)
        else:
            steps.derive_modal(sheet, self, self._shown_basis(sheet))

    def _shown_basis(self, sheet: Sheet) -> Basis:
        return Basis(self.basis.chains, sheet.naming, self.target == "real")

    def answer(self, sheet: Sheet) -> None:
        from symmodes.jobs.transform import steps

        if self.change:
            steps.state_system(sheet, self, self.system_rows)
        else:
            steps.state_modal(sheet, self, self._shown_basis(sheet))

    def produced(self) -> Produced:
        return self.in_new_coordinates(self.system_rows, "C")

    def data(self) -> Mapping[str, Any]:
        return {"P": self.P, "system": self.system_rows}
