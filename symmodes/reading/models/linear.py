"""Stated equations as a linear, time-invariant model, or the reason why they are none."""

from __future__ import annotations

import re

import sympy as sp

from symmodes.algebra.cases.given import Labels
from symmodes.algebra.expr.symbols import Rows, parameters_of
from symmodes.algebra.linear.fields import Field
from symmodes.errors import InputError
from symmodes.reading.models.forms import Form, advanced, form_of, model_field, plus, terms_of
from symmodes.reading.models.initial import with_initial_values
from symmodes.reading.models.names import is_usual_input, numbered_names
from symmodes.reading.models.record import STEP, Equation, EquationModel, Reading, Signal, Term, Terms
from symmodes.reading.models.reduction import FirstOrder, first_order
from symmodes.reading.models.roles import Roles
from symmodes.reading.models.stated import Stated
from symmodes.reading.vocabulary import arithmetic
from symmodes.reading.vocabulary.scope import Scope

_NUMBERED = re.compile(r"([A-Za-z]+)_?[1-9]\d*")
NO_STATE = "it has no state, so there is nothing to solve: the output follows from the input at once"


def linear_model(stated: Stated, roles: Roles, scope: Scope, is_strict: bool = False) -> EquationModel:
    """With `is_strict`, the equations must give the highest derivatives and the defined signals."""
    taken = [*stated.names, *(x.name for x in parameters_of(x for pair in roles.equations for x in pair))]
    equations, forcing = _with_forcing_as_inputs(stated, roles, taken)
    inputs = (*roles.inputs, *forcing)
    coefficients = [term.coefficient for equation in equations for side in equation for term in side]
    field = model_field([*coefficients, *(each.value for each in stated.values)])
    forms = [plus(form_of(left, field), form_of(right, field), -1) for left, right in equations]
    equations = [_without_cancelled(equation, form) for equation, form in zip(equations, forms)]
    forward = [advanced(form, -min([0, *(signal.order for signal in form)])) for form in forms]
    system = first_order(forward, roles.unknowns, field, is_strict)
    if not system.rates:
        raise InputError(NO_STATE)
    _note_doubtful_names(roles, taken, scope)
    names = _state_names(system, stated, [*taken, *forcing])
    outputs = tuple(signal.name + "'" * signal.order for signal in roles.outputs)
    model = EquationModel(
        rows=_matrices(system, roles.outputs, inputs, field, stated),
        discrete=stated.discrete,
        labels=Labels(names, inputs, outputs),
        equations=tuple(equations),
        states=tuple(
            terms_of(plus({x: field.one}, offset, -1), field) for x, offset in system.offsets.items()
        ),
        readings={name: _reading(form, system, field) for name, form in system.readings.items()},
        outputs=tuple(roles.outputs),
        defaults={**roles.defaults, **forcing},
        forcing=tuple(forcing),
    )
    return with_initial_values(model, stated, system, forms, field, scope) if stated.values else model


def linear_terms(side: sp.Expr, stated: Stated, roles: Roles | None = None) -> tuple[Terms, sp.Expr]:
    """The terms in the signals, and what is left. Highest derivatives come first, then the order written."""
    parts = _parts(side, stated, roles)
    rest = parts.pop(None, sp.S.Zero)
    names = stated.names
    terms = [Term(c, stated.signals[x]) for x, c in parts.items() if c != 0]
    inputs = roles.inputs if roles else ()
    terms.sort(key=lambda x: (x.signal.name in inputs, -x.signal.order, _place(x.signal.name, roles, names)))
    for coefficient, signal in terms:
        if coefficient.has(stated.time):
            hint = (
                "; if u is the unit step, write step for the letter u, as in step(t)"
                if signal.name == "u"
                else ""
            )
            raise InputError(
                f"the coefficient {_shown(coefficient)} of {stated.written(signal)} varies with time, "
                f"and only time-invariant systems can be solved{hint}"
            )
    return tuple(terms), rest


def _place(name: str, roles: Roles | None, names: list[str]) -> int:
    return roles.unknowns.index(name) if roles and name in roles.unknowns else len(names) + names.index(name)


def _parts(expr: sp.Expr, stated: Stated, roles: Roles | None) -> dict[sp.Symbol | None, sp.Expr]:
    """The coefficient of each signal's symbol, and under None the rest."""
    if expr in stated.signals:
        return {expr: sp.S.One}
    if expr.free_symbols.isdisjoint(stated.signals):
        return {None: expr}
    if expr.is_Add:
        groups: dict[sp.Symbol | None, list[sp.Expr]] = {}
        for symbol, coefficient in (pair for x in expr.args for pair in _parts(x, stated, roles).items()):
            groups.setdefault(symbol, []).append(coefficient)
        return {symbol: arithmetic.add(coefficients) for symbol, coefficients in groups.items()}
    moving = [x for x in expr.args if not x.free_symbols.isdisjoint(stated.signals)]
    if not expr.is_Mul or len(moving) > 1:
        raise _not_linear(expr, stated, roles)
    factor = sp.Mul(*(x for x in expr.args if x is not moving[0]))
    return {symbol: factor * c for symbol, c in _parts(moving[0], stated, roles).items()}


def _not_linear(term: sp.Expr, stated: Stated, roles: Roles | None) -> InputError:
    names = [signal.name for signal in stated.signals_in(term)]
    varying = [name for name in names if roles and name in roles.inputs and not is_usual_input(name)]
    if varying and len(set(names)) > 1:
        return InputError(
            f"in {_shown(term)}, {varying[0]} is a coefficient that varies with time, and only "
            "time-invariant systems can be solved; if it is an input, use linearize"
        )
    return InputError(
        f"the term {_shown(term)} is not linear; use linearize for the linear model near an equilibrium, "
        "or equilibria to find those"
    )


def _shown(expr: sp.Expr) -> str:
    if any(number.p.bit_length() + number.q.bit_length() > 200 for number in expr.atoms(sp.Rational)):
        return "with a long number"
    text = str(expr).replace(STEP.name, "k").replace("**", "^")
    return text if len(text) <= 60 else text[:57] + "..."


def _with_forcing_as_inputs(
    stated: Stated, roles: Roles, taken: list[str]
) -> tuple[list[Equation], dict[str, sp.Expr]]:
    """The equations, each with a new input for the terms that have no signal, and those inputs' values."""
    equations, rests = [], {}
    for index, sides in enumerate(roles.equations):
        (left, left_rest), (right, right_rest) = (linear_terms(side, stated, roles) for side in sides)
        equations.append(Equation(left, right))
        if right_rest != left_rest:
            rests[index] = right_rest - left_rest
    names = numbered_names("fdw" if roles.inputs else "ufw", len(rests), taken)
    # Given a[0], a[n] = 2a[n-1] + 1 holds from n = 1 on, so its forcing acts one step earlier than a does.
    starts_late = bool(stated.values) and not any(each.time.is_negative for each in stated.values)
    forcing = {}
    for name, (index, rest) in zip(names, rests.items()):
        left, right = equations[index]
        order = min([0, *(term.signal.order for term in (*left, *right))]) if starts_late else 0
        equations[index] = Equation(left, (*right, Term(sp.S.One, Signal(name, order))))
        forcing[name] = rest.xreplace({STEP: STEP - order})
    return equations, forcing


def _note_doubtful_names(roles: Roles, names: list[str], scope: Scope) -> None:
    if "x" in roles.inputs:
        scope.note("In the matrix equations, u stands for the input x, and x is the state.")
    stems = {found[1] for name in roles.unknowns if (found := _NUMBERED.fullmatch(name))}
    for name in names:
        found = _NUMBERED.fullmatch(name)
        if found and found[1] in stems and name not in (*roles.unknowns, *roles.inputs):
            scope.note(f"{name} has no equation, so it is a constant parameter, and not a state.")


def _without_cancelled(equation: Equation, form: Form) -> Equation:
    """A term that cancels must not count towards the order."""
    left, right = (tuple(term for term in side if term.signal in form) for side in equation)
    return Equation(left, right)


def _state_names(system: FirstOrder, stated: Stated, taken: list[str]) -> tuple[str, ...]:
    """The user's own names, where every state is an unknown or its derivative."""
    if any(system.offsets.values()) or (stated.discrete and any(state.order for state in system.rates)):
        return tuple(numbered_names("xqw", len(system.rates), taken))
    return tuple(state.name + "'" * state.order for state in system.rates)


def _reading(form: Form, system: FirstOrder, field: Field) -> Reading:
    drive = {signal: c for signal, c in form.items() if signal not in system.rates}
    return Reading(_rows([form], list(system.rates), field)[0], terms_of(drive, field))


def _rows(forms: list[Form], signals: list[Signal], field: Field) -> Rows:
    return tuple(tuple(field.to_sympy(x[y]) if y in x else sp.S.Zero for y in signals) for x in forms)


def _matrices(
    system: FirstOrder, outputs: list[Signal], inputs: tuple[str, ...], field: Field, stated: Stated
) -> dict[str, Rows]:
    states, drives = list(system.rates), [Signal(name) for name in inputs]
    rates, values = list(system.rates.values()), [system.value(signal) for signal in outputs]
    for output, form in zip(outputs, values):
        if ahead := next((x for x in form if x.order and x not in system.rates), None):
            why = "it is not causal" if stated.discrete else "it differentiates its input"
            raise InputError(
                f"it is improper: {stated.written(output)} depends on {stated.written(ahead)}, so "
                f"{why} and has no state-space form; choose another output, or take that term as the input"
            )
    rows = {"A": _rows(rates, states, field)}
    if inputs:
        rows["B"] = _rows(rates, drives, field)
    if values != [{state: field.one} for state in states]:
        rows["C"] = _rows(values, states, field)
    if any(drive in form for form in values for drive in drives):
        rows["D"] = _rows(values, drives, field)
    return rows
