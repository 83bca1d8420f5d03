"""The table of the modes, with what was asked of them. It comes in parts, so that each fits a page."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import Alias, text_of, unaliased
from symmodes.algebra.modal.poles import Pole
from symmodes.algebra.zero.decimals import decimal
from symmodes.jobs.modes.solution import Modes
from symmodes.jobs.modes.traits import Traits
from symmodes.jobs.response.weights import in_decimals
from symmodes.jobs.working.eigenvalues import eigenvalue_formula, eigenvalue_name
from symmodes.trace.display import DIGITS
from symmodes.trace.formulas import Apply, Formula, Name, PlusMinus
from symmodes.trace.glossary import is_long_constant
from symmodes.trace.recorder import claim, letter, text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Claim, Table, Text

Cell = Text | Claim
Column = list[list[Cell]]
"""A few lines for each mode."""

_MAX_NUMBER_LENGTH = 12
_MAX_SHARED_LENGTH = 46
"""Of an eigenvalue and a function as SymPy spells them, for both to stand in one part."""

_MAX_LISTED_ORDERS = 5
_MAX_COLUMNS = 4
_BLANK = text()


def yes_or_no(holds: bool) -> Text:
    return text("yes" if holds else "no")


def _pair(real: sp.Expr, imag: sp.Expr) -> Formula:
    return PlusMinus((sp.I * imag,) if real == 0 else (real, sp.I * imag))


def eigenvalue_pair(pole: Pole) -> Formula:
    """A mode's eigenvalue, or its pair as α ± jω. A named root goes by its name."""
    if pole.is_named:
        return pole.value
    return _pair(pole.real, pole.imag) if pole.pair else eigenvalue_formula(pole)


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


def _label(mode: Traits) -> Name:
    """λ₁, as a name that calls for no definition, since its value stands in the table."""
    return Name(f"lambda_{mode.pole.number}", mode.pole.value)


def mode_name(sheet: Sheet, mode: Traits) -> Text:
    if mode.is_anonymous:
        return text("each root of ", sheet.glossary.polynomial_name(mode.space.factor))
    return text(mode.name or _label(mode))


def _is_rounded(sheet: Sheet, mode: Traits) -> bool:
    value = unaliased(mode.pole.value)
    is_long = sheet.naming.is_rounded(mode.space.factor) or mode.space.degree > 2 or is_long_constant(value)
    return is_long and balls.is_constant(value) and not sheet.exact


def tabulate(sheet: Sheet, solution: Modes, modes: Sequence[Traits]) -> None:
    modes = distinguishable(modes)
    first: dict[Text, Column] = {}
    if any(mode.name for mode in modes):
        first[text("mode")] = [[text(mode.name or "")] for mode in modes]
    first[text("eigenvalue")] = [[_eigenvalue(sheet, mode)] for mode in modes]
    functions, words = _function_columns(sheet, modes), _word_columns(sheet, modes)
    numbers = _number_columns(sheet, modes)
    others = numbers | _coupling_columns(sheet, solution, modes)
    if not (words or others or sheet.wants("eigenvalues", "kind", "behaviour")):
        return
    if len(first) + len(functions) + len(words) > _MAX_COLUMNS or _is_wide(sheet, modes):
        parts = [first | words, functions]
    else:
        parts = [first | functions | words]
    if not (functions or words) and len(first) + len(others) <= _MAX_COLUMNS + 1:
        parts = [first | others]
    else:
        parts.append(others)
    _stacked(sheet, parts[0])
    for part in filter(None, parts[1:]):
        _stacked(
            sheet, {text("mode"): [[mode_name(sheet, mode)] for mode in modes], **part}, skips_blank=True
        )
    remarks = ["Times are in steps."] if sheet.discrete and numbers else []
    if any(isinstance(cell, Claim) for column in numbers.values() for lines in column for cell in lines):
        remarks.append("Decimals are rounded.")
    if remarks:
        sheet.say(" ".join(remarks))


def _is_wide(sheet: Sheet, modes: Sequence[Traits]) -> bool:
    if any(_is_rounded(sheet, mode) and mode.pole.pair for mode in modes):
        return True
    values = max(len(text_of(mode.pole.value)) for mode in modes)
    lengths = (len(text_of(f)) for mode in modes for f in mode.functions_of_order(mode.space.index - 1))
    return values + max(lengths) > _MAX_SHARED_LENGTH


def _stacked(sheet: Sheet, columns: dict[Text, Column], skips_blank: bool = False) -> None:
    """With `skips_blank`, a mode that has nothing but its name gets no row."""
    rows: list[tuple[Cell, ...]] = []
    for place in range(len(next(iter(columns.values())))):
        mode = [column[place] for column in columns.values()]
        if not skips_blank or any(mode[1:]):
            height = max(map(len, mode))
            rows += [tuple(lines[i] if i < len(lines) else _BLANK for lines in mode) for i in range(height)]
    sheet.add(Table(tuple(columns), tuple(rows)))


def _eigenvalue(sheet: Sheet, mode: Traits) -> Text:
    pole = mode.pole
    if mode.is_anonymous:
        return mode_name(sheet, mode)
    if _is_rounded(sheet, mode):
        real = decimal(mode.real if pole.pair else pole.value, DIGITS)
        return text(claim(_label(mode), "≈", _pair(real, decimal(pole.imag, DIGITS)) if pole.pair else real))
    if pole.is_named:
        return text(pole.value)
    return text(claim(eigenvalue_name(pole), eigenvalue_pair(pole)))


def _word_columns(sheet: Sheet, modes: Sequence[Traits]) -> dict[Text, Column]:
    """A word that depends on the parameters for every mode gets no column, unless it was asked for."""
    words: dict[str, list[str | None]] = {
        "kind": [mode.kind for mode in modes],
        "behaviour": [mode.behaviour for mode in modes],
    }
    return {
        text(part): [[text(word or "depends")] for word in column]
        for part, column in words.items()
        if sheet.is_asked(part) or (sheet.wants(part) and any(column))
    }


def _function_columns(sheet: Sheet, modes: Sequence[Traits]) -> dict[Text, Column]:
    if not sheet.wants("kind", "behaviour"):
        return {}
    lines = [list(_functions(sheet, mode)) for mode in modes]
    columns: dict[Text, Column] = {text("functions"): [[function for function, _ in own] for own in lines]}
    if not sheet.ask and any(mode.coupling.surviving and not mode.coupling.is_full for mode in modes):
        columns[text("in ", letter("W"))] = [[survives for _, survives in own] for own in lines]
    return columns


def _functions(sheet: Sheet, mode: Traits) -> Iterator[tuple[Text, Text]]:
    """Each function, and whether it survives in W. The middle of a long chain is left out."""
    count, surviving = mode.space.index, mode.coupling.surviving or 0
    for order in range(count):
        if count <= _MAX_LISTED_ORDERS or order in (0, surviving - 1, surviving, count - 1):
            for function in _shown_functions(sheet, mode, order):
                yield text(function), yes_or_no(order < surviving)
        elif order - 1 in (0, surviving):
            yield text("…"), _BLANK


def _shown_functions(sheet: Sheet, mode: Traits, order: int) -> list[sp.Expr]:
    functions = mode.functions_of_order(order)
    if mode.is_anonymous:
        return [as_any_root(sheet, mode, function) for function in functions]
    if not _is_rounded(sheet, mode):
        return list(functions)
    values = {alias: decimal(alias, DIGITS) for function in functions for alias in function.atoms(Alias)}
    return [function.xreplace(values) for function in functions]


def _numbers(sheet: Sheet, modes: Sequence[Traits], values: Sequence[sp.Expr | None]) -> Column:
    """A column is exact if all its constants are short, and in decimals otherwise."""
    constants = [value for value in values if value is not None and balls.is_constant(value)]
    is_long = any(x.atoms(Alias, sp.log) or len(text_of(x)) > _MAX_NUMBER_LENGTH for x in constants)
    column: Column = []
    for mode, value in zip(modes, values):
        if value is None:
            column.append([])
        elif is_long and not sheet.exact and (rounded := in_decimals(value)):
            column.append([claim(Name("q", value), *rounded)])
        else:
            column.append([text(as_any_root(sheet, mode, value) if mode.is_anonymous else value)])
    return column


def _number_columns(sheet: Sheet, modes: Sequence[Traits]) -> dict[Text, Column]:
    """A column that no mode needs is left out."""
    numbers: dict[Text, list[sp.Expr | None]] = {}
    if sheet.wants("time_constant"):
        numbers[text(letter("tau"))] = [
            mode.time_constant if shows_time_constant(sheet, mode) else None for mode in modes
        ]
    if sheet.discrete and not sheet.ask:
        numbers[text(Apply("abs", letter("lambda")))] = [m.modulus if m.oscillates else None for m in modes]
    if shows_damping(sheet, "natural_frequency"):
        numbers[text(letter("omega_n"))] = [mode.natural_frequency for mode in modes]
    if shows_damping(sheet, "damping"):
        numbers[text(letter("zeta"))] = [mode.damping for mode in modes]
    if sheet.wants("period"):
        numbers[text("period")] = [mode.period for mode in modes]
    columns = {head: _numbers(sheet, modes, values) for head, values in numbers.items()}
    return {head: column for head, column in columns.items() if any(column)}


def shows_time_constant(sheet: Sheet, mode: Traits) -> bool:
    """Courses give a growing mode a negative one in continuous time, but none in discrete time."""
    if mode.time_constant is None or not sheet.wants("time_constant"):
        return False
    return sheet.is_asked("time_constant") or not (sheet.discrete and mode.behaviour == "divergent")


def shows_damping(sheet: Sheet, part: str) -> bool:
    """Whether the natural frequency or the damping is shown: in discrete time, only on request."""
    return sheet.is_asked(part) if sheet.discrete else sheet.wants(part)


def _coupling_columns(sheet: Sheet, solution: Modes, modes: Sequence[Traits]) -> dict[Text, Column]:
    columns: dict[Text, Column] = {}
    if solution.shows_excitable:
        columns[text("excitable")] = [[yes_or_no(bool(mode.coupling.is_excitable))] for mode in modes]
    if solution.shows_observable:
        columns[text("observable")] = [[yes_or_no(mode.coupling.observation.passes)] for mode in modes]
    return columns
