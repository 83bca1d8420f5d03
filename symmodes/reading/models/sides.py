"""The sides of written equations, evaluated with a symbol, or a column of them, for each signal."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from symmodes.errors import InputError
from symmodes.reading.meaning.evaluation import Binding, Interpreter
from symmodes.reading.models.mentions import (
    DELAY,
    follows_divisor,
    is_function,
    mention_at,
)
from symmodes.reading.models.names import key_of
from symmodes.reading.models.record import Signal
from symmodes.reading.models.stated import Stated
from symmodes.reading.places import fault, quoted
from symmodes.reading.syntax.equations import Statement, closed
from symmodes.reading.syntax.tokens import CLOSERS, Token
from symmodes.reading.syntax.tree import Node
from symmodes.reading.vocabulary.spelling import GREEK, GREEK_NAMES, is_letter_like, with_underscore
from symmodes.reading.vocabulary.values import Entry, Grid, Value, as_grid

_SHORT_WORDS = ("let", "for", "if", "is", "of", "the", "so", "at", "to", "by")


class SideReader:
    """`signals` holds the keys of the names that are signals, and `time` is the name of the time."""

    def __init__(self, evaluator: Interpreter, stated: Stated, signals: set[str], time: str) -> None:
        self.evaluator, self.text = evaluator, evaluator.text
        self.stated, self.signals, self.time = stated, signals, time
        self.sizes: dict[str, int] = {}  # of the signals that are vectors
        self.placed: dict[str, Signal] = {}  # what the tokens that stand for signals mean

    def read(self, equations: list[Statement]) -> list[tuple[Entry, Entry]]:
        """The two sides of each equation, or of each of its rows."""
        sides = [[self._parsed(side) for side in each.sides] for each in equations]
        self._find_vectors(sides)
        return [row for left, right in sides for row in self._rows(left, right)]

    def _parsed(self, side: list[Token]) -> Node:
        return self.evaluator.parser(closed(list(self._placed(side)))).scalar()

    def _placed(self, side: list[Token]) -> Iterator[Token]:
        """The tokens, with one for each mention of a signal, and * where it touches a bracket."""
        index = 0
        while index < len(side):
            token, following = side[index], side[index + 1 : index + 2]
            is_exponential = token.text == "e" and any(x.kind == "^" for x in following)
            if token.kind != "name" or key_of(token.text) not in self.signals or is_exponential:
                self._check_not_prose(token, following)
                yield token
                index += 1
                continue
            mention = mention_at(side, index, self.time, self.text)
            if mention.shift and not self.stated.discrete:
                raise self._delay(token)
            if index and (self._is_factor(side[index - 1]) or follows_divisor(side, index)):
                yield token._replace(kind="*", text="*", spaced=False)
            key = f"{key_of(token.text)}@{mention.order}"
            self.placed[key] = Signal(self.stated.spelling(with_underscore(token.text)), mention.order)
            self.evaluator.bindings[key] = Binding(InputError("a signal cannot stand here"))
            yield token._replace(text=key, end=side[mention.stop - 1].end)
            index = mention.stop
            if index < len(side) and side[index].kind in ("(", "[") and not side[index].spaced:
                self._check_factor(token, side[index:])
                yield side[index]._replace(kind="*", text="*")

    def _delay(self, name: Token) -> InputError:
        hint = f"if {name.text} is the unit step, write step(t - …) for it; otherwise, "
        return fault(hint + DELAY if name.text in ("u", "H") else DELAY, self.text, name.at)

    def _is_factor(self, token: Token) -> bool:
        """Whether it is a matrix, or a Greek letter other than the Δ or δ of a deviation."""
        if token.text in GREEK_NAMES - {"Delta", "delta"} and self.text[token.at] in GREEK:
            return True
        binding = self.evaluator.bindings.get(token.text)
        return token.kind in ("]", "\\end") or (binding is not None and isinstance(binding.value, Grid))

    def _check_not_prose(self, token: Token, following: list[Token]) -> None:
        """The word in "Solve y' = y" would be read as a coefficient."""
        word = token.text
        if token.kind != "name" or not any(x.spaced and x.kind in ("name", "number") for x in following):
            return
        is_word = word.isalpha() and (len(word) > 3 or word.lower() in _SHORT_WORDS)
        if is_word and not (is_letter_like(word) or is_function(word) or self.evaluator.knows(word)):
            message = f"{quoted(word)} is no part of an equation; remove it, or put * after a coefficient"
            raise fault(message, self.text, token.at)

    def _check_factor(self, name: Token, rest: list[Token]) -> None:
        """Refuses y(t − a), y(2t) and y(0), which are not products."""
        closer = next((i for i, x in enumerate(rest) if x.kind in CLOSERS.values()), len(rest))
        inside = rest[1:closer]
        if [x.text for x in inside[:2]] in ([self.time, "-"], [self.time, "+"]) and self.time == "t":
            raise self._delay(name)
        has_signal = any(x.kind == "name" and key_of(x.text) in self.signals for x in inside)
        is_sum = any(x.kind in ("+", "-") for x in inside[1:]) and all(x.text != self.time for x in inside)
        if rest[0].kind == "[" or not (has_signal or is_sum):
            example = f"[{self.time}+1]" if self.stated.discrete else "(t)"
            message = f"this argument is not read; write {name.text}{example}, or put * before a factor"
            raise fault(message, self.text, rest[0].at)

    def _find_vectors(self, sides: list[list[Node]]) -> None:
        """A signal that a matrix multiplies is a column of that width."""
        waiting = [node for pair in sides for node in pair]
        while waiting:
            node = waiting.pop()
            waiting += node.parts
            factors = [x.parts[0] if x.kind == "times" else x for x in node.parts]
            for left, right in pairwise(factors) if node.kind == "product" else ():
                is_signal = right.kind == "name" and right.text in self.placed
                if is_signal and not self._has_signal(left):
                    width = as_grid(self.evaluator.value(left)).shape[1]
                    if width > 1:
                        self.sizes.setdefault(self.placed[right.text].name, width)

    def _has_signal(self, node: Node) -> bool:
        return node.text in self.placed or any(map(self._has_signal, node.parts))

    def _components(self, name: str) -> list[str]:
        return [f"{name}_{i + 1}" for i in range(self.sizes[name])] if name in self.sizes else [name]

    def _value(self, node: Node) -> Grid:
        self._bind_signals(node)
        return as_grid(self.evaluator.value(node))

    def _bind_signals(self, node: Node) -> None:
        if node.kind == "name" and node.text in self.placed:
            name, order = self.placed[node.text]
            entries = [Entry(self.stated.symbol(each, order)) for each in self._components(name)]
            value: Value = Grid([[entry] for entry in entries]) if len(entries) > 1 else entries[0]
            self.evaluator.bindings[node.text] = Binding(value)
        for part in node.parts:
            self._bind_signals(part)

    def _rows(self, left_node: Node, right_node: Node) -> list[tuple[Entry, Entry]]:
        lone = self.placed.get(left_node.text) if left_node.kind == "name" else None
        if lone is not None and lone.order == 0 and (height := self._value(right_node).shape[0]) > 1:
            self.sizes.setdefault(lone.name, height)  # the y of y = Cx
        left, right = self._value(left_node), self._value(right_node)
        if right.shape == (1, 1) and right.rows[0][0].value == 0:
            right = left.mapped(lambda _: right.rows[0][0])
        if left.shape != right.shape or left.shape[1] != 1:
            sizes = "{}×{} and {}×{}".format(*left.shape, *right.shape)
            raise fault(f"the sides must be columns of one length, and are {sizes}", self.text, left_node.at)
        return [(first, second) for (first,), (second,) in zip(left.rows, right.rows)]
