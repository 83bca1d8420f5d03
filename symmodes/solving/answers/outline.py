"""Finds what stands outside all brackets, by the tokens of the one scanner that sources are read with."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache

from symmodes.reading.syntax.tokens import CLOSERS, tokenize

HIDDEN = "\0"
_COMMA_IN_INDEX = re.compile(r"(?<=_\{\w),")
_COMMENT = re.compile(r"[%#][^\n]*")


@lru_cache(64)
def outline(text: str) -> str:
    """The text with whatever brackets enclose hidden, so that a pattern matches only outside them.

    >>> outline("f(a, b), c").replace(HIDDEN, "·")
    'f(····), c'
    """
    shown = list(_COMMA_IN_INDEX.sub(HIDDEN, text))
    for start, end in enclosed(text):
        shown[start:end] = HIDDEN * (end - start)
    return "".join(shown)


def enclosed(text: str) -> Iterator[tuple[int, int]]:
    """Where the content of each outermost pair of brackets starts and ends."""
    depth = start = 0
    for token in tokenize(text):
        if token.kind in CLOSERS:
            start = start if depth else token.end
            depth += 1
        elif token.kind in CLOSERS.values() and depth:
            depth -= 1
            if not depth:
                yield start, max(start, token.at)
    if depth:
        yield start, len(text)


def cut(text: str, separator: str | re.Pattern[str]) -> list[tuple[str, str]]:
    """The pieces between the separators that stand outside brackets, each after the separator before it."""
    pieces, before, start = [], "", 0
    for match in re.finditer(separator, outline(text)):
        pieces.append((before, text[start : match.start()]))
        before, start = match[0], match.end()
    return [*pieces, (before, text[start:])]


def items(text: str, separator: str | re.Pattern[str]) -> list[str]:
    """The pieces that are not blank."""
    return [piece.strip() for _, piece in cut(text, separator) if piece.strip()]


def inside(text: str, openers: str = "([{") -> str | None:
    """What the brackets hold, if the whole text stands in one pair."""
    text = text.strip()
    is_enclosed = text[:1] in tuple(openers) and re.fullmatch(rf".{HIDDEN}*[)\]}}]", outline(text))
    return text[1:-1] if is_enclosed else None


def without_comments(text: str) -> str:
    """A comment is what the scanner passes over between two tokens."""
    if not _COMMENT.search(text):
        return text
    pieces, position = [], 0
    for token in tokenize(text):
        at = len(text) if token.kind == "end" else token.at
        if at >= position:
            pieces += [_COMMENT.sub("", text[position:at]), text[at : token.end]]
            position = max(at, token.end)
    return "".join(pieces)
