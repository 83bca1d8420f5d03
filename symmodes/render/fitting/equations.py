"""Fitting displayed equations to a width, without ever wrapping a matrix in mid-row."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from symmodes.render.boxes.outline import Display, Paragraph, Phrase
from symmodes.render.boxes.tree import (
    ZERO,
    Box,
    Call,
    Fenced,
    Letter,
    Matrix,
    Number,
    Row,
    Script,
    Word,
    contains,
    listed,
    matrices,
    rebuilt,
)
from symmodes.render.fitting.breaking import Ruler, chosen, lines_of

GAP, REMARK_GAP = 4, 2
"""The space between equations side by side, and the further space on each side of a remark."""
_RELATION = 3
_MOST_LISTED_ENTRIES = 9
_UNEVEN_HEADS = 8
_LONGEST_ALIGNMENT = 60


@dataclass(slots=True)
class Line:
    """A line opens with a relation, unless it is `continued` from the side above."""

    box: Box
    continued: bool = False


@dataclass(slots=True)
class Aligned:
    """One equation. Its lines stand to the right of its `head`, which may be absent."""

    head: Box | None
    lines: list[Line]


@dataclass(slots=True)
class Abreast:
    """Equations that share one line, each with its remark, which may be empty."""

    cells: list[tuple[Row, Phrase]]


Fitted = Aligned | Abreast | Paragraph


class Fitter:
    """Fits equations within one width."""

    def __init__(
        self, ruler: Ruler, room: float, phrase_width: Callable[[Phrase], float], letter: str
    ) -> None:
        self._ruler = ruler
        self._room = room
        self._phrase_width = phrase_width
        self._letter = letter
        self._set_apart = 0

    def fit(self, display: Display) -> Iterator[Fitted]:
        cells: list[tuple[Row, Phrase]] = []
        used = 0.0
        for equation in display.equations:
            chain, remark = chosen(equation.chain, self._room - _RELATION, self._ruler), equation.remark
            assert isinstance(chain, Row)
            width = self._ruler.width(chain) + (REMARK_GAP + self._phrase_width(remark) if remark else 0)
            if cells and (used + width > self._room or self._is_tall(chain)):
                yield Abreast(cells)
                cells, used = [], 0
            if width <= self._room and not self._is_tall(chain):
                cells.append((chain, remark))
                used += width + GAP + (REMARK_GAP if remark else 0)
            else:
                yield from self._chain(chain)
                if remark:
                    yield Paragraph(as_sentence(remark))
        if cells:
            yield Abreast(cells)

    def _is_tall(self, box: Box) -> bool:
        return any(map(self._ruler.too_tall, matrices(box)))

    def _chain(self, chain: Row) -> Iterator[Fitted]:
        if self._ruler.width(chain) <= self._room and not self._is_tall(chain):
            yield Abreast([(chain, ())])
            return
        (_, name), (relation, last) = chain.parts[0], chain.parts[-1]
        named = (
            len(chain.parts) > 1 and self._ruler.width(name) < self._room / 3 and not contains(name, Matrix)
        )
        if named and isinstance(last, Matrix) and self._is_unwieldy(last, _RELATION) and relation in "=≈":
            if len(chain.parts) > 2:
                yield from self._chain(Row("list", chain.parts[:-1]))
            exact = all(joint in "=" for joint, _ in chain.parts)
            yield from self._in_pieces(name, "=" if exact else "≈", last)
            return
        if len(chain.parts) == 1 and isinstance(last, Matrix) and self._is_unwieldy(last, 0):
            yield from self._in_pieces(Letter(self._letter), "=", last)
            return
        apart: list[tuple[Box, Matrix]] = []
        parts = tuple((joint, self._abbreviated(side, apart, _RELATION)) for joint, side in chain.parts)
        yield self._aligned(parts)
        if apart:
            yield Paragraph(("where",))
        for label, matrix in apart:
            yield from self._chain(Row("list", (("", label), ("=", matrix))))

    def _is_unwieldy(self, matrix: Matrix, margin: float) -> bool:
        return self._ruler.width(matrix) + margin > self._room or self._ruler.too_tall(matrix)

    def _abbreviated(self, box: Box, apart: list[tuple[Box, Matrix]], margin: float) -> Box:
        """The box with a name in place of each matrix that is too large for it."""
        if not contains(box, Matrix):
            return box
        if not isinstance(box, Matrix):
            margin += 3 + (self._ruler.width(box.head) if isinstance(box, Call) else 0)
            return rebuilt(box, lambda child: self._abbreviated(child, apart, margin))
        if not self._is_unwieldy(box, margin):
            return box
        self._set_apart += 1
        apart.append((Script(Letter(self._letter), Number(str(self._set_apart))), box))
        return apart[-1][0]

    def _aligned(self, parts: tuple[tuple[str, Box], ...]) -> Aligned:
        """The sides hang beside the first one, unless that costs lines or would take a matrix apart."""
        (_, head), sides = parts[0], parts[1:]
        beside = self._room - self._ruler.width(head) - 1
        if not sides or beside < 0.6 * self._room:
            return Aligned(None, self._lines(parts, self._room))
        hanging = Aligned(head, self._lines(sides, beside))
        is_whole = all(self._stays_whole(side, beside) for _, side in sides)
        if is_whole and _count_matrices(hanging) == len(matrices(Row("list", parts))):
            return hanging
        flush = Aligned(None, self._lines(parts, self._room))
        if _count_matrices(hanging) < _count_matrices(flush):
            return flush
        return hanging if is_whole or len(hanging.lines) <= len(flush.lines) else flush

    def _lines(self, parts: tuple[tuple[str, Box], ...], room: float) -> list[Line]:
        width = self._ruler.width
        lines: list[Line] = []
        shared: tuple[tuple[str, Box], ...] = ()
        for part in parts:
            if shared and width(Row("list", (*shared, part))) <= room:
                shared += (part,)
                lines[-1] = Line(Row("list", shared))
                continue
            first, *later = lines_of(Row("list", (part,)), room, room - 2, self._ruler)
            lines += [Line(first), *(Line(box, continued=True) for box in later)]
            shared = () if later else (part,)
        return lines

    def _stays_whole(self, side: Box, room: float) -> bool:
        """Whether the side's matrices, each with its coefficient, fit in this room."""
        terms = [term for _, term in side.parts] if isinstance(side, Row) and side.kind == "sum" else [side]
        margin = 2 if isinstance(side, Matrix) else 5
        widths = (self._ruler.width(term) + margin for term in terms if contains(term, Matrix))
        return all(width <= room for width in widths)

    def _in_pieces(self, name: Box, relation: str, matrix: Matrix) -> Iterator[Fitted]:
        """A matrix in blocks of columns where that takes few of them, or else entry by entry."""
        height = len(matrix.rows)
        while height > 1 and self._ruler.too_tall(_block(matrix, range(height), range(len(matrix.rows[0])))):
            height = (height + 1) // 2
        spans = self._column_spans(matrix)
        is_small = len(matrix.rows) * len(matrix.rows[0]) <= _MOST_LISTED_ENTRIES
        if spans is None or (is_small and len(spans[0]) == 1):
            yield from self._entries(name, relation, matrix)
            return
        for top in range(0, len(matrix.rows), height):
            rows = range(top, min(top + height, len(matrix.rows)))
            for span in spans:
                places = []
                if height < len(matrix.rows):
                    places.append(_span("row", rows))
                if len(spans) > 1:
                    places.append(_span("column", span))
                label = Row("list", (("", Word(", ".join(places) + " of")), (" ", name)))
                yield self._aligned((("", label), (relation, _block(matrix, rows, span))))

    def _column_spans(self, matrix: Matrix) -> list[range] | None:
        rows, count = range(len(matrix.rows)), len(matrix.rows[0])
        widths = [self._ruler.width(_block(matrix, rows, range(j, j + 1))) for j in range(count)]
        if max(widths) + 3 > self._room or len(rows) == 1:
            return None
        # Blocks of even size look better than full ones and a remainder.
        for blocks in range(max(int(self._ruler.width(matrix) / self._room), 1), count + 1):
            size = -(-count // blocks)
            spans = [range(left, min(left + size, count)) for left in range(0, count, size)]
            if not any(self._ruler.width(_block(matrix, rows, span)) + 3 > self._room for span in spans):
                return spans
        return None

    def _entries(self, name: Box, relation: str, matrix: Matrix) -> Iterator[Fitted]:
        entries = [(i, j, entry) for i, row in enumerate(matrix.rows, 1) for j, entry in enumerate(row, 1)]
        omit_zeros = 1 < sum(entry == ZERO for _, _, entry in entries) < len(entries)
        for i, j, entry in entries:
            if omit_zeros and entry == ZERO:
                continue
            if len(matrix.rows[0]) == 1:
                index: Box = Number(str(i))
            elif max(len(matrix.rows), len(matrix.rows[0])) < 10:
                index = Number(f"{i}{j}")
            else:
                index = listed((Number(str(i)), Number(str(j))))
            yield from self._chain(Row("list", (("", _indexed(name, index)), (relation, entry))))
        if omit_zeros:
            yield Paragraph(("The other entries of ", name, " are 0."))


def in_alignments(
    pieces: Iterable[Aligned | Abreast], room: float, ruler: Ruler
) -> Iterator[Abreast | list[Aligned]]:
    """The pieces, with equations that follow each other grouped where they fit with their = aligned."""
    group: list[tuple[Aligned | Abreast, Aligned]] = []
    left = right = 0.0

    def finished() -> Iterator[Abreast | list[Aligned]]:
        if len(group) == 1 and isinstance(group[0][0], Abreast):
            yield group[0][0]
        elif group:
            yield [aligned for _, aligned in group]
        group.clear()

    for piece in pieces:
        if isinstance(piece, Aligned):
            aligned = piece
        else:
            chain, remark = piece.cells[0]
            if len(piece.cells) > 1 or remark or len(chain.parts) < 2:
                yield from finished()
                yield piece
                continue
            aligned = Aligned(chain.parts[0][1], [Line(Row("list", chain.parts[1:]))])
        head = ruler.width(aligned.head) if aligned.head else 0
        rest = max(ruler.width(line.box) + 2 * line.continued for line in aligned.lines)
        is_uneven = abs(head - left) > _UNEVEN_HEADS or not (head and left)
        if is_uneven or max(left, head) + max(right, rest) > room or len(group) >= _LONGEST_ALIGNMENT:
            yield from finished()
        left, right = (max(left, head), max(right, rest)) if group else (head, rest)
        group.append((piece, aligned))
    yield from finished()


def _count_matrices(aligned: Aligned) -> int:
    boxes = [aligned.head or ZERO, *(line.box for line in aligned.lines)]
    return sum(len(matrices(box)) for box in boxes)


def as_sentence(remark: Phrase) -> Phrase:
    """A remark that has to stand alone, below its equation."""
    first, *later = remark
    if isinstance(first, str):
        if first.startswith("("):
            return remark
        if first[0].isascii() and first[1:2].isalpha():
            first = first[0].upper() + first[1:]
    is_closed = isinstance(remark[-1], str) and remark[-1].endswith(".")
    return (first, *later) if is_closed else (first, *later, ".")


def _indexed(name: Box, index: Box) -> Box:
    """A₁₂, G₁₂(s), or else [e^{At}]₁₂."""
    match name:
        case Letter():
            return Script(name, index)
        case Call(Letter() as head, argument) if head.text.isascii():
            return Call(Script(head, index), argument)
        case Call(Script(Letter() as head, Word() as kind, None), argument):
            return Call(Script(head, listed((kind, index))), argument)
    return Script(Fenced(name, "[", "]"), index)


def _block(matrix: Matrix, rows: range, columns: range) -> Matrix:
    return Matrix(
        tuple(matrix.rows[i][columns.start : columns.stop] for i in rows),
        tuple(cut - rows.start for cut in matrix.row_cuts if cut in rows[1:]),
        tuple(cut - columns.start for cut in matrix.column_cuts if cut in columns[1:]),
    )


def _span(noun: str, span: range) -> str:
    return f"{noun} {span.stop}" if len(span) == 1 else f"{noun}s {span.start + 1}–{span.stop}"
