"""Reads the arguments of one call into a Problem."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, SupportsIndex

import sympy as sp

from symmodes.algebra.cases.facts import Facts, relation
from symmodes.algebra.cases.given import Labels
from symmodes.algebra.expr import build, symbols
from symmodes.algebra.expr.symbols import Rows, entries_of, parameters_of
from symmodes.algebra.modal.evaluation import replaced
from symmodes.errors import InputError, LimitError
from symmodes.reading.models.driving import in_the_models_terms
from symmodes.reading.models.names import key_of, read_names
from symmodes.reading.models.record import EquationModel, Wishes, changed
from symmodes.reading.parts import SystemParts
from symmodes.reading.places import suggestion
from symmodes.reading.problem import SCALAR_PARTS, SYSTEM_PARTS, Problem, signed_index, time_variable
from symmodes.reading.reader import Flat, Reader
from symmodes.reading.shapes import (
    check_constant,
    check_parts,
    check_step_index,
    check_system,
    checked_labels,
    drives_each_state,
)
from symmodes.reading.sources.objects import symbols_in

if TYPE_CHECKING:
    from symmodes.reading.models.dynamics import Dynamics

MAX_DIGITS = 10_000
_TIMES_T = re.compile(r"[\])}] ?(?:\*|\\cdot)? ?t[\s;$]*\Z|(?:\A|=)[\s$-]{0,9}t ?(?:\*|\\cdot)? ?[\[(\\{A-Z]")
_COLUMNS = ("B", "x0", "x", "u")


class Intake:
    """A Reader that knows a problem's names, and takes a symbol that declares nothing as real."""

    def __init__(
        self, problem: Problem | None = None, assume: object = None, sources: Iterable[object] = ()
    ) -> None:
        self.originals = dict(problem.originals) if problem else {}
        known = [self.originals.get(x, x) for x in problem.parameters] if problem else []
        self._problem, self._time = problem, problem.time if problem else None
        self.reader = Reader(assume, sources=sources, known=known)

    def own(self, expr: sp.Basic) -> sp.Basic:
        if expr.is_Rational:
            return expr
        for symbol in expr.free_symbols:
            if symbol.is_real is None and symbol.is_complex is None and symbol not in _VARIABLES:
                twin = sp.Symbol(symbol.name, **{**build.declared(symbol), "real": True})
                self.originals[twin] = symbol
        twins = {symbol: twin for twin, symbol in self.originals.items() if twin != self._time}
        return replaced(expr, twins) if expr.free_symbols & twins.keys() else expr

    def rows(self, rows: Rows) -> Rows:
        return tuple(tuple(map(self.own, row)) for row in rows) if parameters_of(entries_of(rows)) else rows

    def matrix(
        self,
        source: object,
        name: str,
        *,
        flat: Flat = None,
        variable: sp.Symbol | None = None,
        rounded: list[tuple[int, int, int]] | None = None,
    ) -> Rows:
        flat = flat or ("column" if name in _COLUMNS else None)
        return self.rows(self.reader.matrix(source, name, flat=flat, variable=variable, rounded=rounded))

    def scalar(self, source: object, name: str, *, variable: sp.Symbol | None = None) -> sp.Expr:
        return self.own(self.reader.scalar(source, name, variable=variable))

    def problem(self, job: str, rows: Mapping[str, Rows], time: sp.Symbol, **options: object) -> Problem:
        before = self._problem or Problem(job, {}, time)
        assumptions = dict.fromkeys([*before.assumptions, *map(self.own, self.reader.assumptions)])
        notes = tuple(dict.fromkeys([*before.notes, *self.reader.notes]))
        in_decimals = before.in_decimals or self.reader.saw_decimals
        return replace(
            before,
            job=job,
            rows=rows,
            time=time,
            options=options,
            assumptions=tuple(assumptions),
            notes=notes,
            originals=self.originals,
            in_decimals=in_decimals,
        )


_VARIABLES = (symbols.s, symbols.z)


def read_system(
    source: object,
    assume: object = None,
    discrete: bool | None = None,
    *,
    inputs: object = None,
    outputs: object = None,
    result: bool = False,
    period: object = None,
    **parts: object,
) -> Problem:
    """The matrices in a source, with those given as `parts` in their place. The source may be a Problem.

    A source that states x0 or u keeps them as the options of those names.
    """
    parts = {name: value for name, value in parts.items() if value is not None}
    if period is not None and discrete is None:
        discrete = True
    wishes = Wishes(
        read_names(inputs, "inputs"), read_names(outputs, "outputs"), discrete, bool(result), "B" in parts
    )
    intake, found = _opened(source, assume, wishes, list(parts.values()))
    if discrete is False and (found.discrete or period is not None):
        raise InputError("The system is in discrete time, but discrete is false. Leave that option out.")
    rows = {name: intake.rows(value) for name in SYSTEM_PARTS if (value := getattr(found, name)) is not None}
    rows |= {name: intake.matrix(value, name) for name, value in parts.items()}
    if "B" in rows and rows.get("D") == ((0,),):
        rows["D"] = ((sp.S.Zero,) * len(rows["B"][0]),) * len(rows.get("C", rows["A"]))
    check_constant(rows)
    check_system(rows)
    if period is not None:
        found = replace(found, period=intake.reader.period(period))
    if parts:
        found = _overridden(found, parts.keys(), intake)
    stated = {"x0": found.x0 and intake.rows(found.x0), "u": found.u}
    options = {name: value for name, value in stated.items() if value is not None}
    problem = _with_origin(intake, "system", rows, found, options)
    is_discrete = bool(found.discrete if discrete is None else discrete)
    labels = checked_labels(found, wishes, rows)
    time = time_variable(is_discrete, problem.parameters)
    if (own := intake.reader.scope.own_time) is not None and own != time:
        problem = replace(problem, originals={**problem.originals, time: own})
    return replace(problem, time=time, labels=labels)


def matrix_problem(
    job: str,
    source: object,
    assume: object = None,
    discrete: bool = False,
    *,
    inputs: object = None,
    outputs: object = None,
    result: bool = False,
    **options: object,
) -> Problem:
    """A job on the matrix A of a source."""
    wishes = Wishes(read_names(inputs, "inputs"), read_names(outputs, "outputs"), result=bool(result))
    intake, found = _opened(source, assume, wishes, [], only_a=True)
    rows = {"A": intake.rows(found.A)}
    if job == "expm" and (not isinstance(source, str) or _TIMES_T.search(source)):
        rows["A"] = _without_time_factor(rows["A"], intake)
    check_constant(rows)
    check_system(rows)
    if job == "expm" and found.discrete:
        intake.reader.scope.note(
            "The system is in discrete time, so its transition matrix is a power of A, not this exponential."
        )
    if discrete and found.model and not found.discrete:
        intake.reader.scope.note(
            "The model is in continuous time, so its transition matrix is the exponential, not this power."
        )
    problem = _with_origin(intake, job, rows, replace(found, period=None, continuous=None), options)
    problem = replace(problem, labels=Labels(found.labels.states))
    discrete = discrete or (job == "resolvent" and bool(found.discrete))
    return replace(problem, time=time_variable(discrete, problem.parameters))


def read_dynamics(
    source: object,
    assume: object = None,
    *,
    inputs: object = None,
    outputs: object = None,
    discrete: bool | None = None,
) -> Dynamics:
    """Equations that may be nonlinear. An assumption may be about a state or an input too."""
    intake = Intake(None, assume, [source])
    wishes = Wishes(read_names(inputs, "inputs"), read_names(outputs, "outputs"), discrete)
    found = changed(intake.reader.dynamics(source, wishes), intake.own)
    problem = intake.problem("system", {}, symbols.t)
    variables = {key_of(symbol.name): symbol for symbol in (*found.states, *found.inputs)}
    spelt = {x: variables[key_of(x.name)] for x in problem.parameters if key_of(x.name) in variables}
    assumptions = tuple(replaced(fact, spelt) for fact in problem.assumptions)
    return replace(
        found, assumptions=assumptions, notes=problem.notes, originals=problem.originals,
        in_decimals=problem.in_decimals,
    )  # fmt: skip


def _opened(
    source: object, assume: object, wishes: Wishes, others: list[object], only_a: bool = False
) -> tuple[Intake, SystemParts]:
    """The system in a source, and the intake that knows its names."""
    known = source if isinstance(source, Problem) else getattr(source, "_problem", None)
    if not isinstance(known, Problem) or known.job != "system":
        intake = Intake(None, assume, [source, *others])
        return intake, intake.reader.system(source, wishes, only_a=only_a)
    if not known.rows["A"]:
        raise InputError("This system has no state, so there is nothing to solve: y = Du.")
    rows = {**known.rows, **({"x0": known.options["x0"]} if "x0" in known.options else {})}
    found = replace(
        SystemParts.of(rows), u=known.options.get("u"), discrete=known.discrete, period=known.period,
        labels=known.labels, continuous=known.continuous, model=known.model,
    )  # fmt: skip
    return Intake(known, assume, others), found


def _overridden(found: SystemParts, names: Collection[str], intake: Intake) -> SystemParts:
    """What is still true of a system once the matrices of these names are given anew."""
    labels = found.labels
    if "B" in names:
        labels = replace(labels, inputs=())
    if "C" in names:
        labels = replace(labels, outputs=())
    if isinstance(found.model, EquationModel) and "B" in names and found.model.labels.inputs:
        raise InputError("The equations have their own input, so B cannot be given too. Leave B out.")
    if found.model and (own := [name for name in names if name in found.model.rows]):
        intake.reader.scope.note(f"The given {' and '.join(own)} stands in place of the model's own.")
    return replace(found, labels=labels, continuous=None)


def _with_origin(
    intake: Intake, job: str, rows: Mapping[str, Rows], found: SystemParts, options: Mapping[str, object]
) -> Problem:
    """The problem, with what its matrices came from."""
    model, period, continuous = changed((found.model, found.period, found.continuous), intake.own)
    problem = intake.problem(job, rows, symbols.t, **options)
    problem = replace(problem, model=model, period=period, continuous=continuous)
    if model is None or not model.parameters:
        return problem
    # A leading coefficient that is zero gives another order, and so another system.
    divisors = [sp.denom(sp.together(entry)) for entry in model.coefficients if entry.args]
    factors = Facts(problem.assumptions).vanishing_factors(x for x in divisors if x.free_symbols)
    return replace(problem, assumptions=(*problem.assumptions, *(relation(x, "!=") for x in factors)))


def _without_time_factor(rows: Rows, intake: Intake) -> Rows:
    """The A of A*t, which is how other programs are asked for e^(At)."""
    time = next((x for x in parameters_of(entries_of(rows)) if x.name == "t"), None)
    if time is None:
        return rows
    divided = tuple(tuple(sp.factor_terms(entry) / time for entry in row) for row in rows)
    if time in parameters_of(entries_of(divided)):
        return rows
    intake.reader.scope.note("The matrix is read as A times t. A matrix that varies with time is not solved.")
    return divided


def system_problem(job: str, system: Problem, parts: Mapping[str, object], **options: object) -> Problem:
    """A job on a system. `parts` are the raw x0, u, P, x, t0, T and at; None is left out."""
    parts = {name: value for name, value in parts.items() if value is not None}
    intake, rows = Intake(system, sources=parts.values()), dict(system.rows)
    for name, value in parts.items():
        if name != "u":
            rows[name] = (
                ((intake.scalar(value, name),),) if name in SCALAR_PARTS else intake.matrix(value, name)
            )
    check_constant(rows)
    taken = parameters_of(entries_of(*rows.values())) | system.parameters
    time = time_variable(system.discrete, taken)
    is_early = "t0" in rows and not rows["t0"][0][0].is_nonnegative
    if "u" in parts:
        if system.model is not None and isinstance(parts["u"], str):
            parts["u"] = in_the_models_terms(parts["u"], time, intake.reader.scope)
        rows["u"] = intake.matrix(parts["u"], "u", variable=signed_index(time) if is_early else time)
        check_step_index(rows["u"], signed_index(time) if is_early else time)
        if not {"B", "D"} & rows.keys() and drives_each_state(rows):
            rows["B"] = build.block_diagonal([((sp.S.One,),)] * len(rows["A"]))
            intake.reader.scope.note("There is no B, so each entry of u drives one state: B = I.")
    check_parts(rows, time)
    problem = intake.problem(job, rows, signed_index(time) if is_early else time, **options)
    problem = _with_whole_start(problem).with_usual_index() if system.discrete and is_early else problem
    problem = _in_own_time(problem, system, parts.get("u"))
    if "T" in rows and (period := rows["T"][0][0]).free_symbols:
        positive = sp.Gt(period, 0, evaluate=False)
        if not Facts(problem.assumptions).implies(positive):
            return replace(problem, assumptions=(*problem.assumptions, positive))
    return problem


def _in_own_time(problem: Problem, system: Problem, u: object) -> Problem:
    """The answer comes back in the user's own symbol for the time, from an input or from equations."""
    own = [x for x in symbols_in(u) if getattr(x, "name", None) == problem.time.name]
    own += [system.originals[system.time]] if system.time in system.originals else []
    if not own or own[0] == problem.time:
        return problem
    originals = {twin: symbol for twin, symbol in problem.originals.items() if twin != system.time}
    return replace(problem, originals={**originals, problem.time: own[0]})


def _with_whole_start(problem: Problem) -> Problem:
    """Declares the parameter of a discrete t0 such as k₀ or k₀ + 1 an integer."""
    _, symbol = problem.start.as_coeff_Add()
    if not (symbol.is_Symbol and (problem.start - symbol).is_Integer) or symbol.is_integer:
        return problem
    twin = {symbol: sp.Symbol(symbol.name, **{**build.declared(symbol), "integer": True})}
    rows = {
        name: tuple(tuple(replaced(x, twin) for x in row) for row in matrix)
        for name, matrix in problem.rows.items()
    }
    originals = dict(problem.originals)
    originals[twin[symbol]] = originals.pop(symbol, symbol)
    assumptions = tuple(replaced(fact, twin) for fact in problem.assumptions)
    return replace(problem, rows=rows, assumptions=assumptions, originals=originals)


def read_values(problem: Problem, values: object) -> Problem:
    """The problem at the values in a mapping from parameters, or from their names."""
    if not isinstance(values, Mapping):
        raise InputError('subs takes a mapping from names to values, such as {"k": 2}.')
    intake, exact = Intake(problem, sources=values.values()), {}
    names = sorted(parameter.name for parameter in problem.parameters)
    for key, value in values.items():
        name = key.name if isinstance(key, sp.Symbol) else key
        parameter = next((x for x in problem.parameters if x.name == name), None)
        if parameter is None and isinstance(name, str) and name.strip():
            parameter = Intake(problem).scalar(name, "subs")
        if parameter not in problem.parameters and name == problem.time.name:
            raise InputError(f"{name} is the time, and not a parameter. For the value at a time, use at.")
        if parameter not in problem.parameters:
            remedy = suggestion(str(name), names) or (
                f"; its parameters are {', '.join(names)}" if names else ", which has none"
            )
            raise InputError(f"{name} is not a parameter of this problem{remedy}")
        exact[parameter] = intake.scalar(value, str(name))
        check_constant({f"The value of {name}": ((exact[parameter],),)})
        _check_declared(parameter, exact[parameter])
    in_decimals = problem.in_decimals or intake.reader.saw_decimals
    return replace(problem, originals=intake.originals, in_decimals=in_decimals).substituted(exact)


def _check_declared(parameter: sp.Symbol, value: sp.Expr) -> None:
    for fact in ("positive", "negative", "nonnegative", "nonpositive", "nonzero", "integer"):
        if getattr(parameter, f"is_{fact}") and getattr(value, f"is_{fact}") is False:
            raise InputError(f"{parameter} is declared {fact}, and {value} is not. Change one or the other.")


def check_finite_time(value: object, name: str) -> None:
    if isinstance(value, str) and value.strip().lstrip("+\\").lower() in (
        "inf",
        "infty",
        "infinity",
        "oo",
        "∞",
    ):
        raise InputError(
            f"{name} must be a finite time. For the long run, see which terms of the closed form last, "
            "or ask a response for its steady part."
        )


def read_time(problem: Problem, value: object, name: str = "at") -> sp.Expr:
    """A time at which the problem's closed forms hold."""
    check_finite_time(value, name)
    time = Intake(problem, sources=[value]).scalar(value, name)
    start = problem.start
    if time.is_real is False or time.has(sp.I):
        raise InputError(f"{name} must be a real time, found {time}.")
    if problem.discrete and time.is_number and not (time.is_Integer and not (time - start).is_negative):
        raise InputError(f"{name} must be a whole number of steps, from {start} on; found {time}.")
    return time


def checked_digits(digits: object) -> int:
    if isinstance(digits, bool) or not isinstance(digits, SupportsIndex) or int(digits) < 1:
        raise InputError(f"digits must be a whole number from 1 up, found {digits!r}.")
    if int(digits) > MAX_DIGITS:
        raise LimitError(f"{digits} digits are past the limit of {MAX_DIGITS}. Ask for fewer.")
    return int(digits)


def checked_choice(value: object, name: str, choices: Iterable[str]) -> str:
    choices = list(choices)
    if not isinstance(value, str) or value not in choices:
        remedy = suggestion(str(value), choices) or f"; choose one of {', '.join(choices)}"
        raise InputError(f"{name} cannot be {value!r}{remedy}")
    return value
