"""Puts a part together from its numbered members: x₁ and x₂, v₁ and v₂, or G₁₁ to G₂₂."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from symmodes.errors import InputError
from symmodes.jobs.record import Part
from symmodes.reading.problem import Problem
from symmodes.solving.answers.entries import Entry


def in_order(entries: Sequence[Entry]) -> list[Entry]:
    """By their numbers, if they all have one."""
    numbers = [entry.label.numbers for entry in entries]
    if not all(numbers):
        return list(entries)
    own = [entry.label.numbers for entry in entries if not entry.is_conjugate]
    if len(set(own)) < len(own) and entries[0].part.kind != "list":
        twice = next(entry for entry in entries if numbers.count(entry.label.numbers) > 1)
        raise InputError(f"The answer gives {twice.label.written} twice. Keep one.")
    return sorted(entries, key=lambda entry: int(entry.label.numbers[0]))


def assembled(
    problem: Problem, part: Part, entries: Sequence[Entry], values: Sequence[sp.Matrix]
) -> sp.Matrix | str:
    """The matrix, or the name of the first member that is missing."""
    numbers = ["".join(entry.label.numbers) for entry in entries]
    if part.name in ("eigenvectors", "V"):
        columns = [value.T if value.rows == 1 else value for value in values]
        if len({column.rows for column in columns}) > 1:
            raise InputError(f"{part.name}: the vectors have different lengths.")
        if columns[0].rows > 1 or len(problem.rows["A"]) == 1:
            return sp.Matrix.hstack(*columns)
    if stray := next((entry for entry, value in zip(entries, values) if len(value) > 1), None):
        raise InputError(f"{stray.label.written} is one entry of {part.name}, and is given as a matrix.")
    by_number = {number: value[0] for number, value in zip(numbers, values)}
    if all(len(number) == 2 for number in numbers) and "11" in numbers:
        return _by_row_and_column(part, by_number)
    wanted = [str(number + 1) for number in range(max(len(numbers), _length(problem, part)))]
    if missing := [number for number in wanted if number not in by_number]:
        return f"{part.name}{missing[0]}"
    column = sp.Matrix([by_number[number] for number in wanted])
    return column.T if part.name == "K" else column


def _length(problem: Problem, part: Part) -> int:
    rows = problem.rows
    if part.name.startswith("y"):
        return len(rows.get("C", rows["A"]))
    return len(rows["A"]) if part.name.startswith(("x", "K", "L")) else 1


def _by_row_and_column(part: Part, entries: dict[str, sp.Expr]) -> sp.Matrix | str:
    if part.name in ("P", "Q") and all(place[0] <= place[1] for place in entries):  # symmetric
        entries = entries | {place[::-1]: value for place, value in entries.items()}
    height, width = (max(int(place[side]) for place in entries) for side in (0, 1))
    places = [[f"{i + 1}{j + 1}" for j in range(width)] for i in range(height)]
    if missing := [place for row in places for place in row if place not in entries]:
        return f"Entry {missing[0]}"
    return sp.Matrix([[entries[place] for place in row] for row in places])
