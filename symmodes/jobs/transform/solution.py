"""The job transform: the system in the coordinates x = Pz, for a given P or for a form to go to."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING

import sympy as sp

from symmodes.algebra.cases.given import Given
from symmodes.algebra.cases.splitting import divisors_of
from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.algebra.modal.naming import Naming
from symmodes.errors import InputError
from symmodes.jobs.solution import Produced, WritingSolution, require
from symmodes.jobs.system_solution import SystemSolution
from symmodes.jobs.transform import steps
from symmodes.jobs.transform.canonical import InputChains, is_controllable_form
from symmodes.jobs.transform.canonical_steps import CanonicalWriter
from symmodes.jobs.transform.change import Change, modal_rows, verify_written
from symmodes.spectral.basis import Basis, basis_divisors, require_known_pairs
from symmodes.spectral.chains import Chains, lowered
from symmodes.trace.recorder import text
from symmodes.trace.sheet import LARGE

if TYPE_CHECKING:
    from symmodes.trace.sheet import Sheet
    from symmodes.trace.steps import Text


CANONICAL_FORMS = ("controllable", "observable")


class Similarity(SystemSolution, WritingSolution):
    """`target` is the form to go to, if no P is given. `change` is set unless P is a modal matrix."""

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
        if self.target in CANONICAL_FORMS:
            self.change = self._to_canonical_form()
        if self.target == "real" and not self.field.is_real:
            raise InputError("The system has complex entries, so it has no real form. Go to the form jordan.")
        if self.target == "diagonal" and any(space.index > 1 for space in self.spectrum.spaces):
            raise InputError(
                "A is defective: it has too few independent eigenvectors for a diagonal form. "
                "Go to the form jordan."
            )

    @cached_property
    def chains(self) -> InputChains:
        if self.target == "observable":
            return InputChains(self.A.transposed(), self.C.transposed())
        return InputChains(self.A, self.B)

    def _to_canonical_form(self) -> Change:
        rank, order, form = self.chains.krylov.rank, self.A.height, self.target
        if form == "controllable" and not self.has_input:
            raise InputError("The controllable form needs an input, and the system has none. Give B too.")
        if rank < order:
            test = "controllability" if form == "controllable" else "observability"
            raise InputError(
                f"The system is not {form}: its {test} matrix has rank {rank}, not {order}. So no change of "
                "coordinates gives this form. Use kalman to split it, or realize for the form of its "
                "transfer function."
            )
        inverse = self.chains.coordinates
        if form == "controllable":
            return Change(self, inverse.inverse(), inverse)
        return Change(self, inverse.transposed())

    @cached_property
    def basis(self) -> Basis:
        if self.target == "real":
            require_known_pairs(self.spectrum)
        return Basis(Chains(self.spectrum), Naming(self.field), self.target == "real")

    @cached_property
    def P(self) -> Rows:
        if "P" in self.given.rows:
            return self.given.rows["P"]
        return self.change.P.to_rows() if self.change else self.basis.V

    @cached_property
    def system_rows(self) -> dict[str, Rows]:
        return self.change.rows if self.change else modal_rows(self, self.basis)

    def title(self) -> Text:
        form = {"jordan": "Jordan"}.get(self.target or "", self.target)
        return text(f"The system in {form} form" if form else "A change of coordinates")

    def divisors(self) -> Iterable[sp.Expr]:
        if self.change and self.target:
            return [self.field.to_sympy(self.chains.columns.det()), *self.change.divisors()]
        if self.change:
            return self.change.divisors()
        return [*basis_divisors(self.basis), *divisors_of(entries_of(*self.system_rows.values()))]

    def verify(self) -> None:
        if self.change is None:
            self._verify_modal()
            return
        self.change.verify()
        if self.target:
            A, B = self.change.A, self.change.B
            if self.target == "observable":
                A, B = A.transposed(), self.change.C.transposed()
            require(is_controllable_form(A, B, self.chains.ends), f"the pattern of the {self.target} form")

    def _verify_modal(self) -> None:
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
        if self.A.height <= LARGE:
            verify_written(self, self.system_rows, self.P)

    def number_roots(self, sheet: Sheet) -> None:
        if self.change is None:
            super().number_roots(sheet)

    def derive(self, sheet: Sheet) -> None:
        if self.change and self.target:
            CanonicalWriter(sheet, self.change, self.chains, self.target).derive()
        elif self.change:
            steps.derive_change(sheet, self.change)
        else:
            steps.derive_modal(sheet, self, self.shown_basis(sheet))

    def shown_basis(self, sheet: Sheet) -> Basis:
        return Basis(self.basis.chains, sheet.naming, self.target == "real")

    def answer(self, sheet: Sheet) -> None:
        if self.change:
            is_found = self.target is not None or sheet.is_asked("P")
            steps.state_system(sheet, self, self.system_rows, self.P if is_found else None)
            if self.target is None and not sheet.ask:
                sheet.say("The eigenvalues, and so the modes, are the same as before.")
        else:
            steps.state_modal(sheet, self, self.shown_basis(sheet))

    def produced(self) -> Produced:
        return self.in_new_coordinates(self.system_rows, "C")

    def data(self) -> Mapping[str, object]:
        return {"P": self.P, "system": self.system_rows}
