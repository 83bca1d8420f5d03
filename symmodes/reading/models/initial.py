"""The initial state that the initial values of a model fix, and the inputs that its text states."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace

import sympy as sp

from symmodes.algebra.linear.fields import Field
from symmodes.algebra.zero.identities import is_zero
from symmodes.errors import InputError
from symmodes.reading.limits import MAX_ORDER, too_large
from symmodes.reading.models.forms import Form, advanced, eliminated, plus, substituted, terms_of
from symmodes.reading.models.names import numbered_names
from symmodes.reading.models.record import EquationModel, InitialValue, Signal, Start
from symmodes.reading.models.reduction import FirstOrder
from symmodes.reading.models.stated import Stated
from symmodes.reading.vocabulary import arithmetic
from symmodes.reading.vocabulary.scope import Scope

_ONE = Signal("1")
"""The signal whose coefficient is a form's constant."""


def with_initial_values(
    model: EquationModel,
    stated: Stated,
    system: FirstOrder,
    equations: list[Form],
    field: Field,
    scope: Scope,
) -> EquationModel:
    """Each value is a linear condition on the initial state. What they leave open becomes a constant."""
    t0, initial = _from_one_time(stated, model)
    model = replace(model, t0=t0, initial=initial)

    def value(signal: Signal) -> Form:
        if signal.name in system.readings and signal.order >= 0:
            return {x: c for x, c in system.value(signal).items() if x in system.rates or is_felt(x, model)}
        return {signal: field.one} if signal.name in system.readings or is_felt(signal, model) else {}

    conditions = [plus(value(x.signal), {_ONE: field.convert(x.value)}, -1) for x in initial]
    earliest = min(each.signal.order for each in initial)
    for form in equations:
        for step in steps_into_the_past([signal.order for signal in form], earliest):
            moved = advanced(form, step)
            conditions.append(substituted(moved, {signal: value(signal) for signal in moved}))
    for index, (signal, _) in enumerate(initial):
        if signal.order < 0 and not any(
            signal in form for form in conditions[:index] + conditions[index + 1 :]
        ):
            scope.note(f"The equations do not look back as far as {signal.name}[{signal.order}].")
    past = sorted({x for form in conditions for x in form if x.order < 0 and x.name in system.readings})
    unknowns = [*system.rates, *reversed(past)]
    solved, left = eliminated(conditions, unknowns, field)
    values = {unknown: solved.get(unknown, {unknown: field.one}) for unknown in unknowns}
    free = [x for x in unknowns if x not in solved and any(x in values[state] for state in system.rates)]
    taken = [*stated.names, *(symbol.name for symbol in model.parameters)]
    names = numbered_names("cKa", len(free), taken, always=True)
    constants = {_ONE: sp.S.One} | {x: sp.Symbol(name, real=True) for x, name in zip(free, names)}
    if free:
        scope.note(f"The initial values do not fix the state; {', '.join(names)} may have any value.")

    def start(form: Form) -> Start:
        terms = terms_of(form, field)
        constant = sp.Add(*(c * constants[signal] for c, signal in terms if signal in constants))
        return Start(constant, tuple(term for term in terms if term.signal.name in model.labels.inputs))

    for form in left:
        _check_agrees(start(form), model)
    if any(each.side == "+" for each in stated.values):
        _check_no_jump(model, system, scope)
    starts = tuple(start(values[state]) for state in system.rates)
    return replace(model, start=starts, past=tuple((signal, start(values[signal])) for signal in past))


def is_felt(sample: Signal, model: EquationModel) -> bool:
    """Whether an input may be other than zero here. Forcing is part of the equations, and always may."""
    return sample.name in model.forcing or (model.discrete and sample.order >= 0)


def steps_into_the_past(shifts: Collection[int], earliest: int) -> range:
    """The steps at which an equation with these shifts ties the values from `earliest` on to the state.

    One that only looks back holds from step 0 on. One that looks ahead holds from the earliest value on.
    """
    if earliest >= 0 or not shifts:
        return range(0)
    lowest = min(0, *shifts)
    return range(min(0, earliest - lowest) if max(shifts) > 0 else 0, -lowest)


def start_value(start: Start, model: EquationModel, inputs: Mapping[str, sp.Expr]) -> sp.Expr:
    """The value under these inputs, which are functions of the model's time."""
    samples = (c * sample_of(signal, model, inputs) for c, signal in start.drive)
    return start.constant + sp.Add(*samples)


def sample_of(sample: Signal, model: EquationModel, inputs: Mapping[str, sp.Expr]) -> sp.Expr:
    """An input's value at a step, or its derivative just before the start."""
    signal, order = inputs.get(sample.name, sp.S.Zero), sample.order
    time, t0 = model.time, model.t0
    if model.discrete:
        return arithmetic.finite(signal.xreplace({time: t0 + order}))
    quiet = signal.replace(sp.DiracDelta, lambda *_: sp.S.Zero)
    before = quiet.replace(sp.Heaviside, lambda x, *_: sp.Heaviside(x.xreplace({time: t0}), 0))
    return arithmetic.finite(before.diff(time, order).xreplace({time: t0}))


def _from_one_time(stated: Stated, model: EquationModel) -> tuple[sp.Expr, tuple[InitialValue, ...]]:
    for each in stated.values:
        if each.signal.name not in model.readings:
            raise InputError(
                f"{each.signal.name} is an input, and is zero before it starts; remove its value"
            )
    times = list(dict.fromkeys(each.time for each in stated.values))
    if not stated.discrete:
        if len(times) > 1:
            raise InputError(
                f"values at the times {times[0]} and {times[1]} make a boundary value problem, which is not "
                "solved; give every value at one time"
            )
        return times[0], tuple(InitialValue(each.signal, each.value) for each in stated.values)
    if not all(time.is_Integer for time in times) or any(each.signal.order for each in stated.values):
        raise InputError("in discrete time, give initial values at whole steps, as in y[0] = 1, y[1] = 2")
    t0 = max(min(times), sp.S.Zero)
    if any(abs(time - t0) > MAX_ORDER for time in times):
        raise too_large("the span of the initial values", MAX_ORDER, "steps")
    return t0, tuple(InitialValue(x.signal.advanced(int(x.time - t0)), x.value) for x in stated.values)


def _check_agrees(excess: Start, model: EquationModel) -> None:
    is_known = all(term.signal.name in model.defaults for term in excess.drive)
    if not is_known or not is_zero(start_value(excess, model, model.defaults)):
        order = len(model.states)
        raise InputError(
            f"the initial values contradict each other or the equations; the model has order {order}, "
            f"so give {order} that are independent"
        )


def _check_no_jump(model: EquationModel, system: FirstOrder, scope: Scope) -> None:
    is_direct = any(x not in system.rates for each in model.initial for x in system.value(each.signal))
    if is_direct or any(value.has(sp.DiracDelta) for value in model.defaults.values()):
        raise InputError("the input makes these values jump at the start; give those just before it, at 0-")
    scope.note(
        "The values just after the start are taken as those just before it; only an impulse parts them."
    )
