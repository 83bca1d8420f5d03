"""Errors that say where: which matrix, which entry, and a caret under the text."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeVar

from symmodes.errors import InputError, SymmodesError

Error = TypeVar("Error", bound=SymmodesError)

_CONTEXT = 36  # characters shown on each side of a caret


def pointed(error: Error, text: str, at: int) -> Error:
    """The error with the offending line under it, and a caret under offset `at`."""
    if "\n" in str(error):  # it has its caret already
        return error
    start = text.rfind("\n", 0, at) + 1
    before, after = text[start:at], text[at : at + _CONTEXT].partition("\n")[0]
    if len(before) > _CONTEXT:
        before = "..." + before[-_CONTEXT:]
    line = "".join(c if c.isprintable() else " " for c in before + after).rstrip()
    number = text.count("\n", 0, at) + 1
    where = f" (line {number})" if "\n" in text.strip() else ""
    return type(error)(f"{error}{where}\n    {line}\n    {' ' * len(before)}^")


def fault(message: str, text: str, at: int) -> InputError:
    """An input error that points at offset `at` of the text."""
    return pointed(InputError(message), text, at)


def within(place: str, error: Error) -> Error:
    """The error, opened by the place where it happened."""
    return type(error)(f"{place}: {error}")


def entry_place(row: int, column: int) -> str:
    """An entry's place as people count, from indices that start at 0."""
    return f"row {row + 1}, column {column + 1}"


def quoted(value: object) -> str:
    """A short, single-line quotation of what the user wrote."""
    text = str(value)
    return repr(text if len(text) <= 40 else text[:37] + "...")


def suggestion(word: str, choices: Iterable[str], likeness: float = 0.6) -> str:
    """'; did you mean …?' with the nearest choice, or nothing where none is near."""
    from difflib import get_close_matches

    by_lower_case = {choice.lower(): choice for choice in choices}
    nearest = get_close_matches(word[:40].lower(), by_lower_case, n=1, cutoff=likeness)
    return f"; did you mean {by_lower_case[nearest[0]]!r}?" if nearest else ""
