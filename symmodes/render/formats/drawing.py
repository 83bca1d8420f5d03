"""Rectangles of characters, and the ways to put them together."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from symmodes.render.boxes.characters import columns


@dataclass(slots=True)
class Drawing:
    """Lines of one width. `axis` is the line on which the formula continues. It is never changed."""

    lines: Sequence[str]
    axis: int = 0

    @property
    def width(self) -> int:
        return columns(self.lines[0])


def beside(*pieces: Drawing | str) -> Drawing:
    """The pieces from left to right, on one axis."""
    line = ""
    for piece in pieces:
        if isinstance(piece, str):
            line += piece
        elif len(piece.lines) == 1:
            line += piece.lines[0]
        else:
            return _tall_beside([Drawing([x]) if isinstance(x, str) else x for x in pieces])
    return Drawing([line])


def _tall_beside(drawings: list[Drawing]) -> Drawing:
    axis = max(drawing.axis for drawing in drawings)
    height = axis + max(len(drawing.lines) - drawing.axis for drawing in drawings)
    filled = []
    for drawing in drawings:
        blank = [" " * drawing.width]
        lines = [*blank * (axis - drawing.axis), *drawing.lines]
        filled.append(lines + blank * (height - len(lines)))
    return Drawing(["".join(row) for row in zip(*filled)], axis)


def padded(drawing: Drawing, width: int, flush_right: bool = False) -> Drawing:
    spare = width - drawing.width
    if not spare:
        return drawing
    left = spare if flush_right else spare // 2
    return Drawing([" " * left + line + " " * (spare - left) for line in drawing.lines], drawing.axis)


def piled(above: Sequence[str], middle: str, below: Sequence[str]) -> Drawing:
    """Lines centred on each other, with the middle one as the axis."""
    lines = [Drawing([line]) for line in (*above, middle, *below)]
    width = max(line.width for line in lines)
    return Drawing([padded(line, width).lines[0] for line in lines], len(above))
