"""From a transfer function, a transfer matrix or an impulse response to the matrices."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import sympy as sp

from symmodes.algebra.expr.symbols import Rows
from symmodes.jobs.working.models_checks import polynomial
from symmodes.reading.models.record import Fraction, Model, TransferModel, Typed
from symmodes.reading.problem import Problem, completed, time_variable
from symmodes.trace.formulas import Blocks, Formula, Grid, Identity, Name, Power, Quotient, Transform
from symmodes.trace.recorder import Recorder, claim, grid, letter, listed, minus, named, plus, shown, times
from symmodes.trace.sheet import LARGE

_MAX_ORDER_OF_CHECK = 6


def typed_formula(typed: Typed, model: Model, problem: Problem) -> Formula:
    top, bottom = (part.xreplace({model.frequency: frequency_of(problem, model)}) for part in typed)
    return top if bottom == 1 else Quotient(top, bottom)


def fraction_formula(fraction: Fraction, variable: sp.Symbol) -> Formula:
    top, bottom = (polynomial(part, variable) for part in fraction)
    return top if bottom == 1 or top == 0 else Quotient(top, bottom)


def show_matrices(recorder: Recorder, rows: Mapping[str, Rows]) -> None:
    if len(rows["A"]) > LARGE:
        recorder.say(f"The matrices are not written out, as the order is {len(rows['A'])}.")
    else:
        recorder.together(shown(named(name, Grid(matrix))) for name, matrix in rows.items())


def _matrix(rows: list[list[Formula]]) -> Formula:
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else Blocks(tuple(map(tuple, rows)))


def _typed(model: TransferModel, problem: Problem) -> Formula:
    return _matrix([[typed_formula(entry, model, problem) for entry in row] for row in model.typed])


def _impulse(model: TransferModel, problem: Problem) -> Name:
    rows = tuple(
        tuple(x.xreplace({model.time: time_of(problem, model)}) for x in row) for row in model.impulse or ()
    )
    return named(model.name.lower(), grid(rows), time_of(problem, model))


def time_of(problem: Problem, model: Model) -> sp.Symbol:
    """The model's own, since a job on A alone may be about the other time domain."""
    return (
        problem.time
        if problem.discrete == model.discrete
        else time_variable(model.discrete, problem.parameters)
    )


def state_transfer(recorder: Recorder, model: TransferModel, problem: Problem) -> None:
    if model.impulse:
        response = _impulse(model, problem)
        recorder.say("The system has the impulse response")
        recorder.add(claim(response, response.value, given=True))
        return
    is_scalar = len(model.typed) == len(model.typed[0]) == 1
    recorder.say(f"The system has the transfer {'function' if is_scalar else 'matrix'}")
    recorder.add(claim(letter(model.name, frequency_of(problem, model)), _typed(model, problem), given=True))


def derive_realisation(recorder: Recorder, model: TransferModel, problem: Problem) -> None:
    s, order = frequency_of(problem, model), len(model.rows["A"])
    gain = named(model.name, _typed(model, problem), s)
    fractions = _matrix([[fraction_formula(entry, s) for entry in row] for row in model.fractions])
    is_scalar = len(model.typed) == len(model.typed[0]) == 1
    with recorder.step(
        "From the transfer function to the matrices" if is_scalar else "A minimal realisation"
    ):
        if model.impulse:
            response = _impulse(model, problem)
            recorder.say("The transfer function is the transform of the impulse response:")
            recorder.claim(gain, Transform(response, time_of(problem, model), s), fractions)
        if is_scalar:
            _derive_controllable_form(recorder, model, gain, s)
        else:
            recorder.say(
                "Each column, or each row if that takes fewer states, is put over its least common "
                f"denominator and given a canonical form. We keep the {order} states that can be both "
                "reached and seen",
                " for general values of the parameters:" if model.parameters else ":",
            )
        show_matrices(recorder, model.rows)
        if order <= _MAX_ORDER_OF_CHECK:
            a, b, c, d = (named(name, Grid(rows)) for name, rows in completed(model.rows).items())
            through = times(c, Power(minus(times(s, Identity(order)), a), -1), b)
            recorder.say("Then ", claim(plus(through, d) if "D" in model.rows else through, gain), ".")


def _derive_controllable_form(recorder: Recorder, model: TransferModel, gain: Name, s: sp.Symbol) -> None:
    rows = completed(model.rows)
    direct, rest = rows["D"][0][0], Fraction(rows["C"][0], (*(-x for x in rows["A"][-1]), sp.S.One))
    split = plus(direct, fraction_formula(rest, s)) if direct != 0 else fraction_formula(rest, s)
    if split != gain.value and not (model.impulse and split == fraction_formula(model.fractions[0][0], s)):
        forms = ["over a monic denominator"]
        if model.is_minimal and len(model.fractions[0][0].denominator) > len(rest.denominator):
            forms.insert(0, "in lowest terms")
        if direct != 0:
            forms.append("with the direct term divided out")
        recorder.say("Multiplied out, ", listed(forms), ",")
        recorder.claim(gain, split)
    order = len(rows["A"])
    if order == 1:
        recorder.say("One pole needs one state. A is the pole, and C is the numerator that is left:")
        return
    how = (
        "each is the next value of the one before it"
        if model.discrete
        else "each is the derivative of the one before it"
    )
    recorder.say(
        f"The denominator has degree {order}, so we take {order} states, of which {how}. In this "
        "controllable form, the last row of A holds the denominator's coefficients, from the constant term "
        "up and with their signs changed, and C holds the numerator's:"
    )


def frequency_of(problem: Problem, model: Model) -> sp.Symbol:
    return replace(problem, time=time_of(problem, model)).frequency
