"""The job initial_state: the state at time 0 from a later one, where the motion is reversible."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property

import sympy as sp

from symmodes.algebra.cases.given import Given
from symmodes.algebra.cases.splitting import divisors_of
from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.evaluation import exact_at, substituted
from symmodes.algebra.modal.expressions import divisors
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.tower.entry_field import field_of
from symmodes.errors import InputError
from symmodes.jobs.initial_state.reversibility import Reversibility
from symmodes.jobs.response.motion import Motion, split_by_factors
from symmodes.jobs.solution import require
from symmodes.jobs.transition.solution import obeys_transition_law
from symmodes.spectral.spectrum import Spectrum
from symmodes.trace.recorder import text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Text

_ZERO = sp.S.Zero


def _applied(matrix: Rows, column: list[sp.Expr]) -> list[sp.Expr]:
    return [sp.Add(*(a * b for a, b in zip(row, column))) for row in matrix]


class InitialState(Reversibility):
    """x₀ is the transition matrix's inverse, times what is left of x without the forced response."""

    def __init__(self, given: Given) -> None:
        super().__init__(given)
        if given.setting.facts.signs(self.at) == {-1} and (given.discrete or self.input):
            raise InputError(f"at must not be before the start at time 0, found {self.at}.")
        if self.at != 0 and self.is_singular:
            raise InputError(
                f"The motion is not reversible: A is singular. {self.ambiguity()} "
                "For the working, ask for the part reversible."
            )

    def value_of(self, form: ModalSum, naming: Naming | None = None) -> Rows:
        """The forced response, or some of it, at the later time. A short sum is written out."""
        if not (form.remainder and self.input.rest and self.is_stepwise):
            return exact_at(form, self.at, naming)
        total, weights = entries_of(exact_at(form.with_parts(form.parts), self.at)), self.B
        for step in reversed(range(int(self.at))):
            given = [substituted(x, self.time, sp.Integer(step)) for x in self.input.rest]
            total, weights = (
                [a + b for a, b in zip(total, _applied(weights.to_rows(), given))],
                self.A @ weights,
            )
        return tuple((x,) for x in total)

    def unforced(self, forced: ModalSum) -> list[sp.Expr]:
        return [a - b for a, b in zip(entries_of(self.given.rows["x"]), entries_of(self.value_of(forced)))]

    @cached_property
    def back(self) -> Rows:
        """e^{−A·at} or A^{−at}."""
        if self.at == 0:
            return self.field.identity(self.A.height).to_rows()
        if self.is_stepwise:
            return exact_at(Spectrum(self.A.inverse()).transition(self.time), self.at)
        return exact_at(self.spectrum.transition(self.time), -self.at)

    @cached_property
    def has_root_sums(self) -> bool:
        return any(x.has(sp.RootSum) for x in entries_of(self.back))

    @cached_property
    def natural(self) -> ModalSum:
        """The forced response's terms that move freely, so that their own formula takes them back."""
        if self.is_stepwise or self.at == 0:
            return self.zero
        return split_by_factors(self.forced, self.input.factors)[1]

    @cached_property
    def natural_start(self) -> list[sp.Expr]:
        """Where those modes would have been at time 0."""
        total = [_ZERO] * self.A.height
        for part in self.natural.parts:
            is_on = sp.Heaviside(self.at - part.origin, 1) if part.gated else 1
            value = exact_at(self.natural.with_parts([replace(part, gated=False)]), _ZERO)
            total = [x + is_on * y for x, (y,) in zip(total, value)]
        return total

    @cached_property
    def rows(self) -> Rows:
        entries = _applied(self.back, self.unforced(self.forced - self.natural))
        return tuple((self._tidy(x - y),) for x, y in zip(entries, self.natural_start))

    @property
    def freedom(self) -> Matrix:
        """No direction is left free."""
        return self.field.zeros(self.A.height, 0)

    def _tidy(self, entry: sp.Expr) -> sp.Expr:
        if entry.is_Rational or entry.has(sp.Integral, sp.Sum, sp.RootSum):
            return entry
        if entry.free_symbols and not self.is_stepwise:
            return entry
        # Going forth and back at resonance leaves cos² + sin², which a field reduces.
        field = field_of([entry], self.given.setting.facts.signs)
        reduced = field.to_sympy(field.convert(entry))
        ways = [reduced, *(sp.powsimp(sp.expand(x), combine="exp") for x in (entry, reduced))]
        return min(ways, key=sp.count_ops)

    def title(self) -> Text:
        return text("The initial state")

    def number_roots(self, sheet: Sheet) -> None:
        Motion.number_roots(self, sheet)

    def divisors(self) -> Iterable[sp.Expr]:
        if self.at == 0:
            return []
        singular = [self.field.to_sympy(self.A.det())] if self.given.discrete else []
        forms = (self.spectrum.transition(self.time), self.forced)
        return [
            *singular,
            *(x for form in forms for x in divisors(form)),
            *divisors_of(entries_of(self.rows)),
        ]

    def verify(self) -> None:
        transition = self.spectrum.transition(self.time)
        self.require_input()
        self.require_motion(self.forced, self.field.zeros(self.A.height, 1), is_forced=True)
        require(obeys_transition_law(self.spectrum, transition), "the state equation")
        reached = _applied(exact_at(transition, self.at), entries_of(self.rows))
        gaps = [a - b for a, b in zip(reached, self.unforced(self.forced))]
        if not self.has_root_sums:
            require(self.vanish(gaps), "the later state")
        elif all(map(balls.is_constant, gaps)):  # a product of sums over roots has no exact zero test
            with working_precision(512):
                require(all(x.contains(0) for x in map(balls.Evaluator(), gaps)), "the later state")

    def data(self) -> Mapping[str, object]:
        if "reversible" in self.given.ask:
            return {**super().data(), "x0": self.rows}
        return {"x0": self.rows}
