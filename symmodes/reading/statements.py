"""A script, or prose with formulas in it, cut into its assignments."""

from __future__ import annotations

import re
from typing import NamedTuple

from symmodes.reading.functions import NAMES
from symmodes.reading.places import fault
from symmodes.reading.spelling import is_letter_like
from symmodes.reading.tokens import CLOSERS, Token
from symmodes.reading.values import PART_NAMES

_CONTROL_WORDS = ("for", "while", "if", "switch", "try")
_JOINING_WORDS = ("and", "with", "where")
_INITIAL_STATE = re.compile(r"[xX](?:_?0|₀|\(0\)|\[0\])")
_SIGNAL = re.compile(r"(\w+)[(\[][tkn][)\]]")
_UPDATES = ("+", "-", "*", "/", "^", "@")


class Assignment(NamedTuple):
    """`names` get `value`, closed by an end token.

    `form` is 'plain'; 'change' for A(1, 2) = … or A += …; 'several' for a, b = …; and 'formula'
    where the left side is no name, as in e^{At} = ….
    """

    names: list[str]
    form: str
    value: list[Token]
    at: int


def assignments(tokens: list[Token], text: str) -> list[Assignment]:
    """Every assignment outside brackets. Commands and prose between them are passed over."""
    depths = _depths(tokens)
    outer = [i for i, depth in enumerate(depths) if depth == 0]
    has_colons = any(tokens[i].kind == ":" and tokens[i - 1].text in PART_NAMES for i in outer)
    signs = {i for i in outer if tokens[i].kind == "=" or (has_colons and tokens[i].kind == ":")}
    if not signs:
        return []
    found: list[Assignment] = []
    start, may_continue = 0, False
    for stop in (
        i for i in range(len(tokens)) if tokens[i].kind == "end" or _ends_statement(tokens, depths, i)
    ):
        own = [i for i in range(start, stop) if i in signs]
        if start < stop and tokens[start].text in _CONTROL_WORDS and not _is_main_guard(tokens, start):
            message = "loops and conditions are not run; assign each matrix directly"
            raise fault(message, text, tokens[start].at)
        if own:
            found += _in_statement(tokens, depths, start, stop, own)
            may_continue = True
        elif start < stop:
            may_continue = may_continue and _continues(found[-1], tokens[start - 1 : stop + 1])
            if may_continue:
                found[-1].value.extend(tokens[start - 1 : stop])
        start = stop + 1
    return [assignment._replace(value=_closed(assignment)) for assignment in found]


def _depths(tokens: list[Token]) -> list[int]:
    """How many brackets are open round each token; a bracket is outside itself."""
    depths, depth = [], 0
    for token in tokens:
        depth = max(0, depth - (token.kind in CLOSERS.values()))
        depths.append(depth)
        depth += token.kind in CLOSERS
    return depths


def _ends_statement(tokens: list[Token], depths: list[int], index: int) -> bool:
    return depths[index] == 0 and tokens[index].kind in ("\n", ";", "\\\\")


def _is_main_guard(tokens: list[Token], start: int) -> bool:
    return tokens[start + 1].text == "__name__"


def _in_statement(
    tokens: list[Token], depths: list[int], start: int, stop: int, signs: list[int]
) -> list[Assignment]:
    """The assignments of a statement, which has several in 'A = [1], B = [2]'."""
    floors = [start, *(sign + 1 for sign in signs[:-1])]
    lefts = [_left_start(tokens, depths, floor, sign, floor == start) for floor, sign in zip(floors, signs)]
    found = []
    for left, sign, end in zip(lefts, signs, [*lefts[1:], stop]):
        names, form = _target(tokens[left:sign])
        found.append(Assignment(names, form, tokens[sign + 1 : end], tokens[left].at))
    for later, earlier in zip(found[::-1], found[-2::-1]):
        if not earlier.value:  # a = b = 1
            earlier.value.extend(later.value)
    return found


def _left_start(tokens: list[Token], depths: list[int], floor: int, sign: int, is_first: bool) -> int:
    """Where the left side of an assignment begins: after the last space that prose or a value leaves."""
    index = max(floor, sign - 1)
    while index > floor:
        token, before = tokens[index], tokens[index - 1]
        if depths[index] == 0 and token.kind not in CLOSERS.values():
            if before.kind == ",":
                is_list = is_first and all(t.kind in ("name", ",") for t in tokens[floor:sign])
                if not is_list or any(
                    a.kind == b.kind for a, b in zip(tokens[floor:sign], tokens[floor + 1 :])
                ):
                    break
            elif token.kind == "name" and before.kind not in (*_UPDATES, "bad"):
                if token.spaced or before.kind in CLOSERS.values():
                    break
        index -= 1
    return index


def _target(left: list[Token]) -> tuple[list[str], str]:
    written = "".join(token.text for token in left)
    names = [token.text for token in left if token.kind == "name"]
    if _INITIAL_STATE.fullmatch(written):
        return ["x0", *names[: len(left) == 1]], "plain"
    if len(left) == 1 and names:
        return names, "plain"
    if (signal := _SIGNAL.fullmatch(written)) and signal[1][0] in "uxy":
        return [signal[1]], "plain"
    if (
        names
        and all(token.kind in ("name", ",", "[", "]") for token in left)
        and (left[0].kind == "[" or left[1].kind == ",")
    ):
        return names, "several"
    if names and left[0].kind == "name" and (left[1].kind in ("(", "[") or left[-1].kind in _UPDATES):
        return names[:1], "change"
    return [written], "formula"


def _continues(previous: Assignment, statement: list[Token]) -> bool:
    """Whether a statement with no '=' (given with both its ends) is more rows of the last value."""
    before, first, second = statement[:3]
    if not any(token.kind != "\n" for token in previous.value):
        return True
    if first.kind != "name":
        is_closed = previous.value[-1].kind in CLOSERS.values()
        return first.kind not in ("bad", "string", ">", ".") and not (is_closed and before.kind == ";")
    is_bare = not any(token.kind in ("[", "{", "\\begin") for token in previous.value)
    is_command = first.text not in NAMES and not is_letter_like(first.text)
    is_shown = first.text in previous.names and second is statement[-1]
    return is_bare and previous.names[0] in PART_NAMES and not is_command and not is_shown


def _closed(assignment: Assignment) -> list[Token]:
    """The value without the punctuation of the sentence round it, and with an end token."""
    value = assignment.value
    while value and (value[-1].kind in (",", ".", "&", "\n") or value[-1].text in _JOINING_WORDS):
        value = value[:-1]
    end = value[-1].end if value else assignment.at
    return [*value, Token("end", "", end, end)]
