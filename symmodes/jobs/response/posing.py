"""Reads how a response starts: from a state, on its steady state, after an endless past, or anywhere."""

from __future__ import annotations

import re
from dataclasses import replace

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.zero.signals import Splitter
from symmodes.errors import InputError
from symmodes.jobs.solver import Request
from symmodes.reading.models.record import EquationModel
from symmodes.reading.problem import Problem

START_WORDS = ("steady", "general")
_MINUS_INFINITY = re.compile(r"\s*[-−]\s*(oo|∞|\\infty|inf|infty|infinity)\s*", re.IGNORECASE)


def pose_response(request: Request) -> Problem:
    """A start that is to be found becomes the option `start`: steady, general or past."""
    inputs = dict(request.inputs)
    x0, t0 = inputs["x0"], inputs["t0"]
    if isinstance(t0, int) and t0 == 0:
        del inputs["t0"]
    if _is_minus_infinity(t0):
        if x0 is not None:
            raise InputError(
                "With t0 = -oo the input alone decides the state. Leave x0 out, or give a finite t0."
            )
        return _pose_past(replace(request, inputs=inputs))
    is_model = bool(request.system.labels.outputs)
    if x0 is None and is_model and not {"B", "D"} & request.system.rows.keys():
        x0 = "general"  # from rest, with no input, there would be nothing to see
    if not (isinstance(x0, str) and x0.strip().lower() in START_WORDS):
        return _noting_rest(_noting_lost_input(replace(request, inputs=inputs).problem()))
    del inputs["x0"]
    start = x0.strip().lower()
    problem = replace(request, inputs=inputs, options={**request.options, "start": start}).problem()
    if start == "general":
        return _noting_lost_input(replace(problem, rows={**problem.rows, "c": _constants(problem)}))
    if "u" not in problem.rows:
        raise InputError("x0 = steady starts on the steady state of an input, and there is none. Give u.")
    return _noting_lost_input(problem)


def _is_minus_infinity(t0: object) -> bool:
    if isinstance(t0, str):
        return bool(_MINUS_INFINITY.fullmatch(t0))
    return t0 is sp.S.NegativeInfinity or (isinstance(t0, float) and t0 == float("-inf"))


def _constants(problem: Problem) -> tuple[tuple[sp.Expr], ...]:
    """c₁, c₂, …, by a letter that no parameter has."""
    taken = {parameter.name.replace("_", "").rstrip("0123456789") for parameter in problem.parameters}
    stem = next(stem for stem in ("c", "a", "b", "q", "kappa", "c" * (len(taken) + 2)) if stem not in taken)
    return tuple((sp.Symbol(f"{stem}{i}", real=True),) for i in range(1, len(problem.rows["A"]) + 1))


def _pose_past(request: Request) -> Problem:
    """The working starts at the input's first switch, or at 0 if none comes earlier."""
    if request.inputs["u"] is None:
        raise InputError("t0 = -oo is for an input that has acted for ever, and there is none. Give u.")
    options = {**request.options, "start": "past"}
    # A negative start keeps SymPy from taking the step index for positive.
    problem = replace(request, inputs={**request.inputs, "t0": -1}, options=options).problem()
    start, splitter = sp.S.Zero, Splitter(problem.time)
    for wave in (wave for entry in entries_of(problem.rows["u"]) for wave in splitter(entry)):
        if wave.gate is not None and balls.is_constant(wave.gate) and splitter.is_before(wave.gate, start):
            start = wave.gate
    rows = {name: matrix for name, matrix in problem.rows.items() if name != "t0"}
    return replace(problem, rows=rows if start == 0 else {**rows, "t0": ((start,),)})


def _noting_rest(problem: Problem) -> Problem:
    """Equations with a forcing term and no initial values may have been meant for their general solution."""
    if "x0" in problem.rows or not (isinstance(problem.model, EquationModel) and problem.model.forcing):
        return problem
    note = "There are no initial values, so it starts from rest. For the general solution, give x0 = general."
    return replace(problem, notes=(*problem.notes, note))


def _noting_lost_input(problem: Problem) -> Problem:
    """Says so where a step that falls, such as step(−t), has fallen by the start."""
    time, start = problem.time, problem.start
    for entry in entries_of(problem.rows.get("u", ())):
        for step in entry.atoms(sp.Heaviside):
            slope = step.args[0].diff(time)
            if slope.is_negative and step.args[0].xreplace({time: start}).is_nonpositive:
                note = (
                    f"The response starts at {time} = {start}, so what the input did before then is left "
                    "out. For an input that has acted for ever, give t0 = -oo."
                )
                return replace(problem, notes=(*problem.notes, note))
    return problem
