"""Derivations for the terminal."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from symmodes.render.breaking import chosen, lines_of
from symmodes.render.characters import columns, printable
from symmodes.render.equations import GAP, Abreast, Aligned, Fitter
from symmodes.render.outline import (
    Block, Chapter, Display, Paragraph, Part, Phrase, Picture, Tabular, byline, outline,
)  # fmt: skip
from symmodes.render.style import Style
from symmodes.render.tables import COLUMN_GAP, columns_of, fitted, is_numeric
from symmodes.render.text_math import Drawing, TextMath, beside
from symmodes.trace.steps import Section

_BOLD, _ACCENT, _ANSWER = "1", "1;36", "1;32"
_NARROWEST = 20

Lines = list[str]


def to_text(section: Section, style: Style) -> str:
    """The section as lines of at most `style.width` columns."""
    page = _Page(style)
    room = max(style.width, _NARROWEST)
    chunks = [*page.title(room), *page.chapter(outline(section, style), 0, room)]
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
        self._math = TextMath(style)
        self._inline = TextMath(style, inline=True)
        self._letter = "M"

    def title(self, room: int) -> Iterator[Lines]:
        if self._style.title:
            yield self._painted(self._wrapped((printable(self._style.title),), room), _BOLD)
        yield self._wrapped((", ".join(byline(self._style)),), room)

    def chapter(self, chapter: Chapter, depth: int, room: int) -> Iterator[Lines]:
        if heading := self._wrapped(chapter.heading, room):
            rule = self._rule(double=depth == 0) * max(map(columns, heading))
            yield self._painted([*heading, rule], _BOLD)
        self._letter = chapter.spare_letter
        yield self._blocks(chapter.blocks, room)
        for inner in chapter.chapters:
            yield from self.chapter(inner, depth + 1, room)
        if chapter.answer:
            self._letter = chapter.spare_letter
            rule = self._rule(double=False)
            yield self._painted([f"{rule * 2} Answer ".ljust(room, rule)], _ANSWER)
            yield _hanging("   ", self._blocks(chapter.answer, room - 3))
            yield self._painted([rule * room], _ANSWER)

    def _rule(self, double: bool) -> str:
        return ("-=" if self._style.ascii else "─═")[double]

    def _painted(self, lines: Lines, code: str) -> Lines:
        return [f"\x1b[{code}m{line}\x1b[0m" for line in lines] if self._style.colour else lines

    def _blocks(self, blocks: Iterable[Block], room: int) -> Lines:
        lines: Lines = []
        follows_formula = False
        for chunk, is_formula in (piece for block in blocks for piece in self._block(block, room)):
            # A run of one-line equations reads as a list, and needs no empty lines.
            is_formula = is_formula and len(chunk) == 1
            lines += [""] * bool(lines and chunk and not (is_formula and follows_formula)) + chunk
            follows_formula = is_formula
        return lines

    def _block(self, block: Block | Aligned | Abreast, room: int) -> Iterator[tuple[Lines, bool]]:
        """Chunks of lines, each with whether it is an equation."""
        match block:
            case Paragraph():
                yield self._wrapped(block.phrase, room), False
            case Display():
                for piece in Fitter(self._math, room, self._phrase_width, self._letter).fit(block):
                    yield from self._block(piece, room)
            case Abreast():
                yield self._abreast(block), True
            case Aligned():
                yield self._aligned(block), True
            case Tabular():
                for table in fitted(block, room, self._phrase_width):
                    is_prose = isinstance(table, Paragraph)
                    yield self._wrapped(table.phrase, room) if is_prose else self._table(table), False
            case Picture():
                yield self._wrapped(("Figure (in PDF and HTML): ", *block.caption), room), False
            case Part():
                yield self._part(block, room), False

    def _part(self, part: Part, room: int) -> Lines:
        lead = f"{part.number}. " if part.number else "- " if self._style.ascii else "▸ "
        title = _hanging(lead, self._wrapped(part.title, room - len(lead)) or [""])
        indent = len(lead) if room > _NARROWEST else 0
        body = _hanging(" " * indent, self._blocks(part.blocks, room - indent))
        return _spaced([self._painted(title, _ACCENT if part.number else _BOLD), body])

    def _abreast(self, abreast: Abreast) -> Lines:
        pieces: list[Drawing | str] = []
        for chain, remark in abreast.cells:
            pieces += [" " * GAP, self._math.draw(chain)]
            pieces += [" " * GAP + self._phrase(remark)] * bool(remark)
        return list(beside(*pieces[1:]).lines)

    def _aligned(self, aligned: Aligned) -> Lines:
        head = beside(self._math.draw(aligned.head), " ") if aligned.head else Drawing([""])
        drawings = []
        for line in aligned.lines:
            drawings.append(beside(head, "  " * line.continued, self._math.draw(line.box)))
            head = Drawing([" " * head.width])
        lines = list(drawings[0].lines)
        for above, drawing in zip(drawings, drawings[1:]):  # noqa: RUF007
            lines += [""] * (len(above.lines) > 1 and len(drawing.lines) > 1) + list(drawing.lines)
        return lines

    def _table(self, table: Tabular) -> Lines:
        padded = []
        for column in columns_of(table):
            cells = [self._phrase(cell) for cell in column]
            width, numeric = max(map(columns, cells)), is_numeric(column[bool(table.header) :])
            spaces = [" " * (width - columns(cell)) for cell in cells]
            padded.append([space + cell if numeric else cell + space for cell, space in zip(cells, spaces)])
        lines = [(" " * COLUMN_GAP).join(row) for row in zip(*padded)]
        if table.header:
            lines.insert(1, self._rule(double=False) * columns(lines[0]))
        return lines

    def _phrase(self, phrase: Phrase) -> str:
        inline = self._inline
        return "".join(
            inline.plain(part)
            if isinstance(part, str)
            else inline.line(chosen(part, self._style.width, inline))
            for part in phrase
        )

    def _phrase_width(self, phrase: Phrase) -> float:
        return columns(self._phrase(phrase))

    def _words(self, phrase: Phrase, room: int) -> list[str]:
        """The pieces between which a line may break. A formula that fits in a line is one piece."""
        words = [""]
        for part in phrase:
            if isinstance(part, str):
                first, *later = re.split(" +", self._inline.plain(part))
            else:
                boxes = lines_of(chosen(part, room, self._inline), room - 2, room - 2, self._inline)
                first, *later = map(self._inline.line, boxes)
            words[-1] += first
            words += later
        return [word for word in words if word]

    def _wrapped(self, phrase: Phrase, room: int) -> Lines:
        lines: Lines = []
        for word in self._words(phrase, room):
            if lines and columns(lines[-1]) + 1 + columns(word) <= room:
                lines[-1] += " " + word
            elif columns(word) <= room:
                lines.append(word)
            else:
                lines.append("")
                for character in word:
                    lines += [""] * (columns(lines[-1] + character) > room)
                    lines[-1] += character
        return lines
