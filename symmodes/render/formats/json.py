"""Results and derivations as JSON, with every expression as a string that can be read back."""

from __future__ import annotations

import dataclasses
import json
import math
import re
from collections.abc import Iterable, Mapping

import sympy as sp

from symmodes.render.boxes.notation import Notation
from symmodes.render.boxes.outline import style_for
from symmodes.render.boxes.source import expression_text
from symmodes.render.fitting.breaking import chosen
from symmodes.render.formats.text_math import TextMath
from symmodes.render.style import Style
from symmodes.trace import formulas as f
from symmodes.trace.steps import Claim, Definition, Figure, Item, Section, Step, Table, Text, Together

SCHEMA = 1


def to_json(section: Section, style: Style, data: Mapping[str, object]) -> str:
    """`data`, followed by the derivation.

    Prose is a string. An equation has its `text`, as a terminal shows it, and its `sides`: a scalar
    is a string, a matrix a list of rows, and any other formula an object with a `type`.
    """
    derivation = _Records(style_for(section, style), section.parameters).section(section)
    document = {"schema": SCHEMA, **_members(data), "derivation": derivation}
    return json.dumps(document, indent=2, ensure_ascii=style.ascii) + "\n"


def _members(mapping: Mapping[str, object]) -> dict[str, object]:
    return {str(key): _plain(entry) for key, entry in mapping.items()}


def _plain(value: object) -> object:
    match value:
        case None | str() | bool():
            return value
        case int() | float():
            return value
        case Mapping():
            return _members(value)
        case list() | tuple():
            return [_plain(entry) for entry in value]
        case sp.MatrixBase():
            return _plain(value.tolist())
        case f.Node():
            return _node(value)
    return expression_text(value)


def _node(node: f.Node) -> object:
    match node:
        case f.Grid():
            return _plain(node.rows)
        case f.Choice():
            return _plain(node.ways[0])
        case f.Defined():
            return _plain(node.notation())
    # A name's value is given once, by the equation that defines it.
    skipped = "value" if isinstance(node, f.Name) else None
    fields = [field for field in dataclasses.fields(node) if field.name != skipped]  # type: ignore[arg-type]
    members = {
        field.name: value for field in fields if (value := getattr(node, field.name)) is not field.default
    }
    return {"type": re.sub("(?<=.)([A-Z])", r"_\1", type(node).__name__).lower(), **_members(members)}


class _Records:
    def __init__(self, style: Style, parameters: frozenset[sp.Symbol]) -> None:
        self._style = style
        self._parameters = parameters
        self._notation = Notation(style, parameters)
        self._math = TextMath(style, inline=True)

    def section(self, section: Section) -> dict[str, object]:
        return {
            "heading": self._text(section.heading),
            "parameters": sorted(map(expression_text, section.parameters)),
            "assumptions": _plain(section.assumptions),
            "intro": self._items(section.intro),
            "steps": self._items(() if self._style.steps == "none" else section.steps, top=True),
            "sections": [
                _Records(style_for(inner, self._style), self._parameters | inner.parameters).section(inner)
                for inner in section.sections
            ],
            "answer": self._items(section.answer),
        }

    def _text(self, text: Text | Claim) -> str:
        parts = text.parts if isinstance(text, Text) else (text,)
        return "".join(
            self._math.plain(part)
            if isinstance(part, str)
            else self._math.line(chosen(self._notation.box(part), math.inf, self._math))
            for part in parts
        )

    def _items(self, items: Iterable[Item], top: bool = False) -> list[dict[str, object]]:
        with_steps = top or self._style.steps == "full"
        return [self._item(item) for item in items if with_steps or not isinstance(item, Step)]

    def _item(self, item: Item) -> dict[str, object]:
        match item:
            case Step():
                return {"type": "step", "title": self._text(item.title), "body": self._items(item.body)}
            case Claim():
                return {
                    "type": "equation",
                    "text": self._text(item),
                    "sides": _plain(item.sides),
                    "relations": _plain(item.relations),
                    **({"remark": self._text(item.remark)} if item.remark else {}),
                    **({"given": True} if item.given else {}),
                    **({"definition": True} if isinstance(item, Definition) else {}),
                }
            case Together():
                return {"type": "together", "equations": self._items(item.claims)}
            case Table():
                rows = [[self._text(_shown(cell)) for cell in row] for row in item.rows]
                return {"type": "table", "header": list(map(self._text, item.header)), "rows": rows}
            case Figure():
                return {"type": "figure", "caption": self._text(item.caption), "svg": item.svg}
        return {"type": "text", "text": self._text(item)}


def _shown(cell: Text | Claim) -> Text:
    return Text(cell.sides[-1:]) if isinstance(cell, Claim) else cell
