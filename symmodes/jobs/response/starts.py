"""Initial states that are found and not given: the steady start, an endless past, the general solution."""

from __future__ import annotations

from dataclasses import replace
from math import comb

import sympy as sp

from symmodes.algebra.cases.given import Given
from symmodes.algebra.certified.conjugates import real_part
from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.linear.fields import Undecided
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.algebra.modal.naming import Naming
from symmodes.errors import InputError
from symmodes.jobs.response.inputs import Input, Waves
from symmodes.jobs.response.motion import Motion, first_values, observability_matrix, split_by_factors
from symmodes.jobs.system_solution import SystemSolution
from symmodes.spectral.basis import Basis
from symmodes.spectral.chains import Chains
from symmodes.spectral.stability.criteria import criterion_of


def following(motion: Motion, acting: Input) -> ModalSum:
    """The state that follows what acts of an input at the start, in the time since then."""
    total = motion.zero
    for drive in acting.drives:
        if not drive.gated:
            total += split_by_factors(drive.modes(motion.time, motion.input_resolvent), acting.factors)[0]
    return total


def steady_start(motion: Motion) -> Matrix:
    """The initial state that leaves no transient."""
    if motion.input.rest:
        raise InputError(
            "This input has no steady state to start on. Give u as polynomials, exponentials, sines and "
            "cosines, or give x0 as a vector."
        )
    if any(map(motion.resonates, motion.input.factors)):
        raise InputError(
            "The input resonates with the system, so there is no steady state to start on. "
            "Give x0 as a vector."
        )
    return following(motion, motion.input).exact_after(0)


def past_waves(given: Given) -> Waves:
    """The input as it is before any switch, which must not come before the start."""
    start = given.scalar("t0")
    whole, entries = Waves(given, start), []
    if any(whole.rest):
        raise InputError(
            "An input that has acted for ever must be made of polynomials, exponentials, sines, cosines, "
            "steps and impulses. Give a finite t0."
        )
    for entry in whole.entries:
        signal = whole.splitter(entry)
        if any(wave.gate is not None and whole.is_before(wave.gate, start) for wave in signal):
            raise InputError(f"A switch that is given by a letter must not come before time {start}.")
        lasting = (c * whole.splitter.function(wave) for wave, c in signal.items() if wave.gate is None)
        entries.append((sp.Add(*lasting),))
    return Waves(replace(given, rows={"u": tuple(entries)}), start)


def require_fading_past(motion: Motion, past: Input) -> None:
    """The convolution from −∞ converges only if each mode that an input excites grows more slowly than it."""
    signals = past.waves.steps.get(past.start, [])
    for signal, unit in zip(signals, motion.field.identity(motion.B.width).columns()):
        excited = motion.kernel.before(unit)
        for rate in dict.fromkeys(wave.rate for wave in signal):
            if not all(_is_slower(motion, part.factor, rate) for part in excited.parts):
                raise InputError(
                    "An input that has acted for ever gives no finite state here, since a mode that it "
                    "excites does not die out against it. Give a finite t0."
                )


def _is_slower(motion: Motion, factor: Poly, rate: sp.Expr) -> bool:
    """Whether the roots lie to the left of the rate, or in discrete time inside its circle."""
    discrete, setting = motion.given.discrete, motion.given.setting
    growth = sp.Abs(rate) if discrete else real_part(rate)
    coefficients = [motion.field.to_sympy(c) for c in factor.coeffs()]
    field = setting.field([*coefficients, growth])
    edge, moved = field.convert(growth), field.poly([])
    variable = field.poly([0, edge] if discrete else [edge, 1])
    for coefficient in reversed(coefficients):
        moved = moved * variable + field.poly([field.convert(coefficient)])
    for margin in criterion_of(field, moved / moved.coeffs()[-1], discrete).margins:
        signs = setting.facts.signs(margin)
        if 1 not in signs:
            return False
        if -1 in signs:
            raise Undecided(margin)
    return True


def fundamental_states(given: Given) -> Rows:
    """The initial states, as columns, whose motions the constants of the general solution multiply.

    A lone output that shows the whole state then has one function for each constant. Otherwise they are
    the modal matrix, or the unit vectors where the eigenvalues have no short form.
    """
    system = SystemSolution(given)
    spectrum, naming = system.spectrum, Naming(system.field)
    if any(naming.is_named(space.factor) for space in spectrum.spaces):
        return system.field.identity(spectrum.order).to_rows()
    if not is_told_by_output(system):
        return Basis(Chains(spectrum), naming, real=True).V
    columns = []
    for space in spectrum.spaces:
        root = space.extension.root
        for pole in naming.poles(space.factor):
            for order in range(space.algebraic):
                # The i-th derivative of tʲ/j!·e^{λt} at 0, and step i of C(k, j)·λ^{k−j}, are the same.
                values = (root ** max(i - order, 0) * comb(i, order) for i in range(spectrum.order))
                real, imag = zip(*(pole.parts(value.coordinates) for value in values))
                columns += [real, imag] if pole.pair else [real]
    inverse = observability_matrix(system).inverse().to_rows()
    return tuple(
        tuple(sp.Add(*(a * b for a, b in zip(row, column))) for column in columns) for row in inverse
    )


def is_told_by_output(system: SystemSolution) -> bool:
    """Whether there is one output, and it determines the state."""
    return system.C.height == 1 and bool(observability_matrix(system).det())


def particular_start(motion: Motion) -> Matrix:
    """Where the particular solution starts. In resonance a lone output keeps no term that is a mode."""
    state = following(motion, motion.input)
    if not (motion.resonant and is_told_by_output(motion)):
        return state.exact_after(0)
    output = state.after(motion.C)
    for drive in motion.input.drives:
        if not drive.gated:
            output += drive.modes(motion.time).after(motion.D)
    modes = output.with_parts(
        replace(part, terms=part.terms[: space.algebraic])
        for part in output.parts
        for space in motion.spectrum.spaces
        if space.factor == part.factor
    )
    values = first_values(modes, motion.spectrum.order)
    return state.exact_after(0) - observability_matrix(motion).inverse() @ values


def continued_back(form: ModalSum, past: ModalSum) -> ModalSum:
    """`past` before the start, and `form` from then on. All the modes of both count from the start."""
    change = form - past
    switched = change.with_parts(replace(part, gated=True) for part in change.parts)
    return past + replace(switched, impulses=change.impulses)
