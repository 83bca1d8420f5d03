"""An impulse response as a model: its transform, in a minimal realisation."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from symmodes.algebra.expr import symbols
from symmodes.algebra.zero.signals import Splitter, Wave
from symmodes.errors import InputError
from symmodes.reading.limits import MAX_ORDER, MAX_POWER_OF_TIME, too_large
from symmodes.reading.meaning.evaluation import Interpreter
from symmodes.reading.models.mentions import DELAY
from symmodes.reading.models.record import STEP, TransferModel, Wishes
from symmodes.reading.models.transfers import transfer_model
from symmodes.reading.places import fault
from symmodes.reading.syntax.equations import Statement, closed
from symmodes.reading.vocabulary.scope import Scope
from symmodes.reading.vocabulary.values import Entry, as_grid


def impulse_model(found: list[Statement], text: str, scope: Scope, wishes: Wishes) -> TransferModel:
    """From h(t) = … or h[k] = …, which t ≥ 0 may follow."""
    statement, *ranges = found
    (name, opener, argument, _), value = statement.sides
    for each in ranges:
        spelt = "".join(x.text if x.kind in ("name", "number") else x.kind for x in each.tokens)
        if spelt not in (f"{argument.text}>=0", "t>0"):
            message = f"this range is not read; write it with steps, as in step({argument.text} - 4)"
            raise fault(message, text, each.at)
    discrete = argument.text != "t" or opener.kind == "[" or bool(wishes.discrete)
    written = sp.Symbol(argument.text, integer=True) if discrete else symbols.t
    time, variable = (STEP, symbols.z) if discrete else (symbols.t, symbols.s)
    # In an impulse response, u(t) can only be the unit step.
    calls = [i for i, x in enumerate(value[:-1]) if x.text == "u" and value[i + 1].kind in ("(", "[")]
    tokens = [token._replace(text="step") if i in calls else token for i, token in enumerate(value)]
    if calls:
        scope.note(f"In an impulse response, u({argument.text}) is read as the unit step.")
    evaluator = Interpreter(text, scope, written)
    grid = as_grid(evaluator.value(evaluator.parser(closed(tokens, statement.end)).scalar()))

    def exact(entry: Entry) -> sp.Expr:
        scope.saw(entry)
        return entry.value.xreplace({written: time})

    rows = tuple(tuple(map(exact, row)) for row in grid.rows)
    if discrete and len(rows) == 1 < len(rows[0]) and not any(entry.has(time) for entry in rows[0]):
        scope.note("The list is read as the values of a finite impulse response, from step 0 on.")
        rows = ((sp.Add(*(entry * sp.KroneckerDelta(time, i) for i, entry in enumerate(rows[0]))),),)
    formulas = [[_transform(entry, time, variable) for entry in row] for row in rows]
    model = transfer_model(name.text.upper(), formulas, variable, wishes, minimal=True)
    return replace(model, impulse=rows)


def _transform(response: sp.Expr, time: sp.Symbol, variable: sp.Symbol) -> sp.Expr:
    splitter, terms = Splitter(time), []
    switches_off = any(step.args[0].diff(time).is_negative for step in response.atoms(sp.Heaviside))
    for wave, coefficient in splitter(response).items():
        start = wave.gate or sp.S.Zero
        if wave.rest.has(sp.DiracDelta) or start.is_negative or (switches_off and wave.gate is None):
            raise InputError("this impulse response is improper or not causal, so it has no state-space form")
        if wave.rest != 1 or wave.family is not None or response.has(AppliedUndef):
            raise InputError(
                "an impulse response of a system with a finite state is a sum of an impulse and of powers "
                "of the time, exponentials and sinusoids, and this is not"
            )
        if start != 0 and not (splitter.discrete and start.is_Integer):
            raise InputError(DELAY)
        if wave.power > MAX_POWER_OF_TIME:
            raise too_large("the power of the time in an impulse response", MAX_POWER_OF_TIME)
        if start > MAX_ORDER:
            raise too_large("the degree", MAX_ORDER)
        if wave.impulse:
            terms.append(coefficient / variable**start)
            continue
        for moved, factor in splitter.shifted({replace(wave, gate=None): coefficient}, start).items():
            terms.append(factor * _of_wave(moved, variable, splitter.discrete) / variable**start)
    return sp.Add(*terms)


def _of_wave(wave: Wave, s: sp.Symbol, discrete: bool) -> sp.Expr:
    """From the table. Each factor t is −d/ds, and each factor k is −z·d/dz."""
    rate, frequency = wave.rate, wave.frequency
    if frequency == 0:
        top, bottom = s if discrete else sp.S.One, s - rate
    elif discrete:
        top = rate * sp.sin(frequency) * s if wave.sine else s * (s - rate * sp.cos(frequency))
        bottom = s**2 - 2 * rate * sp.cos(frequency) * s + rate**2
    else:
        top, bottom = frequency if wave.sine else s - rate, (s - rate) ** 2 + frequency**2
    for power in range(1, wave.power + 1):
        slope = top.diff(s) * bottom - power * top * bottom.diff(s)
        top = sp.expand(-s * slope if discrete else -slope)
    return top / bottom ** (wave.power + 1)
