"""Matrices that SymPy and Maxima draw in two dimensions, with stacked fractions and raised exponents."""

from __future__ import annotations

import re
from itertools import groupby, pairwise

from symmodes.errors import InputError
from symmodes.reading.limits import MAX_NESTING, check_order

Block = list[str]
"""A rectangle of characters, as its lines."""

_BAR = re.compile(r"-+|─+")
_RADICAL = re.compile(r"╲╱|\\/")
_UNREAD = (
    "this two-dimensional drawing cannot be read; paste the one-line form, from print(A) in SymPy "
    "or string(A) in Maxima"
)


def flattened(text: str) -> str | None:
    """The drawn matrix on one line, or None where the text is not a drawing."""
    lines = [line.strip() for line in text.strip().split("\n")]
    if not all(line[:1] == "[" and line[-1:] == "]" and len(line) == len(lines[0]) for line in lines):
        return None
    block = [line[1:-1] for line in lines]
    bands = [list(band) for is_filled, band in groupby(block, lambda line: bool(line.strip())) if is_filled]
    if all(len(band) == 1 for band in bands) or (len(bands) == 1 and not _is_one_drawn_row(bands[0])):
        return None
    # Columns stand at least two spaces apart in every line.
    spans = [match.span() for match in re.finditer(r"x+(?: x+)*", _shadow(block))]
    check_order(len(bands), len(spans))
    rows = (", ".join(f"({_one_line(_cut(band, *span), 0)})" for span in spans) for band in bands)
    return f"[{'; '.join(rows)};]"


def _is_one_drawn_row(band: Block) -> bool:
    """Whether the lines are one row with bars, exponents or tall brackets, and not a row each."""
    for above, line, below in zip(band, band[1:], band[2:]):
        for bar in re.finditer(r"(?<!\S)-+(?!\S)|─", line):
            if bar[0] != "-" or (above[bar.start()] != " " != below[bar.start()] and " " * 3 in above):
                return True
    if any(("[", "[") in zip(*pair) for pair in pairwise(band)):  # a tall bracket
        return True
    # Rows stand under one another, and an exponent never stands over its base.
    return any(all(" " in column for column in zip(*pair)) for pair in pairwise(band))


def _shadow(block: Block) -> str:
    """An x for each column that holds something, and a space for each that does not."""
    return "".join("x" if "".join(column).strip() else " " for column in zip(*block))


def _cut(block: Block, start: int, end: int) -> Block:
    return [line[start:end] for line in block]


def _one_line(block: Block, depth: int) -> str:
    """The formula that a block draws. Every character is used, or the drawing is refused."""
    shadow = _shadow(block)
    if "x" not in shadow or depth > MAX_NESTING:
        raise InputError(_UNREAD)
    block = _cut(block, shadow.index("x"), shadow.rindex("x") + 1)
    level = _baseline(block)
    above, line, below = block[:level], block[level], block[level + 1 :]
    over, under = (_shadow(part).ljust(len(line)) for part in (above, below))
    pieces, at = [], 0
    while at < len(line):
        bar = _BAR.match(line, at)
        if bar and "x" in under[at : bar.end()]:
            end = bar.end()
            top, bottom = (_one_line(_cut(part, at, end), depth + 1) for part in (above, below))
            piece = f"(({top})/({bottom}))"
        elif _RADICAL.match(line, at) and above and (roof := re.match(r"  _+", above[-1][at:])):
            end = at + roof.end()
            if "x" in _shadow(_cut([*above[:-1], *below], at, end)):
                raise InputError(_UNREAD)
            piece = f"sqrt({line[at + 2 : end]})"
        elif line[at] == " " and over[at] == "x":
            end = len(line) - len(line[at:].lstrip())
            # SymPy puts no brackets round a base such as 25/4.
            if "x" in under[at:end] or line[at - 1] == " " or re.search(r"/\d+$", line[:at]):
                raise InputError(_UNREAD)
            piece = f"^({_one_line(_cut(above, at, end), depth + 1)}) "
        elif over[at] == under[at] == " ":
            end, piece = at + 1, line[at]
        else:
            raise InputError(_UNREAD)
        pieces.append(piece)
        at = end
    return "".join(pieces)


def _baseline(block: Block) -> int:
    """The line on which the formula starts: that of its first character, or of its widest bar."""
    starts = [i for i, line in enumerate(block) if line[0] != " "]
    if len(starts) == 1:
        return starts[0]
    bars = [(bar.end(), -abs(2 * i + 1 - len(block)), i) for i in starts if (bar := _BAR.match(block[i]))]
    if not bars:
        raise InputError(_UNREAD)
    return max(bars)[2]
