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
    Pile,
    Radical,
    Row,
    Script,
    Word,
    as_factor,
    called,
    contains,
    flattened,
    listed,
    matrices,
    negated,
    rebuilt,
)

CONTINUED = "\\"
"""Ends a line in the middle of a number."""

_MOST_PILED_LINES = 6
_LEAST_PILED_ROOM = 20
_MOST_MEASURED_PARTS = 16


class Ruler(Protocol):
    """How a format measures. Widths are in the width of one digit."""

    @property
    def is_inline(self) -> bool:
        """Whether the mathematics stands in prose, where nothing may take several lines at once."""

    def width(self, box: Box) -> float: ...

    def prose_width(self, text: str) -> float: ...

    def in_an_argument(self) -> Ruler:
        """The ruler for what stands in the brackets of a function."""

    def in_a_pile(self) -> Ruler:
        """The ruler for the lines above or below a fraction's bar."""

    def too_tall(self, matrix: Matrix) -> bool:
        """Whether the matrix would not go on one page."""


def chosen(box: Box, room: float, ruler: Ruler) -> Box:
    """The box with each of its Alternatives replaced by the first way that fits, or else the last."""
    if not contains(box, Alternatives):
        return box
    if not isinstance(box, Alternatives):
        return rebuilt(box, lambda child: chosen(child, room, ruler))
    for way in box.ways:
        way = chosen(way, room, ruler)
        if _fits(way, room, ruler):
            break
    return way


def _fits(way: Box, room: float, ruler: Ruler) -> bool:
    """A scalar has to go on one line. Matrices may take several, if none has to be taken apart."""
    grids = matrices(way)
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

    def __init__(self, ruler: Ruler, line: float, may_pile: bool = True) -> None:
        self._ruler, self._width = ruler, ruler.width
        self._line, self._may_pile = line, may_pile and not ruler.is_inline

    def cut(self, box: Box, room: float) -> tuple[Box, Box | None]:
        """As much as fits, or else as little as can be cut off; and the rest, if any."""
        # A very long row is measured only as far as the line goes, or the work would grow as its square.
        is_long_row = isinstance(box, Row) and len(box.parts) > _MOST_MEASURED_PARTS
        if not is_long_row and self._width(box) <= room:
            return box, None
        match box:
            case Row():
                return self._cut_row(box, room)
            case Fraction():
                return self._cut_fraction(box, room)
            case Fenced(body, opening, closing):
                head, rest = self.cut(body, room - self._margin(box, body))
                if rest is not None:
                    return Fenced(head, opening, ""), Fenced(rest, "", closing)
                return Fenced(head, opening, closing), None
            case Call(name) if self._width(name) < room / 2:
                return self._cut_call(box, room)
            case Script(Fenced() as base) if (margin := self._margin(box, base)) < room / 2:
                head, rest = self.cut(base, room - margin)
                return (replace(box, base=head), None) if rest is None else (head, replace(box, base=rest))
            case Number(text) | Word(text) | Letter(text) if len(text) > 1 and self._width(box) > 8:
                return self._cut_characters(box, text, room)
        unfolded = _unfolded(box)
        return (box, None) if unfolded is None else self.cut(unfolded, room)

    def _cut_call(self, call: Call, room: float) -> tuple[Box, Box | None]:
        name, argument = call.head, call.argument
        if isinstance(name, Large) or not isinstance(argument, Fenced) or contains(argument, Matrix):
            head, rest = self.cut(argument, room - self._margin(call, argument))
            return Call(name, head), rest
        # The argument of a function is written on one level, on its later lines too.
        inner = _Cutter(self._ruler.in_an_argument(), self._line, may_pile=False)
        margin = max(self._width(call) - inner._width(argument), 0) + 0.5
        head, rest = inner.cut(argument, room - margin)
        return Call(name, head), rest and Call(EMPTY, rest)

    def _cut_fraction(self, fraction: Fraction, room: float) -> tuple[Box, Box | None]:
        """No line opens with half a fraction: the bar stays whole, or else the fraction becomes a product."""
        if piled := self._piled(fraction, room):
            return piled, None
        top, bottom = fraction.top, fraction.bottom
        reciprocal = Fraction(ONE, bottom, stacked=True)
        if top != ONE and self._width(Fenced(reciprocal)) + 3 < room:
            return self.cut(Row("product", (("", reciprocal), ("·", as_factor(top)))), room)
        inverse = Script(Fenced(bottom), None, negated(ONE))
        return self.cut(
            inverse if top == ONE else Row("product", (("", as_factor(top)), ("", inverse))), room
        )

    def _piled(self, fraction: Fraction, room: float) -> Fraction | None:
        """The fraction with a few lines above or below its bar, if it then fits."""
        if not self._may_pile or room < _LEAST_PILED_ROOM or contains(fraction, Pile):
            return None
        if self._width(fraction) > _MOST_PILED_LINES * room:
            return None
        halves = []
        for half in (fraction.top, fraction.bottom):
            lines = lines_of(half, room - 2, room - 2, self._ruler.in_a_pile())
            if len(lines) > _MOST_PILED_LINES:
                return None
            halves.append(Pile(tuple(self._evened(half, lines))) if len(lines) > 1 else half)
        piled = Fraction(halves[0], halves[1], stacked=True)
        return piled if self._width(piled) <= room else None

    def _evened(self, half: Box, lines: list[Box]) -> list[Box]:
        """As many lines, of like length. A short last one would seem to be the whole numerator."""
        ruler = self._ruler.in_a_pile()
        widths = [ruler.width(line) for line in lines]
        mean = sum(widths) / len(widths)
        for room in (mean + 3, (mean + max(widths)) / 2):
            if room < max(widths) and len(even := lines_of(half, room, room, ruler)) == len(lines):
                return even
        return lines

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
        if count == len(parts):
            return row, None
        joint, part = parts[count]
        taken = self._width(Row(kind, (*parts[:count], (joint, Fenced(ONE))))) - 2
        if kind == "product" and isinstance(part, Fraction) and not self._piled(part, room - taken):
            part = Fenced(part)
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
    if following in (",", ";"):
        return Row(row.kind, (*row.parts[:count], (following, EMPTY)))
    return Row(row.kind, row.parts[:count])


def _continuation(row: Row, count: int) -> Row | None:
    if count == len(row.parts):
        return None
    joint, part = row.parts[count]
    joint = {",": "", ";": "", "": "·" if row.kind == "product" else ""}.get(joint, joint)
    return Row(row.kind, ((joint, part), *row.parts[count + 1 :]))


def _unfolded(box: Box) -> Box | None:
    """The same value in a form that a line can break inside."""
    match box:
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
