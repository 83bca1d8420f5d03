"""The problem as it was read, with which a document opens."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from math import comb

import sympy as sp
from sympy.core.function import AppliedUndef

from symmodes.algebra.expr.symbols import Rows, entries_of, parameters_of
from symmodes.jobs.registry import JOBS, solver_of
from symmodes.reading.models.record import EquationModel
from symmodes.reading.problem import SCALAR_PARTS, SYSTEM_PARTS, Problem
from symmodes.trace.formulas import Grid, Name
from symmodes.trace.recorder import Recorder, claim, condition, grid, letter, listed, plus, text, times
from symmodes.trace.sheet import LARGE
from symmodes.trace.steps import Claim, Item, Section, Text

_MAY_BE_SCALAR = (*SCALAR_PARTS, "u", "x0", "y", "f")
_SAID_ELSEWHERE = ("at", "poles", "pole_polynomial")
_OF_THE_START = ("x0", "t0", "c")
"""What a response says for itself where it chooses its own start."""


def section_about(
    problem: Problem, heading: Text, intro: tuple[Item, ...] = (), answer: tuple[Item, ...] = ()
) -> Section:
    """A section in the problem's own names and way of writing numbers."""
    return Section(
        heading, intro, answer=answer, parameters=problem.parameters, in_decimals=problem.in_decimals
    )


def all_of(conditions: Iterable[sp.Rel]) -> Text:
    """Three or more letters of which no two are equal are said to be all different."""
    conditions = list(conditions)
    apart = [x for x in conditions if x.rel_op == "!=" and x.lhs.is_Symbol and x.rhs.is_Symbol]
    letters = sorted({side for x in apart for side in x.args}, key=lambda x: (len(x.name), x.name))
    if len(letters) < 3 or len({frozenset(x.args) for x in apart}) < comb(len(letters), 2):
        return listed([condition(member) for member in conditions])
    others = [condition(member) for member in conditions if member not in apart]
    return listed([*others, text(listed(letters), " are all different")], ", and ")


def _part_name(problem: Problem, name: str) -> Name:
    start, time = problem.start, problem.time
    if name == "f":
        return letter(name, time)
    moments = {"x0": start, "u": time, "y": time, "x": problem.rows.get("at", ((start,),))[0][0]}
    if name not in moments:
        return letter(f"{time}_0" if name == "t0" else name)
    label = name[0]
    if name == "u" and len(problem.labels.inputs) == 1:
        (label,) = problem.labels.inputs
    if name == "y" and len(problem.labels.outputs) == 1:
        (label,) = problem.labels.outputs
    return replace(letter(label, moments[name]), brackets=problem.discrete)


def state_parts(recorder: Recorder, problem: Problem, parts: Mapping[str, Rows], exact: bool) -> None:
    """Records matrices, signals and times of the problem under their names."""
    claims: list[Claim] = []
    unspecified = None
    for name, rows in parts.items():
        if name in _SAID_ELSEWHERE or not rows or ("start" in problem.options and name in _OF_THE_START):
            continue
        label = _part_name(problem, name)
        if max(len(rows), len(rows[0])) > LARGE and not exact:
            shape, count = f"{len(rows)}×{len(rows[0])}", sum(map(bool, entries_of(rows)))
            recorder.say(label, f" is a {shape} matrix with {count} non-zero entries.")
        elif name == "u" and len(rows) == 1 and isinstance(rows[0][0], AppliedUndef):
            unspecified = rows[0][0]
        elif not (name in SCALAR_PARTS and str(rows[0][0]) in (name, label.label)):
            claims.append(claim(label, grid(rows) if name in _MAY_BE_SCALAR else Grid(rows), given=True))
    recorder.together(claims)
    if unspecified is not None:
        recorder.say("The input ", unspecified, " is not specified.")


def statement(
    problem: Problem, exact: bool, head: Problem | None = None, with_steps: bool = False
) -> tuple[Item, ...]:
    """With steps, the matrices of a model are left for those to find."""
    recorder = Recorder()
    if problem.job in JOBS and (state := solver_of(problem).state):
        state(recorder, problem)
    elif problem.model is not None:
        _state_model(recorder, problem, exact, with_steps)
    else:
        _state_system(recorder, problem, exact)
    if problem.period is not None:
        recorder.say("The sampling period is ", problem.period, ".")
    _state_provisos(recorder, problem, head)
    return recorder.take()


def _state_system(recorder: Recorder, problem: Problem, exact: bool) -> None:
    if problem.job == "system" or JOBS[problem.job].subject == "system":
        recorder.say("The system is ", _equations(problem), ", with")
    at_rest = {"x0": ((sp.S.Zero,),)} if problem.job == "response" and "x0" not in problem.rows else {}
    state_parts(recorder, problem, {**problem.rows, **at_rest}, exact)


def _state_model(recorder: Recorder, problem: Problem, exact: bool, with_steps: bool) -> None:
    from symmodes.jobs.working.models import state_model

    state_model(recorder, problem)
    parts = {name: rows for name, rows in problem.rows.items() if name not in SYSTEM_PARTS}
    model = problem.model
    if isinstance(model, EquationModel) and model.initial:
        parts.pop("x0", None)
    if isinstance(model, EquationModel) and set(model.labels.inputs) <= set(model.forcing):
        parts.pop("u", None)
    state_parts(recorder, problem, parts, exact)
    if not with_steps and not problem.options.get("direct"):
        recorder.say("In state space it is ", _equations(problem), ", with")
        state_parts(recorder, problem, {x: problem.rows[x] for x in SYSTEM_PARTS if x in problem.rows}, exact)


def _state_provisos(recorder: Recorder, problem: Problem, head: Problem | None) -> None:
    _state_parameters(recorder, problem, head)
    if problem.discrete and problem.time.name != "k":
        recorder.say("As k is a parameter here, the step index is ", problem.time, ".")
    if problem.discrete and parameters_of(entries_of(problem.rows.get("t0", ()), problem.rows.get("at", ()))):
        recorder.say("Times are whole numbers of steps.")
    for note in problem.notes:
        recorder.say(f"Note: {note}")


def _state_parameters(recorder: Recorder, problem: Problem, head: Problem | None) -> None:
    """Those that the head of the document has not introduced, and the assumptions that it has not made."""
    known, made = (head.parameters, head.assumptions) if head else (frozenset(), ())
    assumptions = [relation for relation in problem.assumptions if relation not in made]
    if real := sorted((x for x in problem.parameters - known if x.is_real), key=lambda x: x.name):
        noun, verb = ("parameter", "is") if len(real) == 1 else ("parameters", "are")
        assumed = text(", with ", all_of(assumptions)) if assumptions else ""
        recorder.say(f"The {noun} ", listed(real), f" {verb} real", assumed, ".")
    elif assumptions:
        recorder.say("We also assume " if made else "We assume ", all_of(assumptions), ".")


def _equations(problem: Problem) -> Text:
    time, rows = problem.time, problem.rows
    x, u, y = (letter(name, time if problem.discrete else None) for name in "xuy")
    following = letter("x", time + 1) if problem.discrete else letter("xdot")
    driven = [times(letter("B"), u)] if "B" in rows else []
    equations = [claim(following, plus(times(letter("A"), x), *driven), given=True)]
    if "C" in rows or "D" in rows:
        direct = [times(letter("D"), u)] if "D" in rows else []
        equations.append(claim(y, plus(times(letter("C"), x) if "C" in rows else x, *direct), given=True))
    return listed(equations, ", ")


def system_section(problem: Problem, with_steps: bool = False) -> Section:
    """A system alone."""
    section = section_about(problem, text(), answer=statement(problem, exact=False, with_steps=with_steps))
    return replace(section, identities=model_identities(problem))


def model_identities(problem: Problem) -> tuple[Callable[[], None], ...]:
    """The check that a model's matrices are right, if there is a model."""
    if problem.model is None:
        return ()
    from symmodes.jobs.working.models import verify_model

    return (partial(verify_model, problem),)
