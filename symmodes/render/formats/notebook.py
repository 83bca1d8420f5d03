"""A short section as one LaTeX formula, which is what a notebook asks of a result."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from symmodes.render.boxes.outline import Block, Paragraph, Phrase, Tabular, outline
from symmodes.render.fitting.equations import Abreast, Aligned
from symmodes.render.fitting.layout import Column
from symmodes.render.fitting.metrics import DISPLAY, TEXT, Metrics
from symmodes.render.fitting.tables import columns_of
from symmodes.render.formats.latex_math import LatexMath
from symmodes.render.style import Style
from symmodes.trace.steps import Section

_WIDTH = 96


def to_formula(section: Section, style: Style) -> str:
    """The section's opening, a line for each equation or line of prose, without dollar signs."""
    chapter = outline(section, style)
    column = Column(_WIDTH, Metrics(DISPLAY), Metrics(TEXT), chapter.spare_letter)
    lines = list(_lines(chapter.blocks, column, LatexMath(style, web=True)))
    return lines[0] if len(lines) == 1 else _array("l", [rf"\displaystyle {line}" for line in lines])


def _array(columns: str, lines: Iterable[str]) -> str:
    body = r" \\[1ex] ".join(lines)
    return rf"\begin{{array}}{{{columns}}} {body} \end{{array}}"


def _lines(blocks: Iterable[Block], column: Column, math: LatexMath) -> Iterator[str]:
    for piece in column.placed(blocks):
        match piece:
            case Abreast():
                yield math.abreast(piece, lambda remark: math.phrase(column.settled(remark)))
            case Aligned():
                yield math.aligned(piece)
            case Paragraph():
                yield from map(math.phrase, _wrapped(column.settled(piece.phrase), column))
            case Tabular():
                columns = columns_of(piece)
                rows = [" & ".join(math.phrase(column.settled(x)) for x in row) for row in zip(*columns)]
                if piece.header:
                    rows[1] = rf"\hline {rows[1]}"
                yield _array("l" * len(columns), rows)


def _wrapped(phrase: Phrase, column: Column) -> Iterator[Phrase]:
    """MathJax breaks no lines, so they break here, before a word."""
    line: Phrase = ()
    for part in phrase:
        for piece in re.split("(?<= )", part) if isinstance(part, str) else (part,):
            may_break = line and isinstance(line[-1], str) and line[-1].endswith(" ")
            if may_break and column.phrase_width((*line, piece)) > column.room:
                yield line
                line = ()
            if line and isinstance(piece, str) and isinstance(line[-1], str):
                line = (*line[:-1], line[-1] + piece)
            elif piece:
                line = (*line, piece)
    yield line
