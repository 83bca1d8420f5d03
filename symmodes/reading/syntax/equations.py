"""Tokens cut into statements, and each statement into the sides of its equals signs. Nothing is dropped."""

from __future__ import annotations

from typing import NamedTuple

from symmodes.reading.syntax.tokens import CLOSERS, Token

_ENDS = ("\n", ";", ",", "\\\\", "end")
_JOINING_WORDS = ("and", "with", "where")
_OPERATORS = ("+", "-", "*", "/", "=", "==")


class Statement(NamedTuple):
    """A statement with no equals sign has one side. A side may be empty."""

    sides: list[list[Token]]
    at: int
    end: int

    @property
    def tokens(self) -> list[Token]:
        return [token for side in self.sides for token in side]


def statements(tokens: list[Token]) -> list[Statement]:
    """They end at semicolons, commas, line ends and words such as 'and' that stand outside brackets.

    A line that ends with an operator, or one that starts with + or =, belongs with its neighbour.
    """
    found: list[Statement] = []
    run: list[Token] = []
    signs: list[int] = []
    depth = 0
    for index, token in enumerate(tokens):
        depth = max(0, depth + (token.kind in CLOSERS) - (token.kind in CLOSERS.values()))
        is_outside = depth == 0 or token.kind == "end"
        if is_outside and token.kind == "\n" and run and _runs_on(run[-1], tokens[index + 1]):
            continue
        if is_outside and (token.kind in _ENDS or _is_joining_word(token)):
            if run and run[-1].kind == ".":  # the end of a sentence
                run.pop()
            if run:
                cuts = zip([-1, *signs], [*signs, len(run)])
                found.append(Statement([run[a + 1 : b] for a, b in cuts], run[0].at, run[-1].end))
            run, signs = [], []
            continue
        if is_outside and token.kind in ("=", "=="):
            signs.append(len(run))
        run.append(token)
    return found


def closed(side: list[Token], at: int = 0) -> list[Token]:
    """The side with the end token that a parser needs. `at` places that of an empty side."""
    end = side[-1].end if side else at
    return [*side, Token("end", "", end, end)]


def _is_joining_word(token: Token) -> bool:
    return token.kind == "name" and token.text in _JOINING_WORDS


def _runs_on(before: Token, after: Token) -> bool:
    return before.kind in _OPERATORS or after.kind in ("+", "=")
