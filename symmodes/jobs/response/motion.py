"""The motion of a system under an input, by residues, and the exact check of it.

The forced state is the inverse transform of (sI − A)⁻¹BU(s), in both time domains, so resonance is
only a pole of higher order.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import sympy as sp

from symmodes.algebra.cases.given import Given
from symmodes.algebra.expr.symbols import entries_of, parameters_of
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.modal.evaluation import exact_at
from symmodes.algebra.modal.expressions import to_rows
from symmodes.algebra.modal.modal_sums import ModalSum, Ratio
from symmodes.algebra.zero.identities import leftovers
from symmodes.errors import InputError
from symmodes.jobs.response.convolution import convolution, running_variable
from symmodes.jobs.response.inputs import Drive, Input, Waves
from symmodes.jobs.solution import require
from symmodes.jobs.system_solution import SystemSolution

_ZERO = sp.S.Zero


def is_among(factor: Poly, factors: Iterable[Poly]) -> bool:
    return any(factor == other for other in factors)


def split_by_factors(form: ModalSum, factors: list[Poly]) -> tuple[ModalSum, ModalSum]:
    """The modes of these factors, and the other modes."""
    inside = [part for part in form.parts if is_among(part.factor, factors)]
    return form.with_parts(inside), form.with_parts(part for part in form.parts if part not in inside)


def orders_of(form: ModalSum, factor: Poly) -> int:
    """How many functions a form has of each root of a factor."""
    return max((len(part.terms) for part in form.parts if part.factor == factor), default=0)


def delayed(form: ModalSum, origin: sp.Expr, gated: bool = False) -> ModalSum:
    """Modes that started at 0, started at `origin` instead."""
    return form.with_parts(replace(part, origin=origin, gated=gated) for part in form.parts)


def first_values(form: ModalSum, count: int) -> Matrix:
    """A column of modes and its next derivatives at their origin, or its first steps, stacked."""
    first, *rest = (form.exact_after(i) for i in range(count))
    return first.above(*rest)


def observability_matrix(system: SystemSolution, count: int | None = None) -> Matrix:
    """C above CA above CA², …: `count` blocks, or as many as there are states."""
    blocks = [system.C]
    while len(blocks) < (count or system.A.height):
        blocks.append(blocks[-1] @ system.A)
    return blocks[0].above(*blocks[1:])


class Motion(SystemSolution):
    """A job on a system with an input, which acts from `start` on."""

    def __init__(self, given: Given, start: sp.Expr, extra: Iterable[sp.Expr] = ()) -> None:
        if given.discrete and start.is_number and not start.is_Integer:
            raise InputError(f"t0 must be a whole number of steps in discrete time, found {start}.")
        waves = Waves(given, start)
        super().__init__(given, [*waves.constants(), *extra])
        self.time, self.start = given.time, waves.start
        self.input = Input(waves, self.field, self.B.width)
        self.has_past = given.options.get("start") == "past"
        """Whether the input has acted for ever, so that the start is only its first switch."""
        self.zero = ModalSum(self.field, self.time, self.A.height, 1)

    @cached_property
    def bound(self) -> sp.Symbol:
        """The variable of a convolution."""
        return running_variable(self.time, parameters_of(entries_of(*self.given.rows.values())))

    @cached_property
    def resonant(self) -> list[Poly]:
        """The factors whose roots are both eigenvalues and exponents of the input."""
        return [factor for factor in self.input.factors if not self.spectrum.characteristic % factor]

    def resonates(self, factor: Poly) -> bool:
        """Whether the input drives a mode at its own exponent, so that a higher power of time appears."""
        is_shared = is_among(factor, self.resonant)
        return is_shared and orders_of(self.driven, factor) > orders_of(self.smooth_input, factor)

    def released(self, state: Matrix, origin: sp.Expr) -> ModalSum:
        """The free motion from a state. It is zero before an origin that is later than the start."""
        return self.spectrum.resolvent(state).modes(self.time, origin, origin != self.start)

    @cached_property
    def jumps(self) -> dict[sp.Expr, Matrix]:
        """What the impulses add to the state, and when: at once, or one step later."""
        return {
            (at + 1 if self.given.discrete else at): self.B @ weight
            for at, weight in self.input.impulses.items()
        }

    def through(self, drive: Drive, gain: Ratio | None = None) -> ModalSum:
        """A drive, or the response to it. Its own modes are in t, not t − t0, unless they resonate."""
        form, unshifted = drive.modes(self.time, gain), self.input.unshifted
        if drive.gated or unshifted is None or self.has_past:
            return form
        own = [factor for factor, _ in drive.ratio.factors if not is_among(factor, self.resonant)]
        return split_by_factors(form, own)[1] + split_by_factors(unshifted.modes(self.time, gain), own)[0]

    @cached_property
    def smooth_input(self) -> ModalSum:
        """The drives together."""
        return sum(map(self.through, self.input.drives), self.input.zero)

    @cached_property
    def whole_input(self) -> ModalSum:
        rest = self.input.rest and tuple((entry,) for entry in self.input.rest)
        return replace(self.smooth_input + self.input.spikes, remainder=rest or None)

    def output(self, state: ModalSum, given: ModalSum) -> ModalSum:
        """Cx + Du."""
        seen = state.after(self.C) if "C" in self.given.rows else state
        return seen + given.after(self.D) if self.D else seen

    @cached_property
    def kernel(self) -> ModalSum:
        """e^{At}B or AᵏB."""
        return self.input_resolvent.modes(self.time)

    @cached_property
    def driven(self) -> ModalSum:
        """The response to the drives."""
        return sum((self.through(drive, self.input_resolvent) for drive in self.input.drives), self.zero)

    @cached_property
    def kicked(self) -> ModalSum:
        """The response to the impulses."""
        return sum((self.released(jump, at) for at, jump in self.jumps.items()), self.zero)

    @cached_property
    def forced(self) -> ModalSum:
        rest = self.input.rest and convolution(self.kernel, self.input.rest, self.bound, self.start)
        return replace(self.driven + self.kicked, remainder=rest or None)

    def vanish(self, exprs: Iterable[sp.Expr]) -> bool:
        """Whether these functions are zero from the start on."""
        return not any(leftovers(list(exprs), self.time, self.given.setting.facts.signs, self.start))

    def require_motion(self, form: ModalSum, state: Matrix, is_forced: bool) -> None:
        """The modes obey the state equation between switches, start at `state`, and jump only at impulses."""
        form = form.with_parts(form.parts)
        residual = form.advanced() - form.after(self.A)
        require(
            not (residual - self.smooth_input.after(self.B) if is_forced else residual), "the state equation"
        )
        jumps, nothing = dict(self.jumps) if is_forced else {}, state * 0
        state += jumps.pop(self.start, nothing)
        for at in {*jumps, *(part.origin for part in form.parts if part.gated)}:
            switched = form.with_parts(part for part in form.parts if part.gated and part.origin == at)
            require(switched.exact_after(0) == jumps.get(at, nothing), f"the state equation at time {at}")
        first = [part for part in form.parts if not part.gated]
        state -= form.with_parts(part for part in first if part.origin == self.start).exact_after(0)
        others = exact_at(form.with_parts(part for part in first if part.origin != self.start), self.start)
        require(self.vanish(a - b for (a,), (b,) in zip(others, state.to_rows())), "the initial state")

    def require_input(self) -> None:
        """The pieces add up to the input that was given, and the convolution has the right kernel."""
        pieces = entries_of(to_rows(self.whole_input))
        require(self.vanish(a - b for a, b in zip(pieces, self.input.waves.entries)), "the given input")
        if self.input.rest:
            require_kernel(self, self.kernel)


def require_kernel(system: SystemSolution, kernel: ModalSum) -> None:
    is_lawful = kernel.exact_after(0) == system.B and not kernel.advanced() - kernel.after(system.A)
    require(is_lawful, "the state equation after an impulse")
