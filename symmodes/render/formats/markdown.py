"""Derivations as Markdown for GitHub, or for Jupyter and Pandoc.

Mathematics goes in ```math fences and $`…`$ spans, the two forms whose backslashes and underscores
GitHub leaves alone. The others know only dollar signs.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from symmodes.render.boxes.characters import printable, with_entities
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
from symmodes.render.fitting.equations import Abreast, Aligned
from symmodes.render.fitting.layout import Column
from symmodes.render.fitting.metrics import DISPLAY, TEXT, Metrics
from symmodes.render.fitting.tables import columns_of, is_numeric
from symmodes.render.formats.latex_math import LatexMath
from symmodes.render.style import Style
from symmodes.trace.steps import Section

_WIDTH = 84
_MARKUP = re.compile(r"[\\`*_\[\]<>|&#~$]")
_OPENS_A_LIST = re.compile(r"^(\d*)([-+=]|(?<=\d)[.)](?= |$))")


def to_markdown(section: Section, style: Style) -> str:
    page = _Page(style)
    chunks = [f"# {_escaped(printable(style.title))}"] if style.title else []
    level, column = len(chunks) + 1, Column(style.room(_WIDTH), Metrics(DISPLAY), Metrics(TEXT))
    chunks += [_paragraph(_escaped(", ".join(byline(style))))]
    chunks += page.chapter(outline(section, style), level, column)
    text = "\n\n".join(filter(None, chunks)) + "\n"
    return with_entities(text) if style.ascii else text


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", text)


def _paragraph(text: str) -> str:
    return _OPENS_A_LIST.sub(r"\1\\\2", text.strip())


def _heading(level: int, text: str) -> str:
    return f"{'#' * min(level, 6)} {text}"


def _quoted(chunks: Iterable[str]) -> str:
    return "\n".join(f"> {line}".rstrip() for line in "\n\n".join(chunks).split("\n"))


class _Page:
    def __init__(self, style: Style) -> None:
        self._math = LatexMath(style, web=True)
        self._dollars = style.dollars

    def chapter(self, chapter: Chapter, level: int, column: Column) -> Iterator[str]:
        column = column.lettered(chapter.spare_letter)
        if chapter.heading:
            yield _heading(level, self._phrase(chapter.heading, column))
            level += 1
        yield from self._blocks(chapter.blocks, level, column)
        for inner in chapter.chapters:
            yield from self.chapter(inner, level, column)
        if chapter.answer:
            yield _heading(level, "Answer")
            yield from self._blocks(chapter.answer, level, column)

    def _blocks(self, blocks: Iterable[Block], level: int, column: Column) -> Iterator[str]:
        math = self._math
        for piece in column.placed(blocks):
            match piece:
                case Paragraph():
                    yield _paragraph(self._phrase(piece.phrase, column))
                case Abreast():
                    yield self._display(
                        math.abreast(piece, lambda remark: math.phrase(column.settled(remark)))
                    )
                case Aligned():
                    yield self._display(math.aligned(piece))
                case Tabular():
                    yield self._table(piece, column)
                case Picture():
                    yield f"Figure (in PDF and HTML): {self._phrase(piece.caption, column)}"
                case Part(number=None):
                    title = f"**{self._phrase(piece.title, column).strip()}**"
                    yield _quoted([title, *self._blocks(piece.blocks, level, column.narrowed(3))])
                case Part():
                    yield _heading(level, f"{piece.number}. {self._phrase(piece.title, column)}")
                    yield from self._blocks(piece.blocks, level, column)

    def _table(self, table: Tabular, column: Column) -> str:
        """GitHub needs a header, so the first row serves where there is none."""
        columns = columns_of(table)
        rows = [[self._phrase(cell, column) for cell in row] for row in zip(*columns)]
        rows.insert(1, ["--:" if is_numeric(cells[1:]) else ":--" for cells in columns])
        return "\n".join(f"| {' | '.join(row)} |" for row in rows)

    def _display(self, source: str) -> str:
        """On one line: GitHub spoils a backslash at the end of a line, and Jupyter a quoted one's start."""
        return f"$${source}$$" if self._dollars else f"```math\n{source}\n```"

    def _phrase(self, phrase: Phrase, column: Column) -> str:
        text, follows_span = "", False
        opening, closing = ("$", "$") if self._dollars else ("$`", "`$")
        for part in phrase:
            # GitHub sees a span only after a space or a bracket, and not before a letter.
            if isinstance(part, str):
                if follows_span and part[:1].isalnum():
                    text += " "
                text += _escaped(part)
            else:
                spans = (self._math.write(box, TEXT).strip() for box in column.pieces(part, 0.9))
                if text[-1:] not in " (":
                    text += " "
                text += " ".join(opening + span + closing for span in spans)
            follows_span = not isinstance(part, str)
        return text
