"""A LaTeX table of modes or eigenvalues, as statements such as kind(λ₁) = aperiodic."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from symmodes.solving.answers.outline import cut

ROW_END = r"\\\\\*?(?:\[[-\d. ]+[a-z]{2}\])?"


def split_environment(body: str, separator: str) -> list[str]:
    """At the separators of one environment, and not at those of the matrices in it."""
    pieces, depth = [""], 0
    for piece in re.split(rf"(\\begin\b|\\end\b|{separator})", body):
        depth += {r"\begin": 1, r"\end": -1}.get(piece, 0)
        if not depth and re.fullmatch(separator, piece):
            pieces.append("")
        else:
            pieces[-1] += piece
    return [piece.replace("\n", " ").strip() for piece in pieces]


def cells_of(body: str) -> list[list[str]]:
    return [split_environment(row, "&") for row in split_environment(body, ROW_END) if row]


class Tables:
    """The tables of one text. A mode may have a name, which one of them ties to its eigenvalue."""

    def __init__(self, is_heading: Callable[[str], bool]) -> None:
        self._is_heading = is_heading
        self._keys: dict[str, str] = {}
        self.eigenvalues: list[str] = []

    def statements(self, body: str) -> list[str] | None:
        """None for a table of numbers, which is a matrix."""
        rows = cells_of(re.sub(r"\$(?:\{?\\approx\}? ?)?", "", body))
        if not rows or not any(re.match("[a-z]{4}", cell) for row in rows for cell in row):
            return None
        has_modes_on_top = any(cell in self._keys for cell in rows[0][1:]) or any(
            row[0] == "functions" for row in rows[1:]
        )
        if has_modes_on_top or sum(self._is_heading(row[0]) for row in rows) > sum(
            map(self._is_heading, rows[0])
        ):
            # The headings run down the side, and one that is blank repeats the one above.
            for above, row in pairwise(rows):
                row[0] = row[0] or above[0]
            rows = [list(column) for column in zip(*rows)]
        return list(self._of_rows(rows[0], rows[1:]))

    def _of_rows(self, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> Iterator[str]:
        column = next((i for i, heading in enumerate(headings) if heading.startswith("eigenvalue")), None)
        key = ""
        for row in rows:
            if column is not None and column < len(row) and row[column]:
                key, *values = (side.strip() for _, side in cut(row[column], r"=|≈|\\approx"))
                self._keys[row[0]] = key
                self.eigenvalues.append(key)
                if values:
                    yield row[column]
            elif row[0]:
                key = self._keys.get(row[0], row[0])
            for place, (heading, cell) in enumerate(zip(headings, row)):
                if cell and place not in (0, column):
                    yield f"{heading}({key}) = {cell}"
