"""Reads the poles that are asked for: a list, a polynomial, or the word deadbeat."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

import sympy as sp

from symmodes.algebra.expr.symbols import Rows, entries_of, parameters_of
from symmodes.algebra.linear.fields import Field
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.tower.entry_field import field_of
from symmodes.errors import InputError
from symmodes.jobs.solver import Request
from symmodes.reading.intake import Intake, system_problem
from symmodes.reading.problem import Problem
from symmodes.reading.vocabulary.spelling import GREEK_NAMES

_PLUS_MINUS = re.compile(r"±|\+/?-|\\pm\b")
_LABEL = re.compile(r"^\s*(?:poles|[szpPλ]|lambda|p_?d)(?:_?\{?[\d,₀-₉]+\}?|\((?:s|z|λ|lambda)\))?\s*=")
_REPEATED = re.compile(r"(.+?)(?:\(| )\s*(twice|double|triple|three times|×\s?[1-9]|(?<=\()x[1-9])\s*\)?\s*$")
_TIMES = {"twice": 2, "double": 2, "triple": 3, "three times": 3}
_UNIT_FIRST = re.compile(r"\b[ji](\d)")
"""As in −1 + j2.4."""
_GLUED_UNIT = re.compile(r"j(?:[A-Za-z][a-z]?|omega|beta)(?:_?\w)?|i[a-z]|[a-z][ij]")
_DAMPING = re.compile(r"(?:zeta|ζ)\s*=.*,")
_AND = re.compile(r",?\s+and\s+")
_EQUALS_ZERO = re.compile(r"=\s*0\s*$")
_VARIABLES = ("s", "z", "lambda", "λ")
_EXAMPLE = '"-1, -2 ± 3j", or a polynomial such as "s^2 + 2s + 5"'


def pose_with_poles(request: Request) -> Problem:
    """The problem has the row `poles`, or else `pole_polynomial`: monic, from the highest power down.

    Deadbeat poles are as many zeros as A has rows.
    """
    system, source = request.system, request.inputs.get("poles")
    if source is None or (isinstance(source, str | list | tuple) and not source):
        raise InputError(f"{request.job} needs the poles, such as {_EXAMPLE}.")
    if isinstance(source, str) and source.strip().lower() == "deadbeat":
        if not system.discrete:
            raise InputError(
                "Deadbeat poles are for discrete time. Make the system discrete, or list the poles."
            )
        source = [0] * len(system.rows["A"])
    source = _spelt_out(source)
    intake = Intake(system, sources=[source])
    read = intake.matrix(source, "poles")
    if min(len(read), len(read[0])) > 1:
        raise InputError(
            f"poles must be one list, found a {len(read)}×{len(read[0])} matrix. Give {_EXAMPLE}."
        )
    _refuse_glued_names(entries_of(read), system)
    rows = {**system.rows, **_poles_or_polynomial(entries_of(read), system)}
    return system_problem(request.job, intake.problem("system", rows, system.time), {}, **request.options)


def _refuse_glued_names(values: list[sp.Expr], system: Problem) -> None:
    """A new name such as jw, or the wns of a polynomial in s, would be taken for one parameter."""
    names = {symbol.name for symbol in parameters_of(values) - system.parameters}
    for name in sorted(names - GREEK_NAMES):
        if _GLUED_UNIT.fullmatch(name) or ("s" in names and re.fullmatch(r"[A-Za-z]+s", name)):
            raise InputError(f"poles: {name} would be one name. Put * between its factors.")


def _spelt_out(source: object) -> object:
    """With no labels, and with an entry for each pole of a ± b and of a (twice)."""
    if isinstance(source, sp.Poly):
        return source.as_expr()
    if isinstance(source, list | tuple | set):
        return [x for item in source for x in (_poles_in(item) if isinstance(item, str) else [item])]
    if not isinstance(source, str):
        return source
    if _DAMPING.search(source):
        raise InputError('Give ζ and ωₙ in the polynomial of the poles, as in "s^2 + 2*0.7*2*s + 2^2".')
    text = _AND.sub(", ", _LABEL.sub("", source)).strip()
    if not any(_LABEL.match(item) for item in _items(text)):
        text = _EQUALS_ZERO.sub("", text)  # the characteristic equation
    if text[:1] + text[-1:] == "{}":
        text = f"[{text[1:-1]}]"
    items = list(_items(text[1:-1] if text[:1] + text[-1:] == "[]" else text))
    poles = [pole for item in items for pole in _poles_in(item)]
    return text if poles == items else poles


def _items(text: str) -> Iterator[str]:
    """The parts between the commas and semicolons that stand outside all brackets."""
    depth = start = 0
    for place, character in enumerate(text):
        depth += (character in "([{") - (character in ")]}")
        if depth == 0 and character in ",;":
            yield text[start:place]
            start = place + 1
    yield text[start:]


def _poles_in(item: str) -> list[str]:
    item = _UNIT_FIRST.sub(r"j*\1", _LABEL.sub("", item))
    if repeated := _REPEATED.match(item):
        return _poles_in(repeated[1]) * (_TIMES.get(repeated[2]) or int(repeated[2][-1]))
    if len(_PLUS_MINUS.findall(item)) > 1:
        raise InputError(f"poles: {item.strip()!r} has ± more than once. Put a comma between the pairs.")
    return [_PLUS_MINUS.sub(sign, item) for sign in "+-"] if _PLUS_MINUS.search(item) else [item]


def _poles_or_polynomial(values: list[sp.Expr], system: Problem) -> dict[str, Rows]:
    taken = {parameter.name for parameter in system.parameters}
    names = {*_VARIABLES, system.frequency.name} - taken
    variables = [symbol for symbol in parameters_of(values) if symbol.name in names]
    if len(values) > 1 or len(system.rows["A"]) == 1:  # λ may be a pole in letters
        variables = [symbol for symbol in variables if symbol.name == system.frequency.name]
    if not variables and len(values) == 1 and values[0].is_Add:  # p^2 + 2p + 5 is no one pole
        order = len(system.rows["A"])
        letters = (x for x in parameters_of(values) if x.name in {"p", "x", "S"} - taken)
        variables = [x for x in letters if order > 1 and x**order in values[0].args]
    if not variables:
        return {"poles": (tuple(values),)}
    if len(variables) > 1:
        variables = [symbol for symbol in variables if symbol.name == system.frequency.name] or variables
    variable = min(variables, key=str)
    if len(values) > 1 or not values[0].is_polynomial(variable):
        raise InputError(
            f"poles has {variable} in it, so it must be one polynomial in {variable}. Give {_EXAMPLE}."
        )
    return {"pole_polynomial": (_monic_coefficients(values[0], variable, len(system.rows["A"])),)}


def _monic_coefficients(expr: sp.Expr, variable: sp.Symbol, order: int) -> tuple[sp.Expr, ...]:
    if any(power.has(variable) and power.exp > order for power in expr.atoms(sp.Pow) if power.exp.is_Integer):
        raise InputError(f"The polynomial of the poles has a power above {order}, the number of states.")
    coefficients = sp.Poly(expr, variable, domain=sp.EX).all_coeffs()
    field = field_of(coefficients)
    poly = field.poly(map(field.convert, reversed(coefficients)))
    if poly.degree() < 1:
        raise InputError(f"The polynomial of the poles is a constant. Give {_EXAMPLE}.")
    return tuple(field.to_sympy(c / poly[poly.degree()]) for c in reversed(poly.coeffs()))


def wanted_coefficients(rows: Mapping[str, Rows], poles_field: Field) -> list[sp.Expr]:
    """Those of the wanted polynomial, constant first."""
    if "pole_polynomial" in rows:
        return list(reversed(rows["pole_polynomial"][0]))
    poly: Poly = poles_field.poly([1])
    for pole in rows["poles"][0]:
        poly *= poles_field.poly([-poles_field.convert(pole), 1])
    return [poles_field.to_sympy(c) for c in poly.coeffs()]
