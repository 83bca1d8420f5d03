"""What the text of a model says of the input and of the start, as the defaults of a job."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import sympy as sp

from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.algebra.modal.evaluation import replaced
from symmodes.errors import InputError
from symmodes.reading.intake import Intake
from symmodes.reading.models.initial import start_value
from symmodes.reading.models.record import EquationModel
from symmodes.reading.problem import Problem, signed_index


def with_defaults(system: Problem, given: Mapping[str, object]) -> tuple[Problem, dict[str, object]]:
    """The raw inputs of a job, with what the source states of x0, u and t0 in the place of each None.

    A model is changed to agree with what is given, so that the derivation states what is solved.
    """
    inputs = {name: system.options.get(name) if value is None else value for name, value in given.items()}
    if given.get("x0") is None and inputs.get("x0") is not None:
        inputs["x0"] = _raw(system.options["x0"], system)
    is_driven = system.model is not None and "B" in system.rows and {"u", "t0"} <= inputs.keys()
    if is_driven and inputs["u"] is None and getattr(system.model, "name", "") in ("X", "Y"):
        inputs["u"] = f"delta({system.time})"
        system = _noting(system, "This is the transform of a signal, which is the response to an impulse.")
    if is_driven and inputs["u"] is None:
        system = _noting_zero_input(system)
    if not isinstance(system.model, EquationModel):
        return system, inputs
    if "u" in inputs:
        system, inputs["u"] = _with_input(system, system.model, inputs["u"])
    if "x0" in inputs and isinstance(system.model, EquationModel) and system.model.initial:
        return _with_start(system, system.model, inputs)
    return system, inputs


def _raw(rows: Rows, system: Problem) -> list[list[sp.Expr]]:
    """As a user would give them: in the user's own symbols."""
    own = {twin: symbol for twin, symbol in system.originals.items() if twin != system.time}
    return [[replaced(entry, own) for entry in row] for row in rows]


def _noting(system: Problem, note: str) -> Problem:
    return replace(system, notes=(*system.notes, note))


def _noting_zero_input(system: Problem) -> Problem:
    model, step = system.model, "For a unit step, give the input 1"
    if not isinstance(model, EquationModel):
        inverse = f"for the inverse transform, delta({system.time})"
        return _noting(system, f"No input is given, so it is zero. {step}; {inverse}.")
    if not model.defaults:
        return _noting(system, f"No input is given, so it is zero. {step}.")
    if idle := [name for name in model.labels.inputs if name not in model.defaults]:
        return _noting(system, f"No input is given for {', '.join(idle)}, so it is zero. {step}.")
    return system


def _with_input(system: Problem, model: EquationModel, u: object) -> tuple[Problem, object]:
    """An input that is given for the true inputs alone leaves the forcing as it is."""
    time, names = signed_index(system.time), model.labels.inputs
    stated = [replaced(model.defaults.get(name, sp.S.Zero), {model.time: time}) for name in names]
    if u is None:
        return system, _raw(tuple((entry,) for entry in stated), system) if model.defaults else None
    if not model.defaults and not any(start.drive for start in model.start):
        return system, u
    intake = Intake(system, sources=[u])
    entries = entries_of(intake.matrix(u, "u", variable=time))
    system = intake.problem(system.job, system.rows, system.time, **system.options)
    count = len(names) if entries == [0] and model.forcing == names else len(entries)
    if overridden := [name for name in names[:count] if name in model.defaults]:
        system = _noting(system, f"The given input stands in place of the model's {', '.join(overridden)}.")
    if entries == [0]:
        entries *= len(names) - len(model.forcing) or len(names)
    elif len(entries) == len(names):
        return _under(system, model, entries, time), u
    if len(entries) not in (len(names), len(names) - len(model.forcing)):
        raise InputError(f"u must have one entry for each of {', '.join(names)}, and has {len(entries)}.")
    entries += stated[len(entries) :]
    return _under(system, model, entries, time), _raw(tuple((entry,) for entry in entries), system)


def _under(system: Problem, model: EquationModel, entries: list[sp.Expr], time: sp.Symbol) -> Problem:
    defaults = {name: replaced(x, {time: model.time}) for name, x in zip(model.labels.inputs, entries)}
    return replace(system, model=replace(model, defaults=defaults))


def _with_start(
    system: Problem, model: EquationModel, inputs: dict[str, object]
) -> tuple[Problem, dict[str, object]]:
    if inputs["x0"] is not None or ("t0" not in inputs and model.t0 != 0):
        why = "x0 is given" if inputs["x0"] is not None else "they do not hold at time 0"
        unstarted = replace(model, initial=(), start=(), past=(), t0=sp.S.Zero)
        return _noting(
            replace(system, model=unstarted), f"The initial values are not used, as {why}."
        ), inputs
    t0 = inputs.get("t0")
    if t0 is not None and not (isinstance(t0, int) and t0 == 0) and str(t0).strip() != str(model.t0):
        raise InputError(f"The initial values hold at the time {model.t0}. Leave t0 out, or give x0 too.")
    start = tuple((start_value(each, model, model.defaults),) for each in model.start)
    inputs = inputs | {"x0": _raw(start, system)}
    if model.t0 != 0:
        inputs["t0"] = _raw(((model.t0,),), system)[0][0]
    return system, inputs
