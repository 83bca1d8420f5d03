"""Motions as formulas: with their switches and convolutions written once, and long numbers in decimals."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp
from sympy.simplify.fu import TR8

from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.algebra.modal.expressions import assembled, decimal_groups, exact_groups
from symmodes.algebra.modal.modal_sums import ModalSum, Part
from symmodes.jobs.response.polar import is_opaque
from symmodes.trace.display import DIGITS, is_long, rounded, scaled
from symmodes.trace.formulas import Formula
from symmodes.trace.recorder import column, grid, plus, times
from symmodes.trace.sheet import Links, Sheet

_MAX_OPERATIONS = 60
_MAX_OPAQUE_OPERATIONS = 5


def is_lengthy(form: ModalSum) -> bool:
    """Whether the coefficients are such long formulas in the parameters that once is enough."""
    return bool(form.field.parameters) and sum(map(sp.count_ops, _coefficients(form))) > _MAX_OPERATIONS


def closed(sheet: Sheet, form: ModalSum) -> Links:
    """As `Sheet.closed`, for a motion."""
    if form.remainder and form.height > 1:
        known = replace(form, remainder=None)
        return (plus(*([sheet.formula(known)] if known else []), *_convolutions(form.remainder)),)
    if form.height > 1 and (
        late := [part for part in form.parts if part.gated and not _is_spike(form, part)]
    ):
        return _by_switch(sheet, form, late)
    if form.field.parameters and _is_turned_spikes(form):
        return (_spikes(sheet, form),)
    is_named = any(sheet.naming.is_named(part.factor) for part in form.parts)
    is_heavy = _has_long_opaque_numbers(form)
    if is_heavy and not (is_named or sheet.exact) and (short := decimals_of(sheet, form)) is not None:
        return "≈", short
    return sheet.closed(form)


def _coefficients(form: ModalSum) -> list[sp.Expr]:
    return [x for part in form.parts for term in part.terms for x in entries_of(term.to_rows())]


def has_opaque_numbers(form: ModalSum) -> bool:
    """Whether it has coefficients such as cos 0.3, whose size a reader cannot see."""
    return any(map(is_opaque, _coefficients(form)))


def _has_long_opaque_numbers(form: ModalSum) -> bool:
    return any(is_opaque(x) and sp.count_ops(x) > _MAX_OPAQUE_OPERATIONS for x in _coefficients(form))


def _is_turned_spikes(form: ModalSum) -> bool:
    """Whether it is unit impulses alone, weighted by sines and cosines."""
    is_spikes = all(_is_spike(form, part) for part in form.parts) and not form.remainder
    return is_spikes and has_opaque_numbers(form)


def with_multiple_angles(value: sp.Expr) -> sp.Expr:
    """With cos 2ω in place of 2cos²ω − 1, where that is shorter."""
    is_worth_trying = value.has(sp.cos, sp.sin) and sp.count_ops(value) <= _MAX_OPERATIONS
    return min(value, sp.expand(TR8(sp.expand(value))), key=sp.count_ops) if is_worth_trying else value


def _spikes(sheet: Sheet, form: ModalSum) -> Formula:
    groups = []
    for group in (group for part in form.parts for group in exact_groups(form, part, sheet.naming)):
        terms = tuple(
            (function, list(map(with_multiple_angles, entries))) for function, entries in group.terms
        )
        groups.append(replace(group, terms=terms))
    return grid(assembled(form, groups))


def _is_spike(form: ModalSum, part: Part) -> bool:
    return form.discrete and not part.factor[0]


def _by_switch(sheet: Sheet, form: ModalSum, late: list[Part]) -> Links:
    """With each step written once, after all the modes that it switches on."""
    first = replace(form, parts=tuple(part for part in form.parts if part not in late))
    groups = [(closed(sheet, first), sp.S.One)] if first else []
    for origin in dict.fromkeys(part.origin for part in late):
        modes = form.with_parts(replace(part, gated=False) for part in late if part.origin == origin)
        groups.append((closed(sheet, modes), switch(sheet.time, origin)))
    total = plus(*(times(links[0] if sheet.exact else links[-1], gate) for links, gate in groups))
    return (total,) if sheet.exact or all(len(links) == 1 for links, _ in groups) else ("≈", total)


def switch(time: sp.Expr, origin: sp.Expr) -> sp.Expr:
    """The unit step at a time."""
    return sp.Heaviside(time - origin, 1, evaluate=False)


def decimals_of(sheet: Sheet, form: ModalSum) -> Formula | None:
    """A closed form with the coefficients rounded that are hard to read, if they are numbers."""
    if form.field.parameters or form.remainder or form.impulses:
        return None
    groups = []
    for part in form.parts:
        alone = form.with_parts([part])
        if not (has_opaque_numbers(alone) or is_long(part, True) or sheet.naming.is_rounded(part.factor)):
            groups += exact_groups(form, part, sheet.naming)
        elif _is_spike(form, part):
            exact = exact_groups(form, part, sheet.naming)
            groups += [
                replace(x, terms=tuple((f, rounded((tuple(c),))[0]) for f, c in x.terms)) for x in exact
            ]
        else:
            groups += decimal_groups(form, part, sheet.naming, DIGITS)
    return grid(assembled(form, groups))


def _convolutions(remainder: Rows) -> list[Formula]:
    """Each integral or sum of a column, times its weights, and then whatever else the column holds."""
    entries = entries_of(remainder)
    found = {x for entry in entries for x in entry.atoms(sp.Integral, sp.Sum)}
    marks = {x: sp.Dummy() for x in sorted(found, key=lambda x: (sp.count_ops(x), str(x)))}
    marked = [entry.xreplace(marks) for entry in entries]
    weights = {x: tuple((sp.diff(entry, mark),) for entry in marked) for x, mark in marks.items()}
    others = [entry.xreplace(dict.fromkeys(marks.values(), sp.S.Zero)) for entry in marked]
    terms = [times(scaled(rows), x) for x, rows in weights.items()]
    return [*terms, column(others)] if any(x != 0 for x in others) else terms
