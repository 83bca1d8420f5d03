"""What the meanings of calls need from the interpreter that meets them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Protocol

import sympy as sp

from symmodes.reading.syntax.tree import Node
from symmodes.reading.vocabulary.scope import Scope
from symmodes.reading.vocabulary.values import Entry, Value


class Evaluator(Protocol):
    scope: Scope
    variable: sp.Symbol | None
    bound: dict[str, sp.Symbol]

    def value(self, node: Node) -> Value: ...

    def entry(self, node: Node) -> Entry: ...

    def entry_with(self, node: Node, bound: Mapping[str, sp.Symbol]) -> Entry: ...

    def nested(self, evaluate: Callable[[Node], Entry], node: Node) -> Entry: ...

    def knows(self, name: str) -> bool: ...
