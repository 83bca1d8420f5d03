"""Breaking one formula into lines: at sums, then at products, and inside a term only when it must."""

from __future__ import annotations

from dataclasses import replace
from typing import Protocol

from symmodes.render.boxes.tree import (
    EMPTY,
    EULER,
    ONE,
    Alternatives,
    Binomial,
    Box,
    Call,
    Fenced,
    Fraction,
    Large,
    Letter,
    Matrix,
    Number,
    Radical,
    Row,
    Script,
    Word,
    as_base,
    as_factor,
    called,
    contains,
    flattened,
    listed,
    matrices,
    rebuilt,
)

CONTINUED = "\\"
"""Ends a line in the middle of a number."""


class Ruler(Protocol):
    """How a format measures. Widths are in the width of one digit."""

    def width(self, box: Box) -> float: ...

    def prose_width(self, text: str) -> float: ...

    def too_tall(self, matrix: Matrix) -> bool:
        """Whether the matrix would not go on one page."""


def chosen(box: Box, room: float, ruler: Ruler) -> Box:
    """The box with each of its Alternatives replaced by the first way that fits, or else the last."""
    return _chosen(box, room, ruler) if contains(box, Alternatives) else box


def _chosen(box: Box, room: float, ruler: Ruler) -> Box:
    if not isinstance(box, Alternatives):
        return rebuilt(box, lambda child: _chosen(child, room, ruler))
    for way in box.ways:
        way = chosen(way, room, ruler)
        if _fits(way, room, ruler):
            break
    return way


def _fits(way: Box, room: float, ruler: Ruler) -> bool:
    """A scalar has to go on one line. Matrices may take several, if none has to be taken apart."""
    grids = list(matrices(way))
    if not grids:
        return ruler.width(way) <= room
    slack = 0 if isinstance(way, Matrix) else 4
    return all(ruler.width(grid) + slack <= room for grid in grids)


def lines_of(box: Box, first: float, later: float, ruler: Ruler) -> list[Box]:
    """The box in lines, the first and the later ones within these widths."""
    lines: list[Box] = []
    rest: Box | None = box
    while rest is not None:
        line, rest = _Cutter(ruler, later).cut(rest, later if lines else first)
        lines.append(line)
    return lines


class _Cutter:
    """Cuts a box in two of the same kind, so that signs and brackets stay where they were."""

    def __init__(self, ruler: Ruler, line: float) -> None:
        self._width = ruler.width
        self._line = line

    def cut(self, box: Box, room: float) -> tuple[Box, Box | None]:
        """As much as fits, or else as little as can be cut off; and the rest, if any."""
        if self._width(box) <= room:
            return box, None
        match box:
            case Row():
                return self._cut_row(box, room)
            case Fenced(body, opening, closing):
                head, rest = self.cut(body, room - self._margin(box, body))
                if rest is not None:
                    return Fenced(head, opening, ""), Fenced(rest, "", closing)
                return Fenced(head, opening, closing), None
            case Call(name, argument) if self._width(name) < room / 2:
                head, rest = self.cut(argument, room - self._margin(box, argument))
                return Call(name, head), rest
            case Script(Fenced() as base) if (margin := self._margin(box, base)) < room / 2:
                head, rest = self.cut(base, room - margin)
                return (replace(box, base=head), None) if rest is None else (head, replace(box, base=rest))
            case Number(text) | Word(text) | Letter(text) if len(text) > 1 and self._width(box) > 8:
                return self._cut_characters(box, text, room)
        unfolded = _unfolded(box)
        return (box, None) if unfolded is None else self.cut(unfolded, room)

    def _margin(self, outer: Box, inner: Box) -> float:
        return max(self._width(outer) - self._width(inner), 0) + 0.5

    def _cut_characters(self, box: Box, text: str, room: float) -> tuple[Box, Box]:
        size = min(max(int(len(text) * (room - 2) / self._width(box)), 1), len(text) - 1)
        kind = type(box)
        return Fenced(kind(text[:size]), "", CONTINUED), kind(text[size:])  # type: ignore[call-arg]

    def _cut_row(self, row: Row, room: float) -> tuple[Box, Box | None]:
        kind, parts = row.kind, row.parts
        count = 0
        while count < len(parts) and self._width(_ending(row, count + 1)) <= room:
            count += 1
        joint, part = parts[count]
        if kind == "product" and isinstance(part, Fraction):
            part = Fenced(part)
        taken = self._width(Row(kind, (*parts[:count], (joint, Fenced(ONE))))) - 2
        # A factor that needs several lines anyway starts beside its coefficient.
        starts_here = kind == "product" and self._width(part) + 3 > self._line and taken < room / 2
        if count and not (starts_here and not contains(part, Matrix)):
            return _ending(row, count), _continuation(row, count)
        head, rest = self.cut(part, room - taken)
        started = Row(kind, (*parts[:count], (joint, head), *parts[count + 1 :]))
        if rest is None:
            return _ending(started, count + 1), _continuation(row, count + 1)
        return Row(kind, started.parts[: count + 1]), Row(kind, (("", rest), *parts[count + 1 :]))


def _ending(row: Row, count: int) -> Row:
    """The first parts of a row. A comma stays on their line."""
    following = row.parts[count][0] if count < len(row.parts) else ""
    return Row(row.kind, row.parts[:count] + ((following, EMPTY),) * (following in (",", ";")))


def _continuation(row: Row, count: int) -> Row | None:
    if count == len(row.parts):
        return None
    joint, part = row.parts[count]
    joint = {",": "", ";": "", "": "·" if row.kind == "product" else ""}.get(joint, joint)
    return Row(row.kind, ((joint, part), *row.parts[count + 1 :]))


def _unfolded(box: Box) -> Box | None:
    """The same value in a form that a line can break inside."""
    match box:
        case Fraction(top, bottom):
            divisor = bottom if isinstance(bottom, Script) else as_base(bottom)
            return Row("product", (("", as_factor(top)), ("/", divisor)))
        case Radical(body):
            return Script(Fenced(body), None, Fraction(ONE, Number("2")))
        case Binomial(top, bottom):
            return called("C", top, bottom)
        case Matrix():
            return flattened(box)
        case Script(base, None, Box() as exponent) if base == EULER:
            return called("exp", exponent)
        case Script(base, below, above):
            scripts = [(mark, Fenced(part)) for mark, part in (("_", below), ("^", above)) if part]
            return Row("list", (("", base), *scripts))
        case Call(Large(sign, below, above), argument):
            limits = Fenced(listed(limit for limit in (below, above) if limit), "[", "]")
            return Row("list", (("", Call(Large(sign), limits)), (" ", argument)))
        case Call(head, argument):
            return Row("list", (("", head), (" ", argument)))
    return None
