"""Equations that may be nonlinear, in first-order form: x′ = f(x, u), y = h(x, u), or x[k + 1] = f(x, u)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import sympy as sp

from symmodes.algebra.cases.given import Labels
from symmodes.algebra.expr.symbols import parameters_of
from symmodes.errors import InputError
from symmodes.reading.limits import MAX_EXPANDED_TERMS, MAX_SYMBOLIC_INVERSE_ORDER, check_order, too_large
from symmodes.reading.meaning.inverses import inverse
from symmodes.reading.models.names import key_of, numbered_names, read_names
from symmodes.reading.models.notation import with_primes
from symmodes.reading.models.record import Signal
from symmodes.reading.models.roles import Roles
from symmodes.reading.models.stated import Stated
from symmodes.reading.places import quoted
from symmodes.reading.vocabulary import arithmetic
from symmodes.reading.vocabulary.scope import Scope
from symmodes.reading.vocabulary.spelling import normalised
from symmodes.reading.vocabulary.values import Entry, Grid


@dataclass(frozen=True)
class Dynamics:
    """`rates` and `readings` are f and h, in the real symbols `states` and `inputs`.

    `meanings` says which derivative or shift of which unknown each state is. `defaults` holds the constant
    inputs that the text states. The last four fields are as in a `Problem`.
    """

    states: tuple[sp.Symbol, ...]
    meanings: tuple[Signal, ...]
    rates: tuple[sp.Expr, ...]
    inputs: tuple[sp.Symbol, ...]
    outputs: tuple[str, ...]
    readings: tuple[sp.Expr, ...]
    discrete: bool
    defaults: Mapping[str, sp.Expr] = field(default_factory=dict)
    assumptions: tuple[sp.Rel, ...] = ()
    notes: tuple[str, ...] = ()
    originals: Mapping[sp.Symbol, sp.Symbol] = field(default_factory=dict)
    in_decimals: bool = False

    @property
    def parameters(self) -> frozenset[sp.Symbol]:
        exprs = [*self.rates, *self.readings, *self.defaults.values(), *self.assumptions]
        return parameters_of(exprs) - {*self.states, *self.inputs}

    @property
    def labels(self) -> Labels:
        return Labels(tuple(x.name for x in self.states), tuple(x.name for x in self.inputs), self.outputs)

    def variable(self, name: object) -> sp.Symbol:
        """The state or input that a user calls by this name, in any notation."""
        if isinstance(name, sp.Derivative):
            name = getattr(name.expr, "name", "") + "'" * int(name.derivative_count)
        spelt = with_primes(normalised(name)).strip() if isinstance(name, str) else name
        variables = {key_of(symbol.name): symbol for symbol in (*self.states, *self.inputs)}
        names = read_names(spelt, "a point") or ()
        if len(names) != 1 or key_of(names[0]) not in variables:
            known = ", ".join(symbol.name for symbol in variables.values())
            raise InputError(f"{quoted(name)} is not a state or an input; they are {known}.")
        return variables[key_of(names[0])]


def first_order(stated: Stated, roles: Roles, scope: Scope) -> Dynamics:
    """The states are each unknown and its derivatives below the highest, which is solved for."""
    residuals = [_from_step_zero(left - right, stated) for left, right in roles.equations]
    if any(x.has(stated.time) for x in (*residuals, *roles.defaults.values())):
        raise InputError("the equations depend on time, so they have no equilibrium; call the forcing u")
    if stated.values:
        scope.note("The initial values are not used here.")
    present = stated.signals_in(*residuals)
    for signal in present:
        if signal.order and signal.name in roles.inputs:
            raise InputError(
                f"the input {signal.name} is {'shifted' if stated.discrete else 'differentiated'}; "
                "write first-order equations in which it is not"
            )
    orders = {name: max((x.order for x in present if x.name == name), default=0) for name in roles.unknowns}
    meanings = [Signal(name, order) for name in roles.unknowns for order in range(orders[name])]
    if not meanings:
        raise InputError("no derivative is left in these equations, so the model has no state")
    check_order(len(meanings))
    solved = _solved(residuals, [stated.symbol(name, orders[name]) for name in roles.unknowns])
    names = _state_names(meanings, stated, parameters_of(residuals))
    variables = {stated.symbol(*x): sp.Symbol(name, real=True) for x, name in zip(meanings, names)}
    inputs = {stated.symbol(name): sp.Symbol(name, real=True) for name in roles.inputs}

    def value(signal: Signal) -> sp.Expr:
        if signal.order > orders[signal.name]:
            raise InputError(f"the output {stated.written(signal)} is of a higher order than the equations")
        symbol = stated.symbol(*signal)
        return solved.get(symbol, symbol).xreplace(variables | inputs)

    return Dynamics(
        tuple(variables.values()), tuple(meanings), tuple(value(x.advanced()) for x in meanings),
        tuple(inputs.values()), tuple(x.name + "'" * x.order for x in roles.outputs),
        tuple(map(value, roles.outputs)), stated.discrete, roles.defaults,
    )  # fmt: skip


def _from_step_zero(residual: sp.Expr, stated: Stated) -> sp.Expr:
    """The equation, shifted so that its earliest step is k."""
    signals = stated.signals_in(residual)
    lowest = min((signal.order for signal in signals), default=0)
    if lowest >= 0:
        return residual
    return residual.xreplace({stated.symbol(*x): stated.symbol(*x.advanced(-lowest)) for x in signals})


def _state_names(meanings: list[Signal], stated: Stated, taken: frozenset[sp.Symbol]) -> list[str]:
    if not stated.discrete:
        return [stated.written(signal) for signal in meanings]
    used = [*stated.names, *(symbol.name for symbol in taken)]
    spare = iter(numbered_names("xqw", len(meanings), used, always=True))
    return [name if signal.order else signal.name for signal, name in zip(meanings, spare)]


def _solved(residuals: list[sp.Expr], tops: list[sp.Symbol]) -> dict[sp.Symbol, sp.Expr]:
    """The highest derivatives and the defined signals: one at a time while that is possible."""
    solved: dict[sp.Symbol, sp.Expr] = {}
    waiting = list(residuals)
    while single := next((x for x in waiting if len(x.free_symbols & set(tops)) == 1), None):
        (top,) = single.free_symbols & set(tops)
        waiting.remove(single)
        solved |= _solved_together([single], [top])
        waiting = [_put_in(residual, {top: solved[top]}) for residual in waiting]
    left = [top for top in tops if top not in solved]
    if len(left) > MAX_SYMBOLIC_INVERSE_ORDER:
        raise too_large("the set of coupled derivatives", MAX_SYMBOLIC_INVERSE_ORDER, "equations")
    return solved | _solved_together(waiting, left) if left else solved


def _put_in(expr: sp.Expr, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """A chain of definitions may double in length with each one."""
    result = arithmetic.finite(expr.xreplace(values))
    for count, _ in enumerate(sp.preorder_traversal(result)):
        if count > MAX_EXPANDED_TERMS:
            raise too_large("an equation", MAX_EXPANDED_TERMS, "terms when written out")
    return result


def _solved_together(residuals: list[sp.Expr], tops: list[sp.Symbol]) -> dict[sp.Symbol, sp.Expr]:
    names = ", ".join(top.name for top in tops)
    slopes = [[residual.diff(top) for top in tops] for residual in residuals]
    if any(slope.has(*tops) for row in slopes for slope in row) or any(
        call.has(*tops) for residual in residuals for call in residual.atoms(sp.Function)
    ):
        raise InputError(f"the equations are not linear in {names}; solve them for that, as in x' = f(x)")
    try:
        inverted = inverse(Grid([[Entry(slope) for slope in row] for row in slopes]))
    except InputError:
        raise InputError(f"the equations cannot be solved for {names}; give each its own equation") from None
    rests = [-residual.xreplace(dict.fromkeys(tops, sp.S.Zero)) for residual in residuals]
    return {
        top: sp.Add(*(entry.value * rest for entry, rest in zip(row, rests)))
        for top, row in zip(tops, inverted.rows)
    }
