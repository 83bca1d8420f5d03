"""SymPy's equations, read into expressions in their signals."""

from __future__ import annotations

from collections.abc import Mapping

import sympy as sp
from sympy.core.function import AppliedUndef

from symmodes.errors import InputError
from symmodes.reading.limits import MAX_ORDER, too_large
from symmodes.reading.models.mentions import DELAY
from symmodes.reading.models.names import is_usual_input, key_of
from symmodes.reading.models.record import Signal, Wishes
from symmodes.reading.models.stated import Stated, StatedValue
from symmodes.reading.sources.objects import exact_expression
from symmodes.reading.vocabulary.scope import Scope

Sides = tuple[sp.Expr, sp.Expr]


def are_equations(source: object) -> bool:
    """Whether the source is an Eq, an expression with a derivative that is to be zero, or a list of them."""
    items = source if isinstance(source, list | tuple) else [source]
    return any(isinstance(x, sp.Eq) or (isinstance(x, sp.Expr) and x.has(sp.Derivative)) for x in items[:1])


def symbolic_equations(source: object, scope: Scope, wishes: Wishes) -> Stated:
    items = source if isinstance(source, list | tuple) else [source]
    pairs = [pair for item in items for pair in _sides(item)]
    values = [pair for pair in pairs if _is_initial(pair[0])]
    equations = [pair for pair in pairs if not _is_initial(pair[0])]
    calls = {call for pair in equations for side in pair for call in side.atoms(AppliedUndef)}
    times = {symbol for call in calls for symbol in call.free_symbols}
    has_derivative = any(side.has(sp.Derivative) for pair in equations for side in pair)
    if len(times) > 1 and any(len(call.args) == 1 and len(call.free_symbols) > 1 for call in calls):
        raise InputError(DELAY)
    if len(times) != 1 or any(len(call.args) != 1 for call in calls):
        raise InputError("the unknowns must be functions of one variable, as in Eq(y(t).diff(t), -y(t))")
    (time,) = times
    scope.own_time = time
    stated = Stated(discrete=not has_derivative)
    named = {key_of(name) for name in (*(wishes.inputs or ()), *(wishes.outputs or ()))}
    named |= {key_of(left.name) for left, _ in equations if left.is_Symbol}

    def exact(side: sp.Expr) -> sp.Expr:
        changes = {time: stated.time}
        for atom in sorted(side.atoms(sp.Derivative, AppliedUndef, sp.Symbol) - {time}, key=str):
            if not atom.is_Symbol:
                changes[atom] = stated.symbol(*_signal(atom, time, stated.discrete))
            elif key_of(atom.name) in named or (wishes.inputs is None and is_usual_input(atom.name)):
                changes[atom] = stated.symbol(atom.name)
        # The scope has met the user's own symbols, and must not meet those that stand for signals.
        entry = exact_expression(side.xreplace(changes), Scope())
        scope.saw(entry)
        return entry.value

    stated.equations += [(exact(left), exact(right)) for left, right in equations]
    for place, value in values:
        signal, moment = _place(place)
        if signal.name not in stated.names or value.has(time, AppliedUndef):
            raise InputError(f"{place} must be the value of an unknown, and be given as a constant")
        stated.values.append(StatedValue(signal, exact(moment), exact(value)))
    return stated


def _sides(item: object) -> list[Sides]:
    if isinstance(item, Mapping):  # initial values, as dsolve takes them
        numbers = {place: _number(value) for place, value in item.items()}
        return [pair for place, value in numbers.items() for pair in _sides(sp.Eq(_number(place), value))]
    if not isinstance(item, sp.Eq | sp.Expr | sp.MatrixBase):
        raise InputError(f"a {type(item).__name__} is not an equation; give every one as SymPy's Eq")
    left, right = item.args if isinstance(item, sp.Eq) else (item, item * 0)
    if left.is_Matrix:
        left, right = (sp.Matrix(side.doit()) for side in (left, right))
        return [(_carried_out(a), _carried_out(b)) for a, b in zip(left, right)]
    return [(_carried_out(left), _carried_out(right))]


def _number(value: object) -> sp.Expr:
    if isinstance(value, bool) or not isinstance(value, sp.Expr | int | float):
        raise InputError("initial values are numbers or SymPy expressions, as in {y(0): 1}")
    return sp.Float(value) if isinstance(value, float) else sp.S.One * value


def _carried_out(side: sp.Expr) -> sp.Expr:
    """With the derivative of a sum or a product worked out."""
    derivatives = side.atoms(sp.Derivative)
    if any(not x.derivative_count.is_Integer or x.derivative_count > MAX_ORDER for x in derivatives
           if isinstance(x.derivative_count, sp.Basic)):  # fmt: skip
        raise too_large("the order of a derivative", MAX_ORDER)
    return side.xreplace({x: x.doit() for x in derivatives if not isinstance(x.expr, AppliedUndef)})


def _is_initial(side: sp.Expr) -> bool:
    if isinstance(side, sp.Subs):
        return isinstance(side.expr, sp.Derivative) and isinstance(side.expr.expr, AppliedUndef)
    return isinstance(side, AppliedUndef) and len(side.args) == 1 and not side.free_symbols


def _place(side: sp.Expr) -> tuple[Signal, sp.Expr]:
    if isinstance(side, sp.Subs):
        return Signal(side.expr.expr.name, int(side.expr.derivative_count)), side.point[0]
    return Signal(side.name), side.args[0]


def _signal(atom: sp.Expr, time: sp.Symbol, discrete: bool) -> Signal:
    call = atom.expr if isinstance(atom, sp.Derivative) else atom
    shift = call.args[0] - time if isinstance(call, AppliedUndef) else time
    if shift.has(time) or (call is not atom and set(atom.variables) != {time}):
        raise InputError(f"{atom} is not read; the argument of an unknown is {time}, or {time} plus a number")
    if shift != 0 and not (discrete and shift.is_Integer):
        raise InputError(DELAY)
    if abs(shift) > MAX_ORDER:
        raise too_large("the order of a derivative or a shift", MAX_ORDER)
    return Signal(call.name, int(shift if call is atom else atom.derivative_count))
