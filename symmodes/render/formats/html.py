"""Derivations as one HTML page, or one element for Jupyter, that needs no network and no script."""

from __future__ import annotations

import base64
from collections.abc import Iterable, Iterator
from html import escape
from itertools import pairwise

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
from symmodes.render.boxes.tree import Box, Matrix, Row
from symmodes.render.fitting.equations import Abreast, Aligned
from symmodes.render.fitting.layout import Column, Placed
from symmodes.render.fitting.metrics import DISPLAY, TEXT, Metrics
from symmodes.render.fitting.tables import COLUMN_GAP, body_of, columns_of, is_numeric
from symmodes.render.formats.mathml import MathML
from symmodes.render.formats.stylesheet import ELEMENT_STYLE, PAGE_STYLE
from symmodes.render.formats.text_math import TextMath
from symmodes.render.style import Style
from symmodes.trace.steps import Section

_WIDTH, _PHONE_WIDTH = 80, 37
_PUNCTUATION = ".,;:)"


def to_html(section: Section, style: Style) -> str:
    """A whole page, or with `style.fragment` one element that carries its own style sheet."""
    chapter = outline(section, style)
    column = Column(style.room(_WIDTH), Metrics(DISPLAY), Metrics(TEXT))
    lines = [f"<h1>{escape(printable(style.title))}</h1>"] if style.title else []
    level = len(lines) + (3 if style.fragment else 1)
    if credits := byline(style):
        lines.append(f'<p class="byline">{escape(", ".join(credits))}</p>')
    body = "\n".join([*lines, *_Page(style).chapter(chapter, level, column)])
    if style.fragment:
        text = f'<div class="symmodes">\n<style>{ELEMENT_STYLE}</style>\n{body}\n</div>\n'
    else:
        heading = _plain(chapter.heading, column)
        text = (
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
            '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
            f"<title>{escape(printable(style.title or heading or 'symmodes'))}</title>\n"
            f"<style>{PAGE_STYLE}{ELEMENT_STYLE}</style>\n"
            f'</head>\n<body>\n<main class="symmodes">\n{body}\n</main>\n</body>\n</html>\n'
        )
    return with_entities(text) if style.ascii else text


def _plain(phrase: Phrase, column: Column) -> str:
    """For the places where a page takes no MathML."""
    math = TextMath(Style(), inline=True)
    return "".join(part if isinstance(part, str) else math.line(part) for part in column.settled(phrase))


def _heading(level: int, content: str) -> str:
    return f"<h{min(level, 6)}>{content}</h{min(level, 6)}>"


def _div(kind: str, content: Iterable[str]) -> str:
    return f'<div class="{kind}">{"".join(content)}</div>'


def _terms(box: Box) -> Iterator[Box]:
    """The box in pieces between which a narrow screen may break: sides, terms, and matrices in a product."""
    if not isinstance(box, Row):
        yield box
    elif box.kind == "product":
        grids = [i for i, (_, part) in enumerate(box.parts) if isinstance(part, Matrix)]
        edges = [0, *grids[1:], len(box.parts)]
        yield from (Row("product", box.parts[start:stop]) for start, stop in pairwise(edges))
    else:
        for joint, part in box.parts:
            first, *later = _terms(part)
            yield Row(box.kind, ((joint, first),))
            yield from later


def _fits(piece: Placed, column: Column) -> bool:
    """Whether a browser can break the piece into lines of this width."""
    match piece:
        case Abreast():
            boxes: list[Box] = [chain for chain, _ in piece.cells]
        case Aligned():
            boxes = [line.box for line in piece.lines]
        case Tabular():
            widths = (max(map(column.phrase_width, cells)) + COLUMN_GAP for cells in columns_of(piece))
            return sum(widths) <= column.room
        case _:
            return True
    return all(column.displayed.width(term) <= column.room - 2 for box in boxes for term in _terms(box))


class _Page:
    def __init__(self, style: Style) -> None:
        self._math = MathML(style)
        self._room = style.room(_WIDTH)

    def chapter(self, chapter: Chapter, level: int, column: Column) -> Iterator[str]:
        column = column.lettered(chapter.spare_letter)
        yield "<section>"
        if chapter.heading:
            yield _heading(level, self._phrase(chapter.heading, column))
            level += 1
        yield self._blocks(chapter.blocks, level, column)
        for inner in chapter.chapters:
            yield from self.chapter(inner, level, column)
        if chapter.answer:
            yield _div(
                "answer", [_heading(level, "Answer"), self._blocks(chapter.answer, level, column.narrowed(4))]
            )
        yield "</section>"

    def _blocks(self, blocks: Iterable[Block], level: int, column: Column) -> str:
        return "\n".join(self._for_each_screen(block, level, column) for block in blocks)

    def _for_each_screen(self, block: Block, level: int, column: Column) -> str:
        """What a phone would have to scroll is laid out again for it. The style sheet shows one."""
        pieces = list(column.placed([block]))
        wide = "\n".join(self._block(piece, level, column) for piece in pieces)
        phone = column.narrowed(self._room - _PHONE_WIDTH)
        if phone.room >= column.room or all(_fits(piece, phone) for piece in pieces):
            return wide
        narrow = "\n".join(self._block(piece, level, phone) for piece in phone.placed([block]))
        return _div("wide", [wide]) + _div("narrow", [narrow])

    def _block(self, piece: Placed, level: int, column: Column) -> str:
        match piece:
            case Paragraph():
                return f"<p>{self._phrase(piece.phrase, column)}</p>"
            case Abreast():
                return _div("display", self._cells(piece, column))
            case Aligned():
                return _div("display", [self._aligned(piece)])
            case Tabular():
                return _div("display", [self._table(piece, column)])
            case Picture():
                # As an image, the plot's ids and styles cannot meet those of the page.
                source = "data:image/svg+xml;base64," + base64.b64encode(piece.figure.svg.encode()).decode()
                caption = f"<figcaption>{self._phrase(piece.caption, column)}</figcaption>"
                described = escape(_plain(piece.caption, column))
                return f'<figure><img alt="{described}" src="{source}">{caption}</figure>'
            case Part(number=None):
                body = self._blocks(piece.blocks, level, column.narrowed(3))
                return f"<details><summary>{self._phrase(piece.title, column)}</summary>\n{body}\n</details>"
        title = _heading(level, f"{piece.number}. {self._phrase(piece.title, column)}")
        return f"{title}\n{self._blocks(piece.blocks, level, column)}"

    def _flowing(self, box: Box) -> Iterator[str]:
        return (self._math.math(term, DISPLAY) for term in _terms(box))

    def _cells(self, abreast: Abreast, column: Column) -> Iterator[str]:
        for chain, remark in abreast.cells:
            flow = _div("flow", self._flowing(chain))
            yield _div("remarked", [flow, _div("remark", [self._phrase(remark, column)])]) if remark else flow

    def _aligned(self, aligned: Aligned) -> str:
        """Lines that continue a side are joined again, since the browser knows best where they break."""
        sides: list[list[str]] = []
        for line in aligned.lines:
            if not line.continued:
                sides.append([])
            sides[-1] += self._flowing(line.box)
        head = self._math.math(aligned.head, DISPLAY) if aligned.head else ""
        return _div("aligned", [head, _div("sides", (_div("flow", side) for side in sides))])

    def _table(self, table: Tabular, column: Column) -> str:
        columns = columns_of(table)
        kinds = [' class="numeric"' if is_numeric(body_of(table, cells)) else "" for cells in columns]
        rows = []
        for i, row in enumerate(zip(*columns)):
            tag = "th" if table.header and i == 0 else "td"
            cells = (f"<{tag}{kind}>{self._phrase(cell, column)}</{tag}>" for kind, cell in zip(kinds, row))
            rows.append(f"<tr>{''.join(cells)}</tr>\n")
        return f"<table>\n{''.join(rows)}</table>"

    def _phrase(self, phrase: Phrase, column: Column) -> str:
        pieces: list[str] = []
        follows_math = False
        for part in phrase:
            if not isinstance(part, str):
                for i, box in enumerate(column.pieces(part, 0.45)):
                    if i:
                        pieces.append("<wbr>")
                    pieces.append(self._math.math(box, TEXT))
            elif follows_math and (marks := part.removesuffix(part.lstrip(_PUNCTUATION))):
                # A browser would break the line between a formula and its comma.
                pieces[-1] = f'<span class="unbroken">{pieces[-1]}{marks}</span>'
                pieces.append(escape(part[len(marks) :]))
            else:
                pieces.append(escape(part))
            follows_math = not isinstance(part, str)
        return "".join(pieces)
