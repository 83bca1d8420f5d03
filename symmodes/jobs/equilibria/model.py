"""A nonlinear model, on its way from the user to the solver.

In a Problem each variable is a function of time, such as x(t), so that it is not taken for a parameter.
The rows are "f" and "h"; "fixed", the values that the user gave to variables; and "limits", the
quantities whose signs the user assumed of them. The options of the last two names say which is which.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import sympy as sp
from sympy.core.function import AppliedUndef

from symmodes.algebra.cases.facts import relation
from symmodes.algebra.cases.given import Given
from symmodes.algebra.expr import symbols
from symmodes.algebra.expr.symbols import Rows, entries_of, parameters_of
from symmodes.errors import InputError
from symmodes.jobs.solver import Request
from symmodes.reading.intake import Intake, read_dynamics
from symmodes.reading.models.dynamics import Dynamics
from symmodes.reading.places import quoted
from symmodes.reading.problem import Problem, time_variable
from symmodes.trace.recorder import Recorder, claim, condition, letter, listed
from symmodes.trace.steps import Claim

_BEFORE_A_NAME = re.compile(r"[,;](?=[^,;=]+=)")


def pose(request: Request, inputs_at_rest: bool = False) -> Problem:
    """With `inputs_at_rest`, an input that has no value is 0, unless a given state may determine it."""
    raw = request.inputs
    discrete = True if raw.get("discrete") else None
    model = read_dynamics(
        request.source,
        request.assume,
        inputs=raw.get("inputs"),
        outputs=raw.get("outputs"),
        discrete=discrete,
    )
    variables = (*model.states, *model.inputs)
    _check_real(model)
    known = Problem(
        request.job, {"f": ((*model.rates, *model.readings, *variables),)}, symbols.t, {}, model.assumptions,
        model.notes, model.originals, model.in_decimals,
    )  # fmt: skip
    intake = Intake(known)
    fixed = {model.variable(name): value for name, value in model.defaults.items()}
    fixed |= _read_values(model, intake, {key: raw.get(key) for key in ("given", "at")})
    problem = intake.problem(request.job, {}, symbols.t)
    if inputs_at_rest and not fixed.keys() & set(model.states):
        resting = [variable for variable in model.inputs if variable not in fixed]
        fixed |= dict.fromkeys(resting, sp.S.Zero)
        notes = [f"No value is given for the input {variable}, so it is taken as 0." for variable in resting]
        problem = replace(problem, notes=(*problem.notes, *notes))
    limits = [fact for fact in problem.assumptions if fact.has(*variables)]
    time = time_variable(model.discrete, model.parameters | parameters_of(fixed.values()) | set(variables))
    signals = {variable: sp.Function(variable.name)(time) for variable in variables}
    parts = {
        "f": model.rates, "h": model.readings, "fixed": tuple(fixed.values()),
        "limits": tuple(fact.lhs - fact.rhs for fact in limits),
    }  # fmt: skip
    return replace(
        problem,
        rows={name: tuple((x.xreplace(signals),) for x in part) for name, part in parts.items() if part},
        time=time,
        options={"fixed": tuple(x.name for x in fixed), "limits": tuple(fact.rel_op for fact in limits)},
        assumptions=tuple(fact for fact in problem.assumptions if fact not in limits),
        labels=model.labels,
    )


def _check_real(model: Dynamics) -> None:
    for expr in (*model.rates, *model.readings):
        if expr.has(sp.I):
            raise InputError(
                "These equations are complex, and only real ones have real equilibria. Rename i or j."
            )
        if unknown := expr.atoms(AppliedUndef):
            raise InputError(
                f"{min(unknown, key=str)} is not a function that we know. Write out its formula."
            )


def _read_values(model: Dynamics, intake: Intake, sources: Mapping[str, object]) -> dict[sp.Symbol, sp.Expr]:
    values: dict[sp.Symbol, sp.Expr] = {}
    for option, source in sources.items():
        for name, raw in _pairs(model, intake, option, source):
            variable, value = model.variable(name), intake.scalar(raw, f"{option} {name}")
            if value.has(*model.states, *model.inputs) or any(x.name == "t" for x in value.free_symbols):
                raise InputError(
                    f"The value of {variable} must be a constant, and is {value}. "
                    "Give a number, or a new letter such as a."
                )
            if value.has(sp.I):
                raise InputError(f"The value of {variable} must be real, and is {value}.")
            if values.setdefault(variable, value) != value:
                raise InputError(f"{variable} is given two values. Keep one.")
    return values


def _pairs(model: Dynamics, intake: Intake, option: str, source: object) -> list[tuple[object, object]]:
    """From a mapping, from texts such as "x = 1, u = 0", or from a vector of the states or of the inputs."""
    if source is None:
        return []
    if isinstance(source, Mapping):
        return list(source.items())
    texts = list(source) if isinstance(source, list | tuple) else [source]
    if all(isinstance(text, str) and "=" in text for text in texts):
        pieces = [piece.partition("=") for text in texts for piece in _BEFORE_A_NAME.split(str(text))]
        return [(name.strip(), value.strip()) for name, _, value in pieces]
    variables = model.states if option == "at" else model.inputs
    values = entries_of(intake.matrix(texts[0] if len(texts) == 1 else texts, option, flat="column"))
    if len(values) != len(variables):
        example = (variables or model.states)[0]
        raise InputError(
            f"{option} takes names with their values, such as {example}=0; found {quoted(source)}."
        )
    return list(zip(variables, values))


def _in_symbols(rows: Rows) -> tuple[sp.Expr, ...]:
    entries = entries_of(rows)
    signals = {signal for entry in entries for signal in entry.atoms(AppliedUndef)}
    variables = {signal: sp.Symbol(signal.name, real=True) for signal in signals}
    return tuple(entry.xreplace(variables) for entry in entries)


@dataclass(frozen=True)
class Model:
    """ẋ = f(x, u) or x[k + 1] = f(x, u), and y = h(x, u), as it is posed or as it stands in one case."""

    source: Problem | Given

    @property
    def states(self) -> tuple[sp.Symbol, ...]:
        return _real_symbols(self.source.labels.states)

    @property
    def inputs(self) -> tuple[sp.Symbol, ...]:
        return _real_symbols(self.source.labels.inputs)

    @property
    def variables(self) -> tuple[sp.Symbol, ...]:
        return (*self.states, *self.inputs)

    @cached_property
    def rates(self) -> tuple[sp.Expr, ...]:
        return _in_symbols(self.source.rows["f"])

    @cached_property
    def readings(self) -> tuple[sp.Expr, ...]:
        return _in_symbols(self.source.rows.get("h", ()))

    @property
    def residuals(self) -> tuple[sp.Expr, ...]:
        """What is zero at an equilibrium."""
        if self.source.discrete:
            return tuple(rate - state for rate, state in zip(self.rates, self.states))
        return self.rates

    @cached_property
    def fixed(self) -> dict[sp.Symbol, sp.Expr]:
        values = entries_of(self.source.rows.get("fixed", ()))
        return dict(zip(_real_symbols(self.source.options["fixed"]), values))

    @cached_property
    def limits(self) -> tuple[sp.Rel, ...]:
        """What the user assumed about the variables."""
        quantities = _in_symbols(self.source.rows.get("limits", ()))
        return tuple(map(relation, quantities, self.source.options["limits"]))


def _real_symbols(names: Iterable[str]) -> tuple[sp.Symbol, ...]:
    return tuple(sp.Symbol(name, real=True) for name in names)


def state_model(recorder: Recorder, problem: Problem) -> None:
    """The equations as they were read, and what was given with them."""
    model, time = Model(problem), problem.time
    claims: list[Claim] = []
    for state, rate, (following,) in zip(model.states, model.rates, problem.rows["f"]):
        if problem.discrete:
            claims.append(claim(letter(state.name, time + 1), following, given=True))
        elif str(rate) != f"{state.name}'":
            claims.append(claim(letter(f"{state.name}'"), rate, given=True))
    for name, reading, (signal,) in zip(problem.labels.outputs, model.readings, problem.rows.get("h", ())):
        if problem.job == "linearize" and str(reading) != name:
            left = letter(name, time if problem.discrete else None)
            claims.append(claim(left, signal if problem.discrete else reading, given=True))
    recorder.say("The model is")
    recorder.together(claims)
    if model.fixed:
        recorder.say("We are given ", listed([claim(*pair, given=True) for pair in model.fixed.items()]), ".")
    if model.limits:
        recorder.say("We look only where ", listed(list(map(condition, model.limits))), ".")
