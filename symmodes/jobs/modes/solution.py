"""The job modes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy as sp

from symmodes import progress
from symmodes.algebra.cases.facts import Facts, relation
from symmodes.algebra.cases.given import Given
from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.modal import expressions
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.algebra.modal.naming import Naming
from symmodes.jobs.modes.shares import share_of
from symmodes.jobs.modes.traits import Coupling, Mode, Traits
from symmodes.jobs.solution import require
from symmodes.jobs.system_solution import SystemSolution
from symmodes.spectral.basis import Basis, basis_divisors
from symmodes.spectral.chains import Chains
from symmodes.spectral.rank_tests import RankTest, keeping_one_nonzero
from symmodes.spectral.spectrum import Eigenspace
from symmodes.spectral.stability.criteria import criterion_of, positivity_conditions
from symmodes.spectral.stability.families import INSIDE, Family, StabilityWord, verdict_of
from symmodes.trace.recorder import text
from symmodes.trace.sheet import LARGE, Sheet

if TYPE_CHECKING:
    from symmodes.trace.steps import Text


class Modes(SystemSolution):
    def __init__(self, given: Given) -> None:
        super().__init__(given)
        self.x0 = self.matrix("x0")
        self.has_B, self.has_C = "B" in given.rows, "C" in given.rows
        self._naming = Naming(self.field)

    @cached_property
    def families(self) -> list[Family]:
        return [Family(space, self._naming, self.given.discrete) for space in self.spectrum.spaces]

    @cached_property
    def chains(self) -> Chains:
        return Chains(self.spectrum)

    def basis(self, naming: Naming | None = None) -> Basis:
        return Basis(self.chains, naming or self._naming, real=True)

    @cached_property
    def _impulse_response(self) -> ModalSum:
        return self.transfer_ratio.modes(self.given.time)

    @cached_property
    def _couplings(self) -> dict[Eigenspace, Coupling]:
        progress.report("testing which modes are excitable and observable")
        return {space: self._coupling(space) for space in self.spectrum.spaces}

    def _coupling(self, space: Eigenspace) -> Coupling:
        observation = RankTest(space, self.C)
        if not self.has_B:
            return Coupling(None, observation, None)
        excitation = RankTest(space, self.B, dual=True)
        if excitation.passes and observation.passes:
            return Coupling(excitation, observation, space.index)
        parts = self._impulse_response.parts if space.algebraic > 1 else ()
        return Coupling(excitation, observation, sum(len(p.terms) for p in parts if p.factor == space.factor))

    def _coupling_divisors(self, facts: Facts) -> Iterator[sp.Expr]:
        for space, coupling in self._couplings.items():
            tests = [test for test in (coupling.excitation, coupling.observation) if test is not None]
            yield from (divisor for test in tests for divisor in test.divisors(facts))
            if coupling.surviving and not coupling.is_full:
                (part,) = (p for p in self._impulse_response.parts if p.factor == space.factor)
                weights = part.extension.from_coordinates(part.terms[-1])
                yield from keeping_one_nonzero(self.field, map(part.extension.norm, weights), facts)

    @cached_property
    def _divisors(self) -> list[sp.Expr]:
        facts = self.given.setting.facts
        found = [self.field.to_sympy(quantity) for quantity in self.spectrum.structure()]
        found += [quantity for family in self.families for quantity in family.watched(facts) if quantity != 0]
        found += self._coupling_divisors(_without_zeros(facts, found))
        if self.x0 is not None:
            found += [*expressions.divisors(self.closed_forms()["x"]), *basis_divisors(self.basis())]
        return found

    def divisors(self) -> Iterable[sp.Expr]:
        return self._divisors

    def working_divisors(self) -> Iterable[sp.Expr]:
        return basis_divisors(self.basis()) if self.needs_basis else ()

    @property
    def needs_basis(self) -> bool:
        """Whether the derivation finds eigenvectors."""
        is_coupled = self.has_B or self.has_C or self.x0 is not None
        return is_coupled and self.spectrum.order <= LARGE

    @cached_property
    def facts(self) -> Facts:
        """All that holds in this case."""
        facts = self.given.setting.facts
        return _without_zeros(facts, self._divisors) if self.field.parameters else facts

    @cached_property
    def _traits(self) -> list[Traits]:
        return [
            Traits(family.space, pole, place, self._couplings[family.space], self.facts, self.given.time)
            for family in self.families
            for pole, place in zip(family.poles, family.places(self.facts))
        ]

    def traits(self, naming: Naming) -> list[Traits]:
        """The modes, in the names of a derivation."""
        poles = (pole for space in self.spectrum.spaces for pole in naming.poles(space.factor))
        return [replace(mode, pole=pole) for mode, pole in zip(self._traits, poles, strict=True)]

    @cached_property
    def modes(self) -> list[Mode]:
        return [mode.mode() for mode in self._traits]

    @cached_property
    def stability(self) -> StabilityWord | None:
        return verdict_of(self.families, self.facts)

    @cached_property
    def assumed(self) -> Facts:
        """What holds beyond this case too, so that all the cases share one condition for stability."""
        setting = self.given.setting
        return Facts(fact for fact in setting.facts.relations if fact not in setting.conditions)

    @cached_property
    def stability_conditions(self) -> tuple[sp.Basic, ...]:
        """The system is asymptotically stable exactly where all of these hold."""
        fixed = [family for family in self.families if family.is_constant]
        if any(place.growth != INSIDE for family in fixed for place in family.places(self.facts)):
            return (sp.false,)
        margins = (margin for family in self.tested_families for margin in family.criterion.margins)
        conditions = positivity_conditions(margins, self.assumed)
        demands = (demand for family in self.families if family.is_opaque for demand in family.demands())
        return conditions if sp.false in conditions else (*conditions, *demands)

    @property
    def tested_families(self) -> list[Family]:
        """Those that are left to the Routh–Hurwitz or the Jury test."""
        return [family for family in self.families if not (family.is_constant or family.is_opaque)]

    @cached_property
    def marginal_conditions(self) -> tuple[sp.Basic, ...]:
        """Enough, where the verdict is open, to keep every mode bounded."""
        margins: list[sp.Expr] = []
        for family in self.tested_families:
            test = family.criterion
            is_balanced = test.is_symmetric and family.space.index == 1
            margins += (test.auxiliary() if is_balanced else test).margins
        demands = (demand for family in self.families if family.is_opaque for demand in family.demands())
        return (*positivity_conditions(margins, self.facts), *demands)

    @cached_property
    def _free_response(self) -> dict[str, ModalSum]:
        if self.x0 is None:
            return {}
        state = self.spectrum.resolvent(self.x0).modes(self.given.time)
        return {"x": state, "y": state.after(self.C)}

    def closed_forms(self) -> Mapping[str, ModalSum]:
        return self._free_response

    def shown_forms(self) -> Mapping[str, ModalSum]:
        """The output is left out where it is only the state again."""
        return {name: form for name, form in self._free_response.items() if name == "x" or self.has_C}

    def shares(self) -> list[dict[str, Rows]]:
        """For each mode, its terms in x and in y, and columns that span the states which excite it alone."""
        blocks = self.basis().blocks
        return [
            {
                **{name: share_of(form, mode) for name, form in self._free_response.items()},
                "initial_states": tuple(
                    zip(*(c for b in blocks if b.pole is mode.pole for c in b.columns()))
                ),
            }
            for mode in self._traits
        ]

    def title(self) -> Text:
        return text("Modes and stability")

    def verify(self) -> None:
        for space, coupling in self._couplings.items():
            require(space.powers[-1].rank() == self.A.height - space.degree * space.algebraic, "A V = V J")
            for test in (coupling.excitation, coupling.observation):
                require(test is None or test.passes == test.passes_by_eigenvectors(), "the rank test")
        if not self.field.parameters and self.spectrum.order <= LARGE:
            criterion = criterion_of(self.field, self.spectrum.characteristic, self.given.discrete)
            is_stable = self.stability == "asymptotically stable"
            require(criterion.passes(self.facts) == is_stable, "the Routh–Hurwitz or Jury test")
        if self.x0 is not None:
            state = self._free_response["x"]
            is_lawful = state.exact_after(0) == self.x0 and not state.advanced() - state.after(self.A)
            require(is_lawful, "the state equation from x0")

    def evaluate(self, sheet: Sheet, time: sp.Expr, digits: int) -> None:
        for name, form in self.shown_forms().items():
            sheet.state_value(replace(sheet.function(name, form), of=time), form, time, digits)

    def data(self) -> Mapping[str, Any]:
        data: dict[str, Any] = {
            "variable": self.given.time,
            "modes": [vars(mode) for mode in self.modes],
            "stability": self.stability,
        }
        if self.field.parameters:
            conditions = self.stability_conditions
            data["stability_conditions"] = None if sp.false in conditions else conditions
        if self.x0 is not None:
            data |= {name: expressions.to_rows(form) for name, form in self._free_response.items()}
            if self.spectrum.order <= LARGE:
                data["shares"] = self.shares()
        return data


def _without_zeros(facts: Facts, quantities: Iterable[sp.Expr]) -> Facts:
    return facts.plus(*(relation(factor, "!=") for factor in facts.vanishing_factors(quantities)))
