"""Derivations for the terminal."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial

from symmodes.render.boxes.characters import columns, printable
from symmodes.render.boxes.outline import (
    Block,
    Chapter,
    Paragraph,
    Part,
    Phrase,
    Picture,
    Tabular,
    byline,
    outline,
)
from symmodes.render.fitting.equations import GAP, REMARK_GAP, Abreast, Aligned
from symmodes.render.fitting.layout import Column, Placed
from symmodes.render.fitting.tables import COLUMN_GAP, body_of, columns_of, is_numeric
from symmodes.render.formats.drawing import Drawing, beside
from symmodes.render.formats.text_math import TextMath
from symmodes.render.style import Style
from symmodes.trace.steps import Section

_BOLD, _ACCENT, _ANSWER = "1", "1;36", "1;32"
_NARROWEST = 20

Lines = list[str]


def to_text(section: Section, style: Style) -> str:
    """The section as lines of at most `style.width` columns."""
    page = _Page(style)
    column = Column(max(style.width, _NARROWEST), page.math, page.inline)
    chunks = [*page.title(column), *page.chapter(outline(section, style), 0, column)]
    return "\n".join(line.rstrip() for line in _spaced(chunks)) + "\n"


def _spaced(chunks: Iterable[Lines]) -> Lines:
    """The chunks, with an empty line between each two."""
    return [line for chunk in chunks if chunk for line in ("", *chunk)][1:]


def _hanging(lead: str, lines: Lines) -> Lines:
    indent = " " * columns(lead)
    return [(indent if position else lead) + line for position, line in enumerate(lines)]


class _Page:
    def __init__(self, style: Style) -> None:
        self._style = style
        self.math = TextMath(style)
        self.inline = TextMath(style, inline=True)

    def title(self, column: Column) -> Iterator[Lines]:
        if self._style.title:
            yield self._painted(self._wrapped((printable(self._style.title),), column), _BOLD)
        yield self._wrapped((", ".join(byline(self._style)),), column)

    def chapter(self, chapter: Chapter, depth: int, column: Column) -> Iterator[Lines]:
        column = column.lettered(chapter.spare_letter)
        if heading := self._wrapped(chapter.heading, column):
            rule = self._rule(double=depth == 0) * max(map(columns, heading))
            yield self._painted([*heading, rule], _BOLD)
            depth += 1
        yield self._blocks(chapter.blocks, column)
        for inner in chapter.chapters:
            yield from self.chapter(inner, depth, column)
        if chapter.answer:
            rule, room = self._rule(double=False), int(column.room)
            yield self._painted([f"{rule * 2} Answer ".ljust(room, rule)], _ANSWER)
            yield _hanging("   ", self._blocks(chapter.answer, column.narrowed(3)))
            yield self._painted([rule * room], _ANSWER)

    def _rule(self, double: bool) -> str:
        single_rule, double_rule = ("-", "=") if self._style.ascii else ("─", "═")
        return double_rule if double else single_rule

    def _painted(self, lines: Lines, code: str) -> Lines:
        return [f"\x1b[{code}m{line}\x1b[0m" for line in lines] if self._style.colour else lines

    def _blocks(self, blocks: Iterable[Block], column: Column) -> Lines:
        lines: Lines = []
        follows_one_liner = False
        for piece in column.placed(blocks):
            chunk = self._block(piece, column)
            # A run of one-line equations reads as a list, and needs no empty lines.
            is_one_liner = isinstance(piece, Abreast) and len(chunk) == 1
            if lines and chunk and not (is_one_liner and follows_one_liner):
                lines.append("")
            lines += chunk
            follows_one_liner = is_one_liner
        return lines

    def _block(self, piece: Placed, column: Column) -> Lines:
        match piece:
            case Paragraph():
                return self._wrapped(piece.phrase, column)
            case Abreast():
                return list(self.math.level(partial(self._abreast, piece, column)).lines)
            case Aligned():
                return self._aligned(piece)
            case Tabular():
                return self._table(piece, column)
            case Picture():
                return self._wrapped(("Figure (in PDF and HTML): ", *piece.caption), column)
        return self._part(piece, column)

    def _part(self, part: Part, column: Column) -> Lines:
        bullet = "- " if self._style.ascii else "▸ "
        lead = f"{part.number}. " if part.number else bullet
        title = _hanging(lead, self._wrapped(part.title, column.narrowed(len(lead))) or [""])
        indent = len(lead) if column.room > _NARROWEST else 0
        body = _hanging(" " * indent, self._blocks(part.blocks, column.narrowed(indent)))
        return _spaced([self._painted(title, _ACCENT if part.number else _BOLD), body])

    def _abreast(self, abreast: Abreast, column: Column) -> Drawing:
        pieces: list[Drawing | str] = []
        for chain, remark in abreast.cells:
            pieces += [" " * GAP, self.math.draw(chain)]
            if remark:
                pieces.append(" " * REMARK_GAP + self._phrase(remark, column) + " " * REMARK_GAP)
        return beside(*pieces[1:])

    def _aligned(self, aligned: Aligned) -> Lines:
        head = beside(self.math.draw(aligned.head), " ") if aligned.head else Drawing([""])
        lines: Lines = []
        follows_tall = False
        for line in aligned.lines:
            drawing = self.math.level(partial(self.math.draw, line.box))
            is_tall = len(drawing.lines) > 1
            if lines and (is_tall or follows_tall):
                lines.append("")
            lines += beside(head, "  " if line.continued else "", drawing).lines
            head, follows_tall = Drawing([" " * head.width]), is_tall
        return lines

    def _table(self, table: Tabular, column: Column) -> Lines:
        padded = []
        for phrases in columns_of(table):
            cells = [self._phrase(phrase, column) for phrase in phrases]
            width, numeric = max(map(columns, cells)), is_numeric(body_of(table, phrases))
            spaces = [" " * (width - columns(cell)) for cell in cells]
            padded.append([space + cell if numeric else cell + space for cell, space in zip(cells, spaces)])
        lines = [(" " * COLUMN_GAP).join(row) for row in zip(*padded)]
        if table.header:
            lines.insert(1, self._rule(double=False) * columns(lines[0]))
        return lines

    def _phrase(self, phrase: Phrase, column: Column) -> str:
        inline = self.inline
        return "".join(
            inline.plain(p) if isinstance(p, str) else inline.line(column.whole(p)) for p in phrase
        )

    def _words(self, phrase: Phrase, column: Column) -> list[str]:
        """The pieces between which a line may break. A formula that fits in a line is one piece."""
        words = [""]
        for part in phrase:
            if isinstance(part, str):
                first, *later = self.inline.plain(part).split(" ")
            else:
                first, *later = map(self.inline.line, column.narrowed(2).pieces(part, 1))
            words[-1] += first
            words += later
        return [word for word in words if word]

    def _wrapped(self, phrase: Phrase, column: Column) -> Lines:
        lines: Lines = []
        used = 0
        for word in self._words(phrase, column):
            width = columns(word)
            if lines and used + 1 + width <= column.room:
                lines[-1] += " " + word
                used += 1 + width
            elif width <= column.room:
                lines.append(word)
                used = width
            else:
                lines.append("")
                for character in word:
                    if columns(lines[-1] + character) > column.room:
                        lines.append("")
                    lines[-1] += character
                used = columns(lines[-1])
        return lines
