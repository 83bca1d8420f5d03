"""The job gramians."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from symmodes.algebra.cases.given import Given
from symmodes.algebra.linear.fields import Undecided
from symmodes.algebra.linear.matrices import Matrix
from symmodes.errors import InputError, LimitError
from symmodes.jobs.deciding.rank_test import OF_INPUT, OF_OUTPUT, Words
from symmodes.jobs.deciding.wording import inside_of, roots_in_plain_text
from symmodes.jobs.lyapunov.solution import require_minors, require_real
from symmodes.jobs.solution import require
from symmodes.jobs.system_solution import SystemSolution
from symmodes.spectral.lyapunov import Equation, Form
from symmodes.spectral.reach import Reach, ReachRanges
from symmodes.spectral.regions.space import Space
from symmodes.spectral.regions.strata import matrices_at
from symmodes.spectral.spectrum import Spectrum
from symmodes.spectral.stability.by_roots import ByRoots
from symmodes.spectral.stability.ranges import ranges_of
from symmodes.trace.recorder import text
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Text


@dataclass(frozen=True)
class Gramian:
    """The solution of `equation` with Q = `port`·`port`ᵀ. The port is B, or Cᵀ."""

    words: Words
    equation: Equation
    port: Matrix
    space: Space

    @property
    def label(self) -> str:
        return f"W_{self.words.noun[0]}"

    @property
    def Q(self) -> Matrix:
        return self.port @ self.port.transposed()

    @cached_property
    def form(self) -> Form:
        equation, known = self.equation, None
        if equation.field.parameters:  # a Gramian is definite exactly where its rank test passes
            reach = Reach(equation.A.transposed(), self.port)
            ranges = ReachRanges(Spectrum(reach.A), reach, equation.discrete, self.space.facts)
            known = None if ranges.controllable.gaps else ranges.controllable.region
        return Form(equation.solution(self.Q), self.space, known)


class Gramians(SystemSolution):
    def __init__(self, given: Given) -> None:
        require_real(given, "ABC")
        super().__init__(given)
        self.ranges = ranges_of(given, self.spectrum)
        self._require_stable()
        discrete, space = given.discrete, self.ranges.space
        self.gramians = {
            "controllability": Gramian(OF_INPUT, Equation(self.A.transposed(), discrete), self.B, space),
            "observability": Gramian(OF_OUTPUT, Equation(self.A, discrete), self.C.transposed(), space),
        }

    def _require_stable(self) -> None:
        """Where that depends on the parameters, the problem is split until it does not."""
        stable, facts = self.ranges.asymptotic, self.given.setting.facts
        if stable.is_never:
            raise InputError(f"The Gramians exist only for an asymptotically stable system{self._blame()}")
        if stable.is_always:
            return
        for quantity in stable.region.quantities:
            if len(facts.signs(quantity)) > 1:
                raise Undecided(quantity)
        raise LimitError("Cannot decide whether the system is asymptotically stable. Give values with subs.")

    def _blame(self) -> str:
        if self.field.parameters or self.given.setting.conditions:
            return "."
        factor = next(
            factor for factor, _ in self.spectrum.factors if self.ranges.where_stable(factor).is_never
        )
        values = (
            roots_in_plain_text(self.field, factor, self.given.frequency) if factor.degree() <= LARGE else ""
        )
        if factor.degree() == 1:
            cause = f"the eigenvalue {values} is not"
        else:
            cause = f"{values or 'its eigenvalues'} are not all"
        remedy = "To test it by a rank, ask for controllability or observability"
        return f", and {cause} {inside_of(self.given.discrete)}. {remedy}."

    @property
    def shown(self) -> dict[str, Gramian]:
        """Those that were asked for, or else those whose B or C was given."""
        if self.given.ask:
            return {part: gramian for part, gramian in self.gramians.items() if part in self.given.ask}
        is_given = {"controllability": self.has_input, "observability": self.has_output or not self.has_input}
        return {part: gramian for part, gramian in self.gramians.items() if is_given[part]}

    def title(self) -> Text:
        return text("The Gramians")

    def divisors(self) -> Iterable[sp.Expr]:
        """None can vanish: in a stable system, no two eigenvalues are mirror images."""
        return ()

    def number_roots(self, sheet: Sheet) -> None:
        """Roots are numbered as they are met."""

    def verify(self) -> None:
        space, discrete = self.ranges.space, self.given.discrete
        if (point := space.point_of({}, self.field.parameters)) is not None:
            spectrum = Spectrum(matrices_at([self.A], point, space)[0]) if point else self.spectrum
            require(ByRoots(spectrum, discrete).word == "asymptotically stable", "its need of stability")
        for part, gramian in self.shown.items():
            A, port = (
                (self.A, self.B) if part == "controllability" else (self.A.transposed(), self.C.transposed())
            )
            W = gramian.form.matrix
            left = A @ W @ A.transposed() - W if discrete else A @ W + W @ A.transposed()
            require(not left + port @ port.transposed(), f"the equation of the {part} Gramian")
            if A.height <= LARGE:
                require_minors(gramian.form, f"the {part} Gramian")

    def data(self) -> Mapping[str, object]:
        return {part: gramian.form.matrix.to_rows() for part, gramian in self.shown.items()}
