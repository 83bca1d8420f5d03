"""A Section as every format sees it: the chosen detail, numbered, with its mathematics as boxes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TypeAlias

import sympy as sp
from sympy.core.function import AppliedUndef

from symmodes.render.boxes.characters import printable
from symmodes.render.boxes.notation import Notation
from symmodes.render.boxes.tree import Box, Row, matrices
from symmodes.render.style import Style
from symmodes.trace.formulas import Name
from symmodes.trace.steps import Claim, Figure, Item, Section, Step, Table, Text, Together

Phrase: TypeAlias = tuple[str | Box, ...]

_INLINE_ENTRIES = 9


@dataclass(slots=True)
class Paragraph:
    phrase: Phrase


@dataclass(slots=True)
class Equation:
    chain: Row
    remark: Phrase = ()


@dataclass(slots=True)
class Display:
    """Equations side by side."""

    equations: tuple[Equation, ...]


@dataclass(slots=True)
class Tabular:
    header: tuple[Phrase, ...]
    rows: tuple[tuple[Phrase, ...], ...]


@dataclass(slots=True)
class Picture:
    caption: Phrase
    figure: Figure


@dataclass(slots=True)
class Part:
    """A step, or a substep, which has no number."""

    number: int | None
    title: Phrase
    blocks: tuple[Block, ...]


Block: TypeAlias = Paragraph | Display | Tabular | Picture | Part


@dataclass(slots=True)
class Chapter:
    """`spare_letter` is one that the chapter does not use, for a matrix that has to be set apart."""

    heading: Phrase
    blocks: tuple[Block, ...]
    chapters: tuple[Chapter, ...]
    answer: tuple[Block, ...]
    spare_letter: str


def style_for(section: Section, style: Style) -> Style:
    """The style, in decimals if the reader has left that open and the problem was typed in them."""
    return replace(style, numbers="decimals") if style.numbers == "auto" and section.in_decimals else style


@dataclass(frozen=True, eq=False)
class _Itself:
    """A section as a key that is equal only to itself. To compare the contents would cost too much."""

    section: Section

    def __hash__(self) -> int:
        return id(self.section)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Itself) and other.section is self.section


@lru_cache(1)
def _last_chapter(key: _Itself, notation: Style) -> Chapter:
    """One document is often written in several formats, and LaTeX needs its figures too."""
    return _chapter(key.section, notation, frozenset())


def outline(section: Section, style: Style) -> Chapter:
    notation = Style(
        steps=style.steps, imaginary=style.imaginary, variable=style.variable, numbers=style.numbers
    )
    chapter = _last_chapter(_Itself(section), notation)
    return chapter if style.heading else replace(chapter, heading=())


def _chapter(section: Section, style: Style, inherited: frozenset[sp.Symbol]) -> Chapter:
    parameters, style = inherited | section.parameters, style_for(section, style)
    writer = _Writer(style, parameters)
    steps = () if style.steps == "none" else section.steps
    heading = writer.phrase(section.heading)
    blocks = (*writer.blocks(section.intro), *(writer.part(step, n) for n, step in enumerate(steps, 1)))
    answer = tuple(writer.blocks(section.answer))
    used = writer.notation.names.initials()
    spare = next((letter for letter in "MNQRFKLSUWXYZ" if letter not in used), "Ω")
    chapters = tuple(_chapter(inner, style, parameters) for inner in section.sections)
    return Chapter(heading, blocks, chapters, answer, spare)


def pictures(chapter: Chapter) -> Iterator[Picture]:
    """Every picture, in the order of the page."""
    yield from _pictures_among(chapter.blocks)
    for inner in chapter.chapters:
        yield from pictures(inner)
    yield from _pictures_among(chapter.answer)


def _pictures_among(blocks: Iterable[Block]) -> Iterator[Picture]:
    for block in blocks:
        if isinstance(block, Picture):
            yield block
        elif isinstance(block, Part):
            yield from _pictures_among(block.blocks)


def byline(style: Style) -> list[str]:
    """The author and the date, as far as they are given."""
    return [printable(text) for text in (style.author, style.date) if text]


class _Writer:
    def __init__(self, style: Style, parameters: frozenset[sp.Symbol]) -> None:
        self.notation = Notation(style, parameters)
        self._substeps = style.steps == "full"

    def phrase(self, text: Text | None) -> Phrase:
        parts: list[str | Box] = []
        for part in text.parts if text else ():
            if isinstance(part, Text):
                parts += self.phrase(part)
            elif not isinstance(part, str):
                parts.append(self.notation.box(part))
            elif parts and isinstance(parts[-1], str):
                parts[-1] += printable(part)
            elif part:
                parts.append(printable(part))
        return tuple(parts)

    def part(self, step: Step, number: int | None) -> Part:
        return Part(number, self.phrase(step.title), tuple(self.blocks(step.body)))

    def blocks(self, items: Iterable[Item]) -> Iterator[Block]:
        for item in items:
            match item:
                case Text():
                    yield from _paragraphs(self.phrase(item))
                case Claim() | Together():
                    claims = item.claims if isinstance(item, Together) else (item,)
                    if equations := tuple(self._equation(x) for x in claims if not _names_itself(x)):
                        yield Display(equations)
                case Table(header, rows) if rows:
                    cells = tuple(tuple(map(self._cell, row)) for row in rows)
                    yield Tabular(tuple(map(self.phrase, header)), cells)
                case Figure():
                    yield Picture(self.phrase(item.caption), item)
                case Step() if self._substeps:
                    yield self.part(item, None)

    def _equation(self, claim: Claim) -> Equation:
        return Equation(self.notation.claim(claim), self.phrase(claim.remark))

    def _cell(self, cell: Text | Claim) -> Phrase:
        return (self.notation.box(cell.sides[-1]),) if isinstance(cell, Claim) else self.phrase(cell)


def _names_itself(claim: Claim) -> bool:
    """Whether the claim only states T = T or u(t) = u(t), for a quantity that was left open."""
    name, value = claim.sides[0], claim.sides[-1]
    if not (claim.given and claim.relations == ("=",) and isinstance(name, Name)):
        return False
    if isinstance(value, AppliedUndef):
        return value.name == name.label and value.args == (name.of,)
    return isinstance(value, sp.Symbol) and value.name == name.label and name.of is None


def _paragraphs(phrase: Phrase) -> Iterator[Block]:
    """The paragraph, interrupted by a display wherever a matrix is too large for a line of prose."""
    pending: list[str | Box] = []
    interrupted = False
    for part in phrase:
        if isinstance(part, str):
            text = part.lstrip(".,; ") if interrupted and not pending else part
            if text:
                pending.append(text)
        elif any(sum(map(len, matrix.rows)) > _INLINE_ENTRIES for matrix in matrices(part)):
            if pending:
                yield Paragraph(tuple(pending))
            chain = part if isinstance(part, Row) and part.kind == "list" else Row("list", (("", part),))
            yield Display((Equation(chain),))
            pending, interrupted = [], True
        else:
            pending.append(part)
    if pending:
        yield Paragraph(tuple(pending))
