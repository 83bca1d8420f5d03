"""The tree that the parser builds, and a cursor over the tokens that it builds it from."""

from __future__ import annotations

from typing import NamedTuple

from symmodes.errors import InputError
from symmodes.reading.limits import MAX_NESTING, too_deep
from symmodes.reading.places import fault, pointed, quoted
from symmodes.reading.syntax.tokens import CLOSERS, Token

BARS = "bars are not read; write abs(x), or put a matrix in square brackets"


class Node(NamedTuple):
    """A piece of an expression, at an offset of the text.

    Leaves are number, fraction, name and string. The others are sum, negative, product, inverse,
    power, root, transpose, group (one expression in round brackets), call, method, keyword, and list,
    whose parts are its rows. A list's text is ';' if its rows are marked by more than line ends, and
    a row's is ',' if it has commas.
    """

    kind: str
    at: int
    text: str = ""
    parts: tuple[Node, ...] = ()


class Cursor:
    """A position in tokens whose brackets are known to match."""

    def __init__(self, tokens: list[Token], text: str) -> None:
        self.tokens = tokens
        self.text = text
        self.index = 0
        self.closer_of = self._match_brackets()

    @property
    def token(self) -> Token:
        return self.tokens[self.index]

    def advance(self) -> Token:
        token = self.tokens[self.index]
        if token.kind == "end":
            raise self.unexpected()
        self.index += 1
        return token

    def accept(self, *kinds: str) -> bool:
        found = self.tokens[self.index].kind in kinds
        if found:
            self.index += 1
        return found

    def expect(self, kind: str) -> None:
        if not self.accept(kind):
            raise self.unexpected()

    def skip_line_ends(self) -> None:
        while self.accept("\n"):
            pass

    def fault(self, message: str, at: int | None = None) -> InputError:
        return fault(message, self.text, self.token.at if at is None else at)

    def unexpected(self) -> InputError:
        token = self.token
        if token.kind == "bad":
            return self.fault(token.text)
        if token.kind in ("end", "\n"):
            return self.fault("the expression stops short; a number or a name must follow")
        if token.kind == "|":
            return self.fault(BARS)
        if token.kind == ":":
            return self.fault("a range with ':' is not read; write out its entries, and end rows with ';'")
        if token.kind in (",", ";", "&", *CLOSERS.values()):
            return self.fault(f"a number or a name is missing before {quoted(token.text)}")
        return self.fault(f"{quoted(token.text)} is out of place here")

    def kinds_inside(self, opener: int) -> set[str]:
        """The kinds of token that stand directly between a pair of brackets."""
        kinds, index = set(), opener + 1
        while index < self.closer_of[opener]:
            kinds.add(self.tokens[index].kind)
            index = self.closer_of.get(index, index) + 1
        return kinds

    def _match_brackets(self) -> dict[int, int]:
        closer_of: dict[int, int] = {}
        openers: list[int] = []
        closers = set(CLOSERS.values())
        for index, token in enumerate(self.tokens):
            if token.kind in CLOSERS:
                openers.append(index)
                if len(openers) > MAX_NESTING:
                    raise pointed(too_deep(), self.text, token.at)
            elif token.kind == "bad":
                raise self.fault(token.text, token.at)
            elif token.kind in closers:
                if not openers:
                    raise self.fault(f"the bracket {token.kind} closes nothing", token.at)
                expected = CLOSERS[self.tokens[openers[-1]].kind]
                if token.kind != expected:
                    raise self.fault(f"expected the bracket {expected}, found {token.kind}", token.at)
                closer_of[openers.pop()] = index
        if openers:
            token = self.tokens[openers[-1]]
            raise self.fault(f"this bracket is never closed; add {CLOSERS[token.kind]}", token.at)
        return closer_of
