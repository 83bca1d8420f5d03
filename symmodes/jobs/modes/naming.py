"""The names that a problem gives to its modes, such as "phugoid"."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import sympy as sp
from flint import acb

from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.errors import InputError
from symmodes.reading.intake import Intake
from symmodes.reading.places import quoted
from symmodes.reading.problem import Problem

ModeNames = Mapping[str, sp.Expr] | Sequence[str]
"""Each name with a value near its eigenvalue, or the names in the order λ₁, λ₂, …."""

_MAX_LENGTH = 40


def read_names(source: object, system: Problem) -> ModeNames:
    names = [source] if isinstance(source, str) else source
    if not isinstance(names, Mapping | list | tuple) or not all(isinstance(name, str) for name in names):
        raise InputError(
            "modes must give each name a value near its eigenvalue, as in modes = { roll = -0.56 }, or list "
            'the names in the order of the eigenvalues, as in modes = ["slow", "fast"].'
        )
    for name in names:
        if not 0 < len(name.strip()) <= _MAX_LENGTH or not name.isprintable():
            raise InputError(f"The name of a mode must be one line of 1 to {_MAX_LENGTH} characters.")
    if not isinstance(names, Mapping):
        return tuple(names)
    return {name: Intake(system).scalar(value, f"the mode {quoted(name)}") for name, value in names.items()}


def names_of(names: ModeNames, eigenvalues: Sequence[sp.Expr], is_real: bool) -> list[str | None]:
    """The name of each mode. A list that does not fit a special case of the parameters is left out there."""
    if not isinstance(names, Mapping):
        if len(names) == len(eigenvalues):
            return list(names)
        if not names or not all(map(balls.is_constant, eigenvalues)):
            return [None] * len(eigenvalues)
        raise InputError(
            f"modes lists {len(names)} names, and the system has {len(eigenvalues)} modes, a pair being one. "
            "Name them all, or give each name a value near its eigenvalue."
        )
    if not all(map(balls.is_constant, [*eigenvalues, *names.values()])):
        raise InputError(
            'With parameters, list the names of the modes in their order: modes = ["slow", "fast"].'
        )
    found: list[str | None] = [None] * len(eigenvalues)
    for name, value in names.items():
        place = _nearest(name, value, eigenvalues, is_real)
        if (other := found[place]) is not None:
            raise InputError(
                f"{quoted(other)} and {quoted(name)} are nearest to the same mode. Give closer values."
            )
        found[place] = name
    return found


def _nearest(name: str, value: sp.Expr, eigenvalues: Sequence[sp.Expr], is_real: bool) -> int:
    with working_precision(128):
        evaluate = balls.Evaluator()
        point = evaluate(value)
        if is_real:  # a pair goes by either of its members
            point = acb(point.real, abs(point.imag))
        distances = [abs(evaluate(eigenvalue) - point) for eigenvalue in eigenvalues]
        for place, distance in enumerate(distances):
            if all(distance < other for i, other in enumerate(distances) if i != place):
                return place
    raise InputError(f"The value for {quoted(name)} is equally near to two modes. Give a closer one.")
