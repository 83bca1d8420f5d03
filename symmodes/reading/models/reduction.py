"""Linear equations of any order, brought to x′ = Ax + Bu, or to x[k + 1] = Ax[k] + Bu[k]."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from symmodes.algebra.linear.fields import Field
from symmodes.errors import InputError
from symmodes.reading.limits import check_order
from symmodes.reading.models.forms import Form, advanced, eliminated, plus, solved_for, substituted
from symmodes.reading.models.record import Signal

NO_SOLUTION = (
    "the equations do not determine their unknowns: they depend on one another, or close an algebraic loop "
    "that has no unique solution; check their signs, or put a lag in the loop"
)


@dataclass(frozen=True)
class FirstOrder:
    """Each state is known by the signal that it is, but for its `offset`: state = signal − offset.

    An offset holds inputs alone. `rates` and `readings` are forms in the states and the inputs, and no
    input is differentiated in a rate.
    """

    offsets: dict[Signal, Form]
    rates: dict[Signal, Form]
    readings: dict[str, Form]

    def value(self, signal: Signal) -> Form:
        """An unknown's derivative or later value, in the states and the inputs."""
        form = self.readings[signal.name]
        for _ in range(signal.order):
            drive = {x: c for x, c in form.items() if x not in self.rates}
            state = {x: c for x, c in form.items() if x in self.rates}
            form = plus(substituted(state, self.rates), advanced(drive))
        return form


def first_order(equations: list[Form], unknowns: Sequence[str], field: Field, is_strict: bool) -> FirstOrder:
    """The equations are forms that are zero. If `is_strict`, they must give their highest derivatives."""
    orders = dict.fromkeys(unknowns, 0)
    for signal in (signal for form in equations for signal in form if signal.name in orders):
        orders[signal.name] = max(orders[signal.name], signal.order)
    check_order(sum(orders.values()))
    tops, _ = eliminated(equations, [Signal(*pair) for pair in orders.items()], field)
    if len(tops) < len(unknowns):
        if is_strict:
            raise InputError(NO_SOLUTION)
        tops = _with_constraints_used(equations, unknowns, field)
    orders = {top.name: top.order for top in tops}

    def value(signal: Signal) -> Form:
        return tops.get(signal, {signal: field.one})

    states = [Signal(name, order) for name in unknowns for order in range(orders[name])]
    rates = {state: value(state.advanced()) for state in states}
    return _with_inputs_absorbed(rates, {name: value(Signal(name)) for name in unknowns}, field)


def _with_constraints_used(
    equations: list[Form], unknowns: Sequence[str], field: Field
) -> dict[Signal, Form]:
    """The same equations with lower orders, where the highest derivatives cannot be solved for.

    This is Popov's form: one equation is subtracted from another, differentiated if need be, until each is
    led by an unknown of its own. No solution is gained or lost.
    """
    places = {name: place for place, name in enumerate(unknowns)}

    def rank(signal: Signal) -> tuple[int, int]:
        return signal.order, places[signal.name]

    rules: dict[str, tuple[Signal, Form]] = {}

    def reduced(form: Form) -> Form:
        while reducible := [x for x in form if x.name in rules and x.order >= rules[x.name][0].order]:
            signal = max(reducible, key=rank)
            top, value = rules[signal.name]
            form = substituted(form, {signal: advanced(value, signal.order - top.order)})
        return form

    waiting = list(equations)
    while waiting:
        form = reduced(waiting.pop(0))
        top = max((signal for signal in form if signal.name in places), key=rank, default=None)
        if top is None:
            raise InputError(NO_SOLUTION)
        if top.name in rules:  # of a higher order, which the new rule will lower
            old, value = rules[top.name]
            waiting.append(plus({old: field.one}, value, -1))
        rules[top.name] = top, solved_for(top, form, field)
    return {top: reduced(value) for top, value in rules.values()}


def _with_inputs_absorbed(rates: dict[Signal, Form], readings: dict[str, Form], field: Field) -> FirstOrder:
    """If x′ = … + bu′, then x − bu is a state whose rate has no u′. The highest derivatives go first."""
    offsets: dict[Signal, Form] = {state: {} for state in rates}
    highest = max((x.order for form in rates.values() for x in form if x not in rates), default=0)
    for order in range(highest, 0, -1):
        parts = {
            state: {x: c for x, c in form.items() if x not in rates and x.order == order}
            for state, form in rates.items()
        }
        old = {state: plus({state: field.one}, advanced(part, -1)) for state, part in parts.items() if part}
        offsets = {state: plus(offsets[state], advanced(parts[state], -1)) for state in rates}
        rates = {state: substituted(plus(form, parts[state], -1), old) for state, form in rates.items()}
        readings = {name: substituted(form, old) for name, form in readings.items()}
    return FirstOrder(offsets, rates, readings)
