"""Rectangles of characters, and the ways to put them together."""

from __future__ import annotations

from collections.abc import Sequence
from operator import add

from symmodes.render.boxes.characters import columns


class Drawing:
    """Lines of one width. `axis` is the line on which the formula continues. It is never changed."""

    __slots__ = ("axis", "lines", "width")

    def __init__(self, lines: Sequence[str], axis: int = 0, width: int | None = None) -> None:
        self.lines, self.axis = lines, axis
        self.width: int = columns(lines[0]) if width is None else width


def beside(*pieces: Drawing | str) -> Drawing:
    """The pieces from left to right, on one axis."""
    lines, axis, width = [""], 0, 0
    for piece in pieces:
        if isinstance(piece, str):
            text, size = piece, columns(piece)
        elif len(piece.lines) == 1:
            text, size = piece.lines[0], piece.width
        else:
            lines, axis = _with_tall(lines, axis, width, piece), max(axis, piece.axis)
            width += piece.width
            continue
        if len(lines) == 1:
            lines[0] += text
        else:
            lines = [line + (text if i == axis else " " * size) for i, line in enumerate(lines)]
        width += size
    return Drawing(lines, axis, width)


def _with_tall(lines: list[str], axis: int, width: int, piece: Drawing) -> list[str]:
    """The lines with a piece on their right. Whichever is shorter is filled with blanks."""
    above = piece.axis - axis
    below = len(piece.lines) - len(lines) - above
    left = [" " * width] * above + lines + [" " * width] * below
    right = [" " * piece.width] * -above + list(piece.lines) + [" " * piece.width] * -below
    return list(map(add, left, right))


def padded(drawing: Drawing, width: int, flush_right: bool = False) -> Drawing:
    spare = width - drawing.width
    if not spare:
        return drawing
    left = spare if flush_right else spare // 2
    return Drawing([" " * left + line + " " * (spare - left) for line in drawing.lines], drawing.axis, width)


def piled(above: Sequence[str], middle: str, below: Sequence[str]) -> Drawing:
    """Lines centred on each other, with the middle one as the axis."""
    lines = [Drawing([line]) for line in (*above, middle, *below)]
    width = max(line.width for line in lines)
    return Drawing([padded(line, width).lines[0] for line in lines], len(above), width)
