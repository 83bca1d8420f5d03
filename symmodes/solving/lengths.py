"""About how many lines a part of a derivation takes, without typesetting it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import fields, is_dataclass

import sympy as sp

from symmodes.trace.formulas import Choice, Defined, Grid, Name, Node
from symmodes.trace.steps import Claim, Item, Step, Table, Text, Together

_SIGNS_IN_A_LINE = 28
"""Letters, numbers and operators."""
_CHARACTERS_IN_A_LINE = 75
_LINES_OF_A_FRACTION = 2.5


def lines_of(items: Iterable[Item]) -> float:
    return sum(map(_lines, items))


def _lines(item: Item) -> float:
    """Each item is followed by a blank line."""
    match item:
        case Step():
            return 2 + lines_of(item.body)
        case Table():
            return 3 + sum(1 + _signs(row) / (2 * _SIGNS_IN_A_LINE) for row in item.rows)
        case Together():
            return 1 + lines_of(item.claims) / 2
        case Claim():
            lines = max(map(_height, item.sides)) + _signs(item.sides) / _SIGNS_IN_A_LINE
            return 1 + lines * (_LINES_OF_A_FRACTION if _has_bar(item.sides) else 1)
        case Text():
            prose = sum(len(part) for part in item.parts if isinstance(part, str))
            return 1.5 + prose / _CHARACTERS_IN_A_LINE + _signs(item.parts) / _SIGNS_IN_A_LINE
    return 2


def _members(node: object) -> Sequence[object]:
    """What is shown of a formula, one level down."""
    if isinstance(node, Name | Defined | str):
        return ()
    if isinstance(node, Choice):
        return node.ways[-1:]
    if isinstance(node, tuple):
        return node
    return [getattr(node, field.name) for field in fields(node)] if is_dataclass(node) else ()


def _signs(node: object) -> int:
    if isinstance(node, sp.Basic):
        return 1 if not node.args else sum(map(_signs, node.args))
    members = _members(node)
    if not members:
        return isinstance(node, Node)
    return sum(map(_signs, members))


def _height(node: object) -> int:
    if isinstance(node, Grid):
        return len(node.rows)
    return 1 if isinstance(node, sp.Basic) else max(map(_height, _members(node)), default=1)


def _has_bar(node: object) -> bool:
    """Whether it divides by a sum, which is set over several lines."""
    if not isinstance(node, sp.Basic):
        return any(map(_has_bar, _members(node)))
    is_division = node.is_Pow and node.exp.is_Integer and node.exp.p < 0 and node.base.is_Add
    return is_division or any(map(_has_bar, node.args))
