"""An answer alone, as a Python prompt and a notebook show it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from symmodes import render
from symmodes.render.latex_text import escaped
from symmodes.render.style import Style
from symmodes.trace.recorder import text
from symmodes.trace.steps import Claim, Item, Section, Table, Text, Together


def _items(section: Section) -> Iterator[Item]:
    for inner in section.sections:
        yield inner.heading
        yield from _items(inner)
    yield from section.answer


def answer_text(section: Section) -> str:
    bare = replace(section, heading=text(), intro=tuple(_items(section)), sections=(), answer=())
    return render.to_text(bare, Style()).strip("\n")


def answer_latex(section: Section) -> str:
    """One display, with a line for each equation or sentence."""

    def spell(item: Item) -> str:
        match item:
            case Together():
                return r" \qquad ".join(map(spell, item.claims))
            case Table():
                rows = [
                    [replace(c, sides=c.sides[-1:], relations=()) if isinstance(c, Claim) else c for c in row]
                    for row in item.rows
                ]
                lines = [" & ".join(map(spell, row)) for row in (item.header, *rows) if row]
                return _array("l" * len(item.rows[0]), lines)
            case Text():
                return "".join(
                    rf"\text{{{escaped(x)}}}" if isinstance(x, str) else spell(x) for x in item.parts
                )
        return render.formula_latex(item, Style(), section.parameters)

    return rf"$\displaystyle {_array('l', [spell(item) for item in _items(section)])}$"


def _array(columns: str, lines: list[str]) -> str:
    body = r" \\[0.5ex] ".join(lines)
    return lines[0] if len(lines) == 1 else rf"\begin{{array}}{{{columns}}} {body} \end{{array}}"
