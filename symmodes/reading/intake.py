"""Reads the arguments of one call into a Problem, and checks their shapes."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import sympy as sp

from symmodes.algebra.cases.facts import Facts, relation
from symmodes.algebra.cases.given import Labels
from symmodes.algebra.expr import build, symbols
from symmodes.algebra.expr.symbols import Rows, entries_of, is_discrete, parameters_of
from symmodes.algebra.modal.evaluation import replaced
from symmodes.errors import InputError, LimitError
from symmodes.reading.models.names import key_of, read_names
from symmodes.reading.models.record import EquationModel, Wishes, changed
from symmodes.reading.parts import SystemParts
from symmodes.reading.places import suggestion
from symmodes.reading.problem import SCALAR_PARTS, SYSTEM_PARTS, Problem, signed_index, time_variable
from symmodes.reading.reader import Reader
from symmodes.reading.sources.objects import symbols_in

if TYPE_CHECKING:
    from symmodes.reading.models.dynamics import Dynamics

MAX_DIGITS = 10_000
_COLUMNS = ("B", "x0", "x", "u")


class Intake:
    """A Reader that knows a problem's names, and takes a symbol that declares nothing as real."""

    def __init__(
        self, problem: Problem | None = None, assume: Any = None, sources: Iterable[Any] = ()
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

    def matrix(self, source: Any, name: str, **options: Any) -> Rows:
        options.setdefault("flat", "column" if name in _COLUMNS else None)
        return self.rows(self.reader.matrix(source, name, **options))

    def scalar(self, source: Any, name: str, **options: Any) -> sp.Expr:
        return self.own(self.reader.scalar(source, name, **options))

    def problem(self, job: str, rows: Mapping[str, Rows], time: sp.Symbol, **options: Any) -> Problem:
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
    _check_constant(rows)
    _check_system(rows)
    if period is not None:
        found = replace(found, period=intake.reader.period(period))
    if parts:
        found = _overridden(found, parts.keys(), intake)
    stated = {"x0": found.x0 and intake.rows(found.x0), "u": found.u}
    options = {name: value for name, value in stated.items() if value is not None}
    problem = _with_origin(intake, "system", rows, found, options)
    is_discrete = bool(found.discrete if discrete is None else discrete)
    labels = _checked_labels(found, wishes, rows)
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
    if job == "expm":
        rows["A"] = _without_time_factor(rows["A"], intake)
    _check_constant(rows)
    _check_system(rows)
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
    stated: dict[str, Any] = {**known.rows, **known.options}
    found = SystemParts(
        **stated, discrete=known.discrete, period=known.period, labels=known.labels,
        continuous=known.continuous, model=known.model,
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
    divisors = [sp.denom(sp.together(entry)) for entry in entries_of(*model.rows.values()) if entry.args]
    factors = Facts(problem.assumptions).vanishing_factors(x for x in divisors if x.free_symbols)
    return replace(problem, assumptions=(*problem.assumptions, *(relation(x, "!=") for x in factors)))


def _checked_labels(found: SystemParts, wishes: Wishes, rows: Mapping[str, Rows]) -> Labels:
    """Equations have followed the wishes already. For any other source they are only names."""
    labels = found.labels
    if not isinstance(found.model, EquationModel):
        labels = Labels(labels.states, wishes.inputs or labels.inputs, wishes.outputs or labels.outputs)
    counts = {
        "states": len(rows["A"]),
        "inputs": len(rows.get("B", rows.get("D", ((),)))[0]),
        "outputs": len(rows.get("C", rows["A"])),
    }
    for what, count in counts.items():
        names = getattr(labels, what)
        if names and len(names) != count:
            raise InputError(f"{what} names {', '.join(names)}, but the system has {count}. Name each once.")
    return labels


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


def system_problem(job: str, system: Problem, parts: Mapping[str, Any], **options: Any) -> Problem:
    """A job on a system. `parts` are the raw x0, u, P, x, t0, T and at; None is left out."""
    parts = {name: value for name, value in parts.items() if value is not None}
    intake, rows = Intake(system, sources=parts.values()), dict(system.rows)
    for name, value in parts.items():
        if name != "u":
            rows[name] = (
                ((intake.scalar(value, name),),) if name in SCALAR_PARTS else intake.matrix(value, name)
            )
    _check_constant(rows)
    taken = parameters_of(entries_of(*rows.values())) | system.parameters
    time = time_variable(system.discrete, taken)
    is_early = "t0" in rows and not rows["t0"][0][0].is_nonnegative
    if "u" in parts:
        rows["u"] = intake.matrix(parts["u"], "u", variable=signed_index(time) if is_early else time)
        _check_step_index(rows["u"], signed_index(time) if is_early else time)
        if not {"B", "D"} & rows.keys() and _drives_each_state(rows):
            rows["B"] = build.block_diagonal([((sp.S.One,),)] * len(rows["A"]))
            intake.reader.scope.note("There is no B, so each entry of u drives one state: B = I.")
    _check_parts(rows, time)
    problem = intake.problem(job, rows, signed_index(time) if is_early else time, **options)
    problem = _with_whole_start(problem).with_usual_index() if system.discrete and is_early else problem
    problem = _in_own_time(problem, system, parts.get("u"))
    if "T" in rows and (period := rows["T"][0][0]).free_symbols:
        positive = sp.Gt(period, 0, evaluate=False)
        if not Facts(problem.assumptions).implies(positive):
            return replace(problem, assumptions=(*problem.assumptions, positive))
    return problem


def _drives_each_state(rows: Mapping[str, Rows]) -> bool:
    entries = entries_of(rows["u"])
    return len(entries) == len(rows["A"]) and any(entries)


def _check_step_index(u: Rows, time: sp.Symbol) -> None:
    """In an exponent or a sinusoid, k is meant as the step index, though the system has taken that name."""
    entries = entries_of(u)
    if not is_discrete(time) or time.name == "k" or time in parameters_of(entries):
        return
    inner = [part.exp if part.is_Pow else part for x in entries for part in x.atoms(sp.Pow, sp.Function)]
    if any(symbol.name == "k" for symbol in parameters_of(inner)):
        raise InputError(
            f"u: k is a parameter of this system, so the step index is {time}. Write {time} in place of k."
        )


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


def read_values(problem: Problem, values: Any) -> Problem:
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
        _check_constant({f"The value of {name}": ((exact[parameter],),)})
        _check_declared(parameter, exact[parameter])
    in_decimals = problem.in_decimals or intake.reader.saw_decimals
    return replace(problem, originals=intake.originals, in_decimals=in_decimals).substituted(exact)


def _check_declared(parameter: sp.Symbol, value: sp.Expr) -> None:
    for fact in ("positive", "negative", "nonnegative", "nonpositive", "nonzero", "integer"):
        if getattr(parameter, f"is_{fact}") and getattr(value, f"is_{fact}") is False:
            raise InputError(f"{parameter} is declared {fact}, and {value} is not. Change one or the other.")


def read_time(problem: Problem, value: Any, name: str = "at") -> sp.Expr:
    """A time at which the problem's closed forms hold."""
    time = Intake(problem, sources=[value]).scalar(value, name)
    start = problem.start
    if time.is_real is False or time.has(sp.I):
        raise InputError(f"{name} must be a real time, found {time}.")
    if problem.discrete and time.is_number and not (time.is_Integer and not (time - start).is_negative):
        raise InputError(f"{name} must be a whole number of steps, from {start} on; found {time}.")
    return time


def checked_digits(digits: Any) -> int:
    if isinstance(digits, bool) or not hasattr(digits, "__index__") or digits < 1:
        raise InputError(f"digits must be a whole number from 1 up, found {digits!r}.")
    if digits > MAX_DIGITS:
        raise LimitError(f"{digits} digits are past the limit of {MAX_DIGITS}. Ask for fewer.")
    return int(digits)


def checked_choice(value: Any, name: str, choices: Iterable[str]) -> str:
    choices = list(choices)
    if not isinstance(value, str) or value not in choices:
        remedy = suggestion(str(value), choices) or f"; choose one of {', '.join(choices)}"
        raise InputError(f"{name} cannot be {value!r}{remedy}")
    return value


def _check_constant(rows: Mapping[str, Rows]) -> None:
    for name, matrix in rows.items():
        if any(symbol.name == "t" or symbol == symbols.k for symbol in parameters_of(entries_of(matrix))):
            raise InputError(
                f"{name} depends on time, and only time-invariant systems can be solved. "
                "If it is a constant that is meant, give it another name than t."
            )


def _shape(rows: Rows) -> str:
    return f"{len(rows)}×{len(rows[0])}"


def _expect(rows: Mapping[str, Rows], name: str, height: int | None, width: int | None, why: str) -> None:
    if name not in rows:
        return
    found = len(rows[name]), len(rows[name][0])
    wanted = height or found[0], width or found[1]
    if found != wanted:
        remedy = "; transpose it" if found[::-1] == (height or found[1], width or found[0]) else ""
        raise InputError(
            f"{name} must be {wanted[0]}×{wanted[1]} ({why}), found {_shape(rows[name])}{remedy}."
        )


def _check_system(rows: dict[str, Rows]) -> None:
    order = len(rows["A"])
    if len(rows["A"][0]) != order:
        remedy = "End each row with ; or a new line" if order == 1 else "Give as many rows as columns"
        raise InputError(f"A must be square, found {_shape(rows['A'])}. {remedy}.")
    if order == 1:  # a list can then only be one entry for each input, or for each output
        rows |= {"B": (tuple(entries_of(rows["B"])),)} if "B" in rows and len(rows["B"][0]) == 1 else {}
        rows |= {"C": tuple(zip(*rows["C"]))} if "C" in rows and len(rows["C"]) == 1 else {}
    _expect(rows, "B", order, None, f"{order} rows, one for each state" if order > 1 else "one row")
    _expect(rows, "C", None, order, f"{order} columns, one for each state" if order > 1 else "one column")
    if "D" in rows:
        outputs, inputs = len(rows.get("C", rows["A"])), len(rows.get("B", rows["D"])[0])
        if inputs == 1 and len(rows["D"]) == 1 and len(rows["D"][0]) == outputs:
            rows["D"] = tuple(zip(*rows["D"]))
        _expect(rows, "D", outputs, inputs, "a row for each output and a column for each input")


def _check_parts(rows: dict[str, Rows], time: sp.Symbol) -> None:
    order = len(rows["A"])
    for name in ("x0", "x", "u"):
        if name in rows and len(rows[name]) == 1:
            rows[name] = tuple(zip(*rows[name]))
    for name in ("x0", "x"):
        if rows.get(name) == ((0,),):
            rows[name] *= order
        _expect(rows, name, order, 1, "one entry for each state")
    _expect(rows, "P", order, order, "as A is")
    if "u" in rows:
        if "B" not in rows and "D" not in rows and any(entries_of(rows["u"])):
            raise InputError("u is given, but the system has no input. Give B too.")
        inputs = len(rows.get("B", rows.get("D", ((0,),)))[0])
        if rows["u"] == ((0,),):
            rows["u"] *= inputs
        _expect(rows, "u", inputs, 1, "one entry for each column of B")
    for name in SCALAR_PARTS:
        value = rows[name][0][0] if name in rows else sp.S.Zero
        if value.has(sp.I) or value.is_real is False:
            raise InputError(f"{name} must be a real time, found {value}.")
        if name != "T" and time.is_integer and value.is_number and not value.is_Integer:
            raise InputError(f"{name} must be a whole number of steps in discrete time, found {value}.")
