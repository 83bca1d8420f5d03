"""The job modes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import sympy as sp

from symmodes import progress
from symmodes.algebra.cases.facts import Facts, relation
from symmodes.algebra.cases.given import Given
from symmodes.algebra.expr.symbols import Rows, parameters_of
from symmodes.algebra.modal import expressions
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.algebra.modal.naming import Naming
from symmodes.errors import InputError
from symmodes.jobs.modes.checks import require_coupling, require_modes, sample_point
from symmodes.jobs.modes.naming import names_of
from symmodes.jobs.modes.shares import share_of
from symmodes.jobs.modes.traits import Coupling, Mode, Traits
from symmodes.jobs.response.names import signal_rows
from symmodes.jobs.solution import require
from symmodes.jobs.stability.range_steps import state_ranges
from symmodes.jobs.stability.solution import Stability
from symmodes.jobs.system_solution import SystemSolution
from symmodes.jobs.working.regimes import regime
from symmodes.jobs.working.verifying import verify_spectrum
from symmodes.spectral.basis import Basis, basis_divisors
from symmodes.spectral.chains import Chains
from symmodes.spectral.rank_tests import RankTest, keeping_one_nonzero
from symmodes.spectral.spectrum import Eigenspace, Spectrum
from symmodes.spectral.stability.criteria import criterion_of, positivity_conditions
from symmodes.spectral.stability.families import INSIDE, Family, StabilityWord, verdict_of
from symmodes.spectral.stability.ranges import Ranges, ranges_of
from symmodes.trace.recorder import text
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Text


class Modes(SystemSolution):
    def __init__(self, given: Given) -> None:
        super().__init__(given)
        self.x0 = self.matrix("x0")
        self.has_B, self.has_C = "B" in given.rows, "C" in given.rows
        self._naming = Naming(self.field)
        for part, is_given, needed in (
            ("x", self.x0, "x0"),
            ("y", self.x0, "x0"),
            ("excitable", self.has_B or None, "B"),
        ):
            if part in given.ask and is_given is None:
                raise InputError(f"The part {part} needs {needed}. Give it, or do not ask for that part.")
        self.shows_excitable = self.has_B and self.wants("excitable")
        self.shows_observable = "observable" in given.ask or (self.has_C and not given.ask)
        self.shows_motion = self.x0 is not None and self.wants("x", "y")
        self._has_ranges = all(parameter.is_real for parameter in self.field.parameters)
        self.is_verdict_alone = (
            given.ask == ("stability",) and bool(self.field.parameters) and self._has_ranges
        )
        """Whether one range of the parameters is all that is asked, so that there are no cases."""
        if given.options.get("modes") and not self.field.parameters:
            _ = self._traits  # a name that fits no mode is refused now

    def wants(self, *parts: str) -> bool:
        """Whether any of these parts was asked for, or nothing in particular was."""
        return not self.given.ask or any(part in self.given.ask for part in parts)

    @cached_property
    def ranges(self) -> Ranges:
        return ranges_of(self.given, self.spectrum)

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
            if coupling.excitation is not None and self.wants("excitable"):
                yield from coupling.excitation.divisors(facts)
            if self.wants("observable"):
                yield from coupling.observation.divisors(facts)
            if coupling.surviving and not coupling.is_full:
                (part,) = (p for p in self._impulse_response.parts if p.factor == space.factor)
                weights = part.extension.from_coordinates(part.terms[-1])
                yield from keeping_one_nonzero(self.field, map(part.extension.norm, weights), facts)

    @cached_property
    def _divisors(self) -> list[sp.Expr]:
        facts = self.given.setting.facts
        found = list(self.spectrum.structure_divisors())
        found += [quantity for family in self.families for quantity in family.watched(facts) if quantity != 0]
        if self.wants("excitable", "observable"):
            found += self._coupling_divisors(_without_zeros(facts, found))
        if self.shows_motion:
            found += [*expressions.divisors(self.closed_forms()["x"]), *basis_divisors(self.basis())]
        elif "eigenvectors" in self.given.ask:
            found += basis_divisors(self.basis())
        return found

    def divisors(self) -> Iterable[sp.Expr]:
        return () if self.is_verdict_alone else self._divisors

    @property
    def needs_basis(self) -> bool:
        """Whether the derivation finds eigenvectors. For the couplings alone, only where they are plain."""
        if self.spectrum.order > LARGE:
            return False
        if self.shows_motion or "eigenvectors" in self.given.ask:
            return True
        if not (self.shows_excitable or self.shows_observable):
            return False
        if self.field.parameters:
            return self.A.is_triangular() and len(self.spectrum.spaces) == 1
        return all(x.degree <= 2 and not self._naming.is_rounded(x.factor) for x in self.spectrum.spaces)

    @cached_property
    def facts(self) -> Facts:
        """All that holds in this case."""
        facts = self.given.setting.facts
        return _without_zeros(facts, self._divisors) if self.field.parameters else facts

    @cached_property
    def _traits(self) -> list[Traits]:
        found = [
            Traits(family.space, pole, place, self._couplings[family.space], self.facts, self.given.time)
            for family in self.families
            for pole, place in zip(family.poles, family.places(self.facts))
        ]
        if "modes" not in self.given.options:
            return found
        eigenvalues = [mode.eigenvalue for mode in found]
        names = names_of(self.given.options["modes"], eigenvalues, self.field.is_real)
        return [replace(mode, name=name) for mode, name in zip(found, names)]

    def traits(self, naming: Naming) -> list[Traits]:
        """The modes, in the names of a derivation."""
        poles = (pole for space in self.spectrum.spaces for pole in naming.poles(space.factor))
        return [replace(mode, pole=pole) for mode, pole in zip(self._traits, poles, strict=True)]

    @cached_property
    def modes(self) -> list[Mode]:
        return [mode.mode() for mode in self._traits]

    @property
    def _goes_by_ranges(self) -> bool:
        """A system sampled in letters is as stable as its origin, which has no exponentials to compare."""
        return self.is_verdict_alone or bool(self.given.continuous and self.field.parameters)

    @cached_property
    def stability(self) -> StabilityWord | None:
        return self.ranges.word if self._goes_by_ranges else verdict_of(self.families, self.facts)

    @cached_property
    def assumed(self) -> Facts:
        """What holds beyond this case too, so that all the cases share one condition for stability."""
        setting = self.given.setting
        return Facts(fact for fact in setting.facts.relations if fact not in setting.conditions)

    @cached_property
    def stability_conditions(self) -> tuple[sp.Basic, ...]:
        """The system is asymptotically stable exactly where all of these hold."""
        if self._goes_by_ranges:
            return tuple(x for x in sp.And.make_args(self.ranges.asymptotic.boolean) if x is not sp.true)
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
        """Unless asked for, y is left out where it is x again, and x where the outputs have names."""
        names: Sequence[str] = "xy" if self.has_C else "x"
        if self.given.ask or self.given.labels.outputs:
            names = self.given.ask or "y"
        return {name: form for name, form in self._free_response.items() if name in names}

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
        if self.given.ask == ("stability",):
            return text("Stability")
        return text("Modes and stability" if self.wants("stability") else "Modes")

    def conclusion(self, sheet: Sheet) -> None:
        if self._concludes:
            state_ranges(sheet, self.ranges)

    @property
    def _concludes(self) -> bool:
        has_letters = any(entry.free_symbols for row in self.given.rows["A"] for entry in row)
        return has_letters and self._has_ranges and self.wants("stability") and not self.is_verdict_alone

    def verify_conclusion(self) -> None:
        if self._concludes:
            self._verify_ranges()

    def _verify_ranges(self) -> None:
        check = Stability(replace(self.given, ask=("stability",)))
        check.ranges = self.ranges
        check.verify()

    def regime(self) -> str | None:
        """That of the pair of eigenvalues which the parameters move, where the others are fixed."""
        moving = self.field.poly([1])
        for space in self.spectrum.spaces:
            if parameters_of(self._naming.lower(space.factor)):
                moving *= space.factor**space.algebraic
        if moving.degree() != 2:
            return None
        return regime(Spectrum(self.field.matrix([[0, 1], [-moving[0], -moving[1]]])), self.given.discrete)

    def verify(self) -> None:
        if self.is_verdict_alone:
            self._verify_ranges()
            return
        self._verify_spectrum()
        for space, coupling in self._couplings.items():
            require_coupling(self, space, coupling)
        if (point := sample_point(self.field, self.facts)) is not None:
            require_modes(self._traits, self.modes, self.stability, self.stability_conditions, point)
        if not self.field.parameters and self.spectrum.order <= LARGE:
            criterion = criterion_of(self.field, self.spectrum.characteristic, self.given.discrete)
            is_stable = self.stability == "asymptotically stable"
            require(criterion.passes(self.facts) == is_stable, "the Routh–Hurwitz or Jury test")
        if self.x0 is not None:
            state, output = self._free_response["x"], self._free_response["y"]
            is_lawful = state.exact_after(0) == self.x0 and not state.advanced() - state.after(self.A)
            require(is_lawful and not output - state.after(self.C), "the state equation from x0")

    def _verify_spectrum(self) -> None:
        verify_spectrum(self.spectrum)
        count = sum(mode.pole.members * mode.space.algebraic for mode in self._traits)
        require(count == self.A.height, "the number of its eigenvalues")

    def evaluate(self, sheet: Sheet, time: sp.Expr, digits: int) -> None:
        for part, whole in self.shown_forms().items():
            for name, form in signal_rows(self.given, part, whole):
                sheet.state_value(replace(name, of=time), form, time, digits)

    def _fields(self, mode: Mode) -> dict[str, object]:
        """What was not asked for has no cases of its own, and so is left out."""
        kept = {"eigenvalue", "functions", "name", *self.given.ask}
        fields = {name: value for name, value in vars(mode).items() if not self.given.ask or name in kept}
        if mode.name is None:
            del fields["name"]
        return fields

    def data(self) -> Mapping[str, object]:
        data: dict[str, object] = {"variable": self.given.time}
        if not self.is_verdict_alone:
            data["modes"] = list(map(self._fields, self.modes))
        data["stability"] = self.stability
        if self.field.parameters:
            conditions = self.stability_conditions
            data["stability_conditions"] = None if sp.false in conditions else conditions
        if "eigenvectors" in self.given.ask:
            columns = (block.vector(block.chain.vectors[0]) for block in self.basis().blocks)
            data["eigenvectors"] = tuple(zip(*columns))
        if self.shows_motion:
            data |= {name: expressions.to_rows(form) for name, form in self._free_response.items()}
            if self.spectrum.order <= LARGE:
                data["shares"] = self.shares()
        return data


def _without_zeros(facts: Facts, quantities: Iterable[sp.Expr]) -> Facts:
    return facts.plus(*(relation(factor, "!=") for factor in facts.vanishing_factors(quantities)))
