"""The table of the modes. It comes in up to three parts, so that each fits a page."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import Alias, unaliased
from symmodes.jobs.modes.traits import Traits
from symmodes.jobs.working.eigenvalues import eigenvalue_formula, eigenvalue_name
from symmodes.trace.display import DIGITS
from symmodes.trace.formulas import Apply
from symmodes.trace.glossary import approximately, is_long_constant
from symmodes.trace.recorder import claim, letter, text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Claim, Table, Text

if TYPE_CHECKING:
    from symmodes.jobs.modes.solution import Modes

Cell = Text | Claim

_MAX_NUMBER_LENGTH = 12
_MAX_SHARED_LENGTH = 50
"""Of an eigenvalue and a function as SymPy spells them, for both to stand in one part."""

_MAX_LISTED_ORDERS = 5
_BLANK = text()


def yes_or_no(holds: bool) -> Text:
    return text("yes" if holds else "no")


def distinguishable(modes: Sequence[Traits]) -> list[Traits]:
    """One mode stands for all the roots of a factor of which nothing can be said root by root."""
    return [
        mode
        for i, mode in enumerate(modes)
        if not (mode.is_anonymous and i and modes[i - 1].space is mode.space)
    ]


def as_any_root(sheet: Sheet, mode: Traits, value: sp.Expr) -> sp.Expr:
    """What is said of a mode that stands for all the roots of its factor."""
    return value.xreplace({mode.pole.value: sheet.naming.any_root(mode.space.factor)})


def mode_name(sheet: Sheet, mode: Traits) -> Text:
    if mode.is_anonymous:
        return text("each root of ", sheet.glossary.polynomial_name(mode.space.factor))
    return text(eigenvalue_name(mode.pole))


def tabulate(sheet: Sheet, solution: Modes, modes: Sequence[Traits]) -> None:
    modes = distinguishable(modes)
    tells_W = any(mode.coupling.surviving and not mode.coupling.is_full for mode in modes)
    values = max(len(str(mode.pole.value)) for mode in modes)
    lengths = (len(str(f)) for mode in modes for f in mode.functions_of_order(mode.space.index - 1))
    if not tells_W and values + max(lengths) <= _MAX_SHARED_LENGTH:
        header = ("eigenvalue", "functions", "kind", "behaviour")
        parts: list[list[Sequence[Cell]]] = [
            [_eigenvalues(sheet, m), [f for f, _ in _functions(sheet, m)], *_words(m)] for m in modes
        ]
        _stacked(sheet, header, parts)
    else:
        _stacked(
            sheet, ("eigenvalue", "kind", "behaviour"), [(_eigenvalues(sheet, m), *_words(m)) for m in modes]
        )
        rows: list[list[Sequence[Cell]]] = [
            [[mode_name(sheet, mode)], *zip(*_functions(sheet, mode))] for mode in modes
        ]
        header_W = [text("in ", letter("W"))] * tells_W
        _stacked(sheet, ("mode", "functions", *header_W), [row[: 2 + tells_W] for row in rows])
    _numbers_and_couplings(sheet, solution, modes)


def _stacked(sheet: Sheet, header: Sequence[str | Text], modes: Sequence[Sequence[Sequence[Cell]]]) -> None:
    """Each mode gives a few lines of each column."""
    rows = [
        tuple(column[i] if i < len(column) else _BLANK for column in columns)
        for columns in modes
        for i in range(max(map(len, columns)))
    ]
    sheet.add(Table(tuple(map(text, header)), tuple(rows)))


def _eigenvalues(sheet: Sheet, mode: Traits) -> list[Cell]:
    pole, members = mode.pole, (False, True)[: 1 + mode.pole.pair]
    if mode.is_anonymous:
        return [mode_name(sheet, mode)]
    if pole.is_named:
        return [text(eigenvalue_name(pole, lower)) for lower in members]
    cells: list[Cell] = []
    for lower in members:
        value = pole.at(pole.extension.root.coordinates, lower)
        is_long = is_long_constant(unaliased(value)) and not sheet.exact
        links = approximately(value, DIGITS) if is_long else (eigenvalue_formula(pole, lower),)
        cells.append(text(claim(eigenvalue_name(pole, lower), *links)))
    return cells


def _words(mode: Traits) -> Iterator[list[Cell]]:
    return ([text(word or "depends")] for word in (mode.kind, mode.behaviour))


def _functions(sheet: Sheet, mode: Traits) -> Iterator[tuple[Text, Text]]:
    """Each function, and whether it survives in W. The middle of a long chain is left out."""
    count, surviving = mode.space.index, mode.coupling.surviving or 0
    for order in range(count):
        if count <= _MAX_LISTED_ORDERS or order in (0, surviving - 1, surviving, count - 1):
            for function in mode.functions_of_order(order):
                shown = as_any_root(sheet, mode, function) if mode.is_anonymous else function
                yield text(shown), yes_or_no(order < surviving)
        elif order - 1 in (0, surviving):
            yield text("…"), _BLANK


def _numbers(sheet: Sheet, modes: Sequence[Traits], values: Sequence[sp.Expr | None]) -> list[Cell]:
    """A column is exact if all its constants are short, and in decimals otherwise."""
    constants = [value for value in values if value is not None and balls.is_constant(value)]
    is_long = any(len(str(x)) > _MAX_NUMBER_LENGTH or x.atoms(Alias, sp.log) for x in constants)
    cells: list[Cell] = []
    for mode, value in zip(modes, values):
        if value is None:
            cells.append(_BLANK)
        elif is_long and not sheet.exact and (rounded := approximately(value, DIGITS)):
            cells.append(claim(value, *rounded))
        else:
            cells.append(text(as_any_root(sheet, mode, value) if mode.is_anonymous else value))
    return cells


def _numbers_and_couplings(sheet: Sheet, solution: Modes, modes: Sequence[Traits]) -> None:
    """A column that no mode needs is left out."""
    numbers = {text(letter("tau")): [mode.time_constant for mode in modes]}
    if sheet.discrete:
        numbers[text(Apply("abs", letter("lambda")))] = [m.modulus if m.oscillates else None for m in modes]
    else:
        numbers[text(letter("omega_n"))] = [mode.natural_frequency for mode in modes]
        numbers[text(letter("zeta"))] = [mode.damping for mode in modes]
    numbers[text("period")] = [mode.period for mode in modes]
    columns = {head: _numbers(sheet, modes, values) for head, values in numbers.items()}
    columns = {head: cells for head, cells in columns.items() if any(cell != _BLANK for cell in cells)}
    remarks = ["Times are in steps."] if sheet.discrete and columns else []
    if any(isinstance(cell, Claim) for cells in columns.values() for cell in cells):
        remarks.append("Decimals are rounded.")
    if solution.has_B:
        columns[text("excitable")] = [yes_or_no(bool(mode.coupling.is_excitable)) for mode in modes]
    if solution.has_C:
        columns[text("observable")] = [yes_or_no(mode.coupling.observation.passes) for mode in modes]
    rows = [
        row for row in zip((mode_name(sheet, m) for m in modes), *columns.values()) if set(row[1:]) - {_BLANK}
    ]
    if rows:
        sheet.add(Table((text("mode"), *columns), tuple(rows)))
    if remarks:
        sheet.say(" ".join(remarks))
