"""Which signals of stated equations are unknowns, which are inputs, and which are outputs."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp

from symmodes.errors import InputError
from symmodes.reading.limits import MAX_ORDER, too_large
from symmodes.reading.models.names import is_usual_input, is_usual_output, key_of
from symmodes.reading.models.record import Signal, Wishes
from symmodes.reading.models.stated import Stated
from symmodes.reading.vocabulary.scope import Scope

Sides = tuple[sp.Expr, sp.Expr]


@dataclass(frozen=True)
class Roles:
    """There are as many `equations` as `unknowns`. `defaults` are the inputs that the text writes out."""

    equations: list[Sides]
    unknowns: list[str]
    inputs: list[str]
    outputs: list[Signal]
    defaults: dict[str, sp.Expr]


def roles_of(stated: Stated, wishes: Wishes, scope: Scope) -> Roles:
    _check_domain(stated, wishes)
    if len(stated.equations) > 2 * MAX_ORDER:
        raise too_large("the model", 2 * MAX_ORDER, "equations")
    named = [_own_name(name, stated, "inputs") for name in wishes.inputs or ()]
    usual = sorted(filter(is_usual_input, stated.names), key=_natural) if wishes.inputs is None else []
    equations, defaults = _without_defaults(stated)
    moved = _moved_names(stated, equations)
    unknowns = [name for name in moved if name not in (*named, *usual)]
    defined = _defined_names(stated, equations, unknowns, named)
    spare = len(equations) - len(unknowns) - len(defined)
    # A u that has an equation of its own, as in u'' + u = 0, is an unknown.
    at_left = {signal.name for left, _ in equations for signal in stated.signals_in(left)}
    promoted = [x for x in moved if x in usual and x in at_left and x not in defined][: max(spare, 0)]
    unknowns = [name for name in moved if name in unknowns or name in promoted]
    if spare < 0 and wishes.inputs is None:  # the x of y[n] = x[n] + x[n-1]
        unknowns = [name for name in unknowns if name in at_left]
    others = [x for x in stated.names if x not in (*unknowns, *defined, *named, *usual)]
    if len(others) == len(equations) - len(unknowns) - len(defined):  # defined, but not alone on a side
        defined, others = defined + others, []
    inputs = [*named, *(name for name in usual if name not in (*unknowns, *defined)), *others]
    _check_count(equations, [*unknowns, *defined])
    for name in others:
        if name not in defaults:
            scope.note(f"{name} has no equation of its own, so it is taken as an input.")
    outputs = _outputs(stated, wishes, inputs) or [Signal(name) for name in defined or unknowns]
    return Roles(equations, [*unknowns, *defined], inputs, outputs, defaults)


def _check_domain(stated: Stated, wishes: Wishes) -> None:
    if not any(signal.order for signal in stated.signals.values()):
        raise InputError(
            "there is no derivative and no shift here, so the model has no state; "
            "write an equation such as y' = -y + u or y[k+1] = y[k] + u[k], or a matrix such as [0 1; -2 -3]"
        )
    if wishes.discrete and not stated.discrete:
        raise InputError("derivatives make time continuous; leave out discrete, or write x[k+1] for x'")


def _natural(name: str) -> tuple[int, str]:
    return len(key_of(name)), key_of(name)


def _own_name(name: str, stated: Stated, what: str) -> str:
    own = next((each for each in stated.names if key_of(each) == key_of(name)), None)
    if own is None:
        raise InputError(
            f"{what} names {name}, which is not in the equations; they have {', '.join(stated.names)}"
        )
    return own


def _without_defaults(stated: Stated) -> tuple[list[Sides], dict[str, sp.Expr]]:
    """The equations but for those such as u = sin(t), and what those say."""
    equations: list[Sides] = []
    defaults: dict[str, sp.Expr] = {}
    at_left = {x.name for left, _ in stated.equations for x in stated.signals_in(left) if x.order > 0}
    for left, right in stated.equations:
        signal = stated.signals.get(left)
        if signal is None or signal.order or stated.signals_in(right) or _is_only_an_output(signal, stated):
            equations.append((left, right))
        elif signal.name in at_left and not is_usual_input(signal.name):
            at = "[0]" if stated.discrete else "(0)"
            raise InputError(f"{signal.name} is an unknown; give its initial value as {signal.name}{at} = …")
        elif defaults.setdefault(signal.name, right) != right:
            raise InputError(f"{signal.name} is given two values; keep one")
    return equations, defaults


def _is_only_an_output(signal: Signal, stated: Stated) -> bool:
    uses = sum(any(x.name == signal.name for x in stated.signals_in(*pair)) for pair in stated.equations)
    return uses == 1 and is_usual_output(signal.name)


def _moved_names(stated: Stated, equations: list[Sides]) -> list[str]:
    """The names that are differentiated or shifted: those that lead a left side first."""
    present = stated.signals_in(*(side for pair in equations for side in pair))
    moved = dict.fromkeys(signal.name for signal in present if signal.order)
    lefts = [signal for left, _ in equations for signal in stated.signals_in(left)]
    leading = [x.name for x in lefts if x.name in moved and (x.order > 0 or stated.discrete)]
    return list(dict.fromkeys([*leading, *moved]))


def _defined_names(
    stated: Stated, equations: list[Sides], unknowns: list[str], named: list[str]
) -> list[str]:
    """The names that stand alone on one side, as far as there are equations to spare for them."""
    sure, possible = [], []
    for left, right in equations:
        is_static = not any(signal.order for signal in stated.signals_in(left, right))
        for side in (left, right):
            signal = stated.signals.get(side)
            if signal is None or signal.order or signal.name in (*unknowns, *named):
                continue
            if is_usual_output(signal.name) or (side is left and is_static):
                sure.append(signal.name)
                break
            if not is_usual_input(signal.name):
                possible.append(signal.name)
                break
    sure = list(dict.fromkeys(sure))
    spare = max(len(equations) - len(unknowns) - len(sure), 0)
    chosen = [*sure, *[name for name in dict.fromkeys(possible) if name not in sure][:spare]]
    order = [stated.signals[side].name for pair in equations for side in pair if side in stated.signals]
    return [name for name in dict.fromkeys(order) if name in chosen]


def _check_count(equations: list[Sides], unknowns: list[str]) -> None:
    if len(equations) == len(unknowns) and unknowns:
        return
    count = "is one equation" if len(equations) == 1 else f"are {len(equations)} equations"
    listed = f"the unknowns {', '.join(unknowns)}" if unknowns else "no unknown"
    if len(equations) < len(unknowns):
        remedy = "add an equation, or name the inputs with the option inputs"
    else:
        remedy = "remove an equation, or write another unknown as v(t)"
    raise InputError(f"there {count} for {listed}; {remedy}")


def _outputs(stated: Stated, wishes: Wishes, inputs: list[str]) -> list[Signal]:
    outputs = []
    for name in wishes.outputs or ():
        stem = name.rstrip("'")
        if stem != name and stated.discrete:
            raise InputError(f"outputs names {name}, but time is discrete; name {stem}")
        outputs.append(Signal(_own_name(stem, stated, "outputs"), len(name) - len(stem)))
        if outputs[-1].name in inputs:
            raise InputError(f"outputs names {stem}, which is an input; define an output, as in y = {stem}")
    return outputs
