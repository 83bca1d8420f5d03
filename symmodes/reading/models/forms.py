"""Linear combinations of signals with coefficients in a field, and elimination on them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

import sympy as sp

from symmodes.algebra.expr.symbols import parameters_of
from symmodes.algebra.linear.fields import QQ, Field
from symmodes.algebra.linear.polynomials import Scalar
from symmodes.algebra.tower.entry_field import field_of
from symmodes.errors import LimitError
from symmodes.reading.limits import (
    MAX_COEFFICIENT_SIZE,
    MAX_DIGITS,
    MAX_EXPANDED_TERMS,
    MAX_MODEL_PARAMETERS,
    too_large,
)
from symmodes.reading.models.record import Signal, Term, Terms
from symmodes.reading.vocabulary import arithmetic

Form: TypeAlias = dict[Signal, Scalar]
"""The coefficient of each signal. None is zero."""


def model_field(coefficients: list[sp.Expr]) -> Field:
    if len(parameters_of(coefficients)) > MAX_MODEL_PARAMETERS:
        raise too_large("the model", MAX_MODEL_PARAMETERS, "parameters")
    if any(arithmetic.expanded_terms(x) > MAX_EXPANDED_TERMS for x in coefficients):
        raise too_large("a coefficient", MAX_EXPANDED_TERMS, "terms when multiplied out")
    return field_of(coefficients)


def plus(form: Form, other: Form, factor: Scalar | int = 1) -> Form:
    """form + factor·other."""
    total = dict(form)
    for signal, coefficient in other.items():
        value = total[signal] + coefficient * factor if signal in total else coefficient * factor
        if value:
            total[signal] = value
        else:
            total.pop(signal, None)
    return total


def advanced(form: Form, count: int = 1) -> Form:
    """The derivative of this order, or the shift."""
    return {signal.advanced(count): coefficient for signal, coefficient in form.items()}


def substituted(form: Form, values: Mapping[Signal, Form]) -> Form:
    result = {signal: coefficient for signal, coefficient in form.items() if signal not in values}
    for signal, coefficient in form.items():
        if signal in values:
            result = plus(result, values[signal], coefficient)
    return result


def solved_for(signal: Signal, form: Form, field: Field) -> Form:
    """The value of a signal where the form is zero."""
    value = plus({}, {x: c for x, c in form.items() if x != signal}, -field.one / form[signal])
    check_sizes(value.values(), field)
    return value


def eliminated(
    forms: Iterable[Form], unknowns: Sequence[Signal], field: Field
) -> tuple[dict[Signal, Form], list[Form]]:
    """Gauss–Jordan elimination: the unknowns that the forms fix, and the forms that are left with none."""
    solved: dict[Signal, Form] = {}
    waiting = list(forms)
    for unknown in unknowns:
        having = [form for form in waiting if unknown in form]
        if not having:
            continue
        pivot = min(having, key=lambda form: (len(form), field.size(form[unknown])))
        value = {unknown: solved_for(unknown, pivot, field)}
        waiting = [substituted(x, value) if unknown in x else x for x in waiting if x is not pivot]
        check_sizes((c for form in (*waiting, *solved.values()) for c in form.values()), field)
        solved = {key: substituted(x, value) if unknown in x else x for key, x in solved.items()} | value
    return solved, waiting


def form_of(terms: Iterable[Term], field: Field) -> Form:
    form: Form = {}
    for coefficient, signal in terms:
        form = plus(form, {signal: field.convert(coefficient)})
    return form


def terms_of(form: Form, field: Field) -> Terms:
    return tuple(Term(field.to_sympy(coefficient), signal) for signal, coefficient in form.items())


def check_sizes(values: Iterable[Scalar], field: Field) -> None:
    """Products of sums in many parameters grow far faster than their text."""
    if field is QQ:
        if any(field.size(value) > 10 * MAX_DIGITS for value in values):
            raise too_large("a coefficient", MAX_DIGITS, "digits")
    elif sum(field.size(value) for value in values if value) > MAX_COEFFICIENT_SIZE:
        raise LimitError(
            "multiplied out, the coefficients are past the limit; write numbers for some parameters"
        )
