"""The job initial_state: the state at time 0 from a later one, where the motion is reversible."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy as sp
from flint import ctx

from symmodes.algebra.cases.given import Given
from symmodes.algebra.cases.splitting import divisors_of
from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.evaluation import MAX_EXACT_STEPS, exact_at, substituted
from symmodes.algebra.modal.expressions import divisors
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.tower.entry_field import field_of
from symmodes.errors import InputError
from symmodes.jobs.response.motion import Motion, split_by_factors
from symmodes.jobs.solution import require
from symmodes.jobs.transition.solution import obeys_transition_law
from symmodes.spectral.spectrum import Spectrum
from symmodes.trace.recorder import counted, text

if TYPE_CHECKING:
    from symmodes.trace.steps import Text

_ZERO = sp.S.Zero
_MAX_SPELT_ORDER = 6


def _applied(matrix: Rows, column: list[sp.Expr]) -> list[sp.Expr]:
    return [sp.Add(*(a * b for a, b in zip(row, column))) for row in matrix]


def _spelt(column: Matrix) -> str:
    return "[" + "; ".join(str(x).replace("**", "^") for x in entries_of(column.to_rows())) + "]"


class InitialState(Motion):
    """x₀ is the transition matrix's inverse, times what is left of x without the forced response."""

    def __init__(self, given: Given) -> None:
        self.at = given.scalar("at")
        super().__init__(given, _ZERO)
        if given.setting.facts.signs(self.at) == {-1} and (given.discrete or self.input):
            raise InputError(f"at must not be before the start at time 0, found {self.at}.")
        if given.discrete and self.at != 0 and not self.A.det():
            raise InputError(f"The motion is not reversible: A is singular. {self._ambiguity()}")

    def _ambiguity(self) -> str:
        """Which initial states, if any, a singular A takes to x."""
        transition, at = self.spectrum.transition(self.time), self.at
        if not self.is_stepwise or self.input.rest or self.field.parameters:
            return "Initial states that differ by a vector of its kernel lead to the same state."
        power, order = transition.exact_after(int(at)), self.A.height
        echelon = power.beside(
            self.field.convert_rows(tuple((x,) for x in self.unforced(self.forced)))
        ).echelon
        if order in echelon.pivots:
            return f"No initial state at all leads to this x at step {at}."
        kernel = power.kernel()
        if kernel.width == order:
            return f"Every initial state leads to this x at step {at}."
        if order > _MAX_SPELT_ORDER:
            return f"The initial states that lead to this x have {counted(kernel.width, 'free direction')}."
        solved = dict(zip(echelon.pivots, (row[order] for row in echelon.reduced.rows)))
        one = self.field.matrix([[solved.get(i, 0)] for i in range(order)])
        directions = " and ".join(_spelt(column.primitive()) for column in kernel.columns())
        freedom = "multiple" if kernel.width == 1 else "combination"
        return f"x0 = {_spelt(one)} leads to this x, and so does that plus any {freedom} of {directions}."

    @property
    def is_stepwise(self) -> bool:
        """Whether the later time is a known, modest number of steps away."""
        return bool(self.given.discrete and self.at.is_Integer and self.at <= MAX_EXACT_STEPS)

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
            with ctx.workprec(512):
                require(all(x.contains(0) for x in map(balls.Evaluator(), gaps)), "the later state")

    def data(self) -> Mapping[str, Any]:
        return {"x0": self.rows}
