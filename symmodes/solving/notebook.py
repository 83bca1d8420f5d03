"""An answer alone, as a Python prompt and a notebook show it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from symmodes.render.boxes.outline import style_for
from symmodes.render.formats.notebook import to_formula
from symmodes.render.formats.text import to_text
from symmodes.render.style import Style
from symmodes.trace.recorder import text
from symmodes.trace.steps import Item, Section


def _items(section: Section) -> Iterator[Item]:
    for inner in section.sections:
        yield inner.heading
        yield from _items(inner)
    yield from section.answer


def _bare(section: Section) -> tuple[Section, Style]:
    bare = replace(section, heading=text(), intro=tuple(_items(section)), steps=(), sections=(), answer=())
    return bare, style_for(section, Style())


def answer_text(section: Section) -> str:
    return to_text(*_bare(section)).strip("\n")


def answer_latex(section: Section) -> str:
    return rf"$\displaystyle {to_formula(*_bare(section))}$"
