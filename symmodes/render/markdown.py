"""Derivations as Markdown for GitHub.

Mathematics goes in ```math fences and $`…`$ spans, the two forms whose backslashes and underscores
GitHub leaves alone.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from symmodes.render.characters import printable, with_entities
from symmodes.render.equations import Abreast, Aligned
from symmodes.render.latex_math import LatexMath
from symmodes.render.layout import Column
from symmodes.render.metrics import DISPLAY, TEXT, Metrics
from symmodes.render.outline import Block, Chapter, Paragraph, Part, Phrase, Picture, Tabular, byline, outline
from symmodes.render.style import Style
from symmodes.render.tables import columns_of, is_numeric
from symmodes.trace.steps import Section

_WIDTH = 84
_MARKUP = re.compile(r"[\\`*_\[\]<>|&#~$]")
_OPENS_A_LIST = re.compile(r"^(\d*)([-+=]|(?<=\d)[.)](?= |$))")


def to_markdown(section: Section, style: Style) -> str:
    page = _Page(style)
    chunks = [f"# {_escaped(printable(style.title))}"] if style.title else []
    level = len(chunks) + 1
    chunks += [_paragraph(_escaped(", ".join(byline(style))))]
    chunks += page.chapter(outline(section, style), level, Column(_WIDTH, Metrics(DISPLAY), Metrics(TEXT)))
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


def _fence(source: str) -> str:
    return f"```math\n{source}\n```"


class _Page:
    def __init__(self, style: Style) -> None:
        self._math = LatexMath(style, web=True)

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
        for piece in column.placed(blocks):
            match piece:
                case Paragraph():
                    yield _paragraph(self._phrase(piece.phrase, column))
                case Abreast():
                    yield from self._abreast(piece, column)
                case Aligned():
                    rows = " \\\\\n".join(self._math.aligned_rows(piece))
                    yield _fence(f"\\begin{{aligned}}\n{rows}\n\\end{{aligned}}")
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

    def _abreast(self, abreast: Abreast, column: Column) -> Iterator[str]:
        """A remark goes below its equation, where it is prose and not a formula."""
        chains: list[str] = []
        for position, (chain, remark) in enumerate(abreast.cells, 1):
            chains.append(self._math.write(chain))
            if remark or position == len(abreast.cells):
                yield _fence(r" \qquad ".join(chains))
                chains = []
            if remark:
                yield f"({self._phrase(remark, column)})"

    def _table(self, table: Tabular, column: Column) -> str:
        """GitHub needs a header, so the first row serves where there is none."""
        columns = columns_of(table)
        rows = [[self._phrase(cell, column) for cell in row] for row in zip(*columns)]
        rows.insert(1, ["--:" if is_numeric(cells[1:]) else ":--" for cells in columns])
        return "\n".join(f"| {' | '.join(row)} |" for row in rows)

    def _phrase(self, phrase: Phrase, column: Column) -> str:
        text = ""
        for part in phrase:
            if isinstance(part, str):
                text += _escaped(part)
            else:
                spans = " ".join(f"$`{self._math.write(box, TEXT)}`$" for box in column.pieces(part, 0.9))
                # GitHub does not see a span that touches a word or another span.
                text += " " * (text[-1:].isalnum() or text.endswith("`$")) + spans
        return text
