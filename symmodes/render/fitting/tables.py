"""Fitting tables to a width."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from symmodes.render.boxes.outline import Paragraph, Phrase, Tabular
from symmodes.render.boxes.tree import Box, is_numeral

COLUMN_GAP = 3


def columns_of(table: Tabular) -> list[list[Phrase]]:
    """The cells column by column, the header first, with short rows filled up."""
    rows = [table.header, *table.rows] if table.header else table.rows
    return [[row[j] if j < len(row) else () for row in rows] for j in range(max(map(len, rows)))]


def body_of(table: Tabular, column: list[Phrase]) -> list[Phrase]:
    """One of its columns, without the header."""
    return column[1:] if table.header else column


def is_numeric(cells: Sequence[Phrase]) -> bool:
    """Whether the cells hold only numbers, which are set flush right."""
    parts = [part for cell in cells for part in cell]
    return all(is_numeral(part) if isinstance(part, Box) else part.isdigit() for part in parts)


def fitted(table: Tabular, room: float, width: Callable[[Phrase], float]) -> Iterator[Tabular | Paragraph]:
    """The table as it is, or turned on its side, or in groups of columns, or else row by row as prose."""
    columns = columns_of(table)
    groups = _groups(columns, room, width)
    if table.header and (groups is None or len(groups) > 1):
        turned = _groups([list(row) for row in zip(*columns)], room, width)
        if turned and (groups is None or len(turned) <= len(groups)):
            yield from (Tabular((), tuple(zip(*group))) for group in turned)
            return
    if groups is None:
        yield from (Paragraph(_as_prose(table.header, row)) for row in table.rows)
        return
    for group in groups:
        rows = tuple(zip(*group))
        yield Tabular(rows[0], rows[1:]) if table.header else Tabular((), rows)


def _groups(
    columns: list[list[Phrase]], room: float, width: Callable[[Phrase], float]
) -> list[list[list[Phrase]]] | None:
    """Groups of columns that fit, each led by the first column; None if some column is too wide."""
    first, *widths = (max(map(width, column)) for column in columns)
    if first + max((COLUMN_GAP + width for width in widths), default=0) > room:
        return None
    groups, used = [[columns[0]]], first
    for column, needed in zip(columns[1:], widths):
        if used + COLUMN_GAP + needed > room:
            groups.append([columns[0]])
            used = first
        groups[-1].append(column)
        used += COLUMN_GAP + needed
    return groups


def _as_prose(header: tuple[Phrase, ...], row: tuple[Phrase, ...]) -> Phrase:
    parts: list[str | Box] = []
    for j, cell in enumerate(row):
        if cell:
            label = (*header[j], ": ") if j < len(header) and header[j] else ()
            if parts:
                parts.append("; ")
            parts += [*label, *cell]
    return tuple(parts)
