"""A script, or prose with formulas in it, cut into its assignments."""

from __future__ import annotations

import re
from typing import NamedTuple

from symmodes.reading.syntax.tokens import CLOSERS, Token
from symmodes.reading.syntax.tree import Cursor
from symmodes.reading.vocabulary.functions import NAMES, function_key
from symmodes.reading.vocabulary.spelling import is_letter_like
from symmodes.reading.vocabulary.values import PART_NAMES

_STATE_SPACES = ("ss", "statespace", "lti", "dlti")
_SHOWING = ("print", "pprint", "disp", "display")
_CONTROL_WORDS = ("for", "while", "if", "elif", "else", "switch")
_END_WORDS = ("end", "endfor", "endwhile", "endif", "endswitch")
_MUTATORS = re.compile(r"fill|append|extend|insert|pop|reverse|sort|resize|(?:row|col)_(?:op|swap|del)")
_JOINING_WORDS = ("and", "with", "where")
_INITIAL_STATE = re.compile(r"[xX](?:_?0|₀|\(0\)|\[0\])")
_SIGNAL = re.compile(r"(\w+)[(\[][tkn][)\]]")
_OF_MATRICES = ("det", "inv", "adj", "rank", "tr", "trace", "expm", "eig", "transpose", "minus")
_ITEM = re.compile(  # Problem 3, 1., (a), b) or In [2], with a space between tokens
    r"(?:[A-Za-z]{3,} )+[\d.]+|\d+\.|(?:.* )?\( (?:\d+|[a-h]|[ivx]+) \)|(?:\d+|[a-h]) \)"
    r"|(?:In|Out) \[ \d+ \]"
)
_LEAD_IN = re.compile(
    r"(?:(?:let|given|consider|take|the|matrix|matrices|system|and|with|where|const|var)\b[ :,]*"
    r"|> ?|\\[\[(] ?)*",
    re.IGNORECASE,
)
_UPDATES = ("+", "-", "*", "/", "^", "@")


class Assignment(NamedTuple):
    """`names` get `value`, closed by an end token.

    `form` is 'plain'; 'change' for A(1, 2) = … or A += …; 'several' for a, b = …; 'conditional' in a
    loop or a condition; and 'formula' where the left side is no name, as in e^{At} = ….
    `left` is the left side as written, and `prose` the words that stand before it.
    A 'command', such as expm(2*A*t), has no names, and is all in `left`.
    """

    names: list[str]
    form: str
    value: list[Token]
    at: int
    left: str = ""
    prose: str = ""


def assignments(tokens: list[Token], text: str) -> list[Assignment]:
    """Every assignment outside brackets, and each command that works on what they assign."""
    depths = _depths(tokens)
    outer = [i for i, depth in enumerate(depths) if depth == 0]
    has_colons = any(tokens[i].kind == ":" and tokens[i - 1].text in PART_NAMES for i in outer)
    signs = {i for i in outer if tokens[i].kind == "=" or (has_colons and tokens[i].kind == ":")}
    if not signs and not is_state_space(tokens):
        return []
    if depths[-1]:
        Cursor([token for token in tokens if token.kind != "bad"], text)  # names the bracket that is open
    found: list[Assignment] = []
    blocks = _Blocks(text)
    may_continue = False
    stops = [i for i in outer if tokens[i].kind in ("\n", ";", "\\\\", "end")]
    for start, stop in zip([0, *(stop + 1 for stop in stops)], stops):
        statement = tokens[start:stop]
        if not statement:
            continue
        is_conditional = blocks.holds(statement)
        if own := [i for i in range(start, stop) if i in signs]:
            made = _in_statement(tokens, depths, start, stop, own, text)
            found += [each._replace(form="conditional") if is_conditional else each for each in made]
            may_continue = True
        elif is_state_space(tokens[start : stop + 1]):
            found.append(Assignment(["ans"], "plain", statement, statement[0].at))
            may_continue = False
        elif changed := _changed_in_place(statement):
            found.append(Assignment([changed], "change", statement, statement[0].at))
        else:
            may_continue = may_continue and _continues(found[-1], tokens[start - 1 : stop + 1])
            if may_continue:
                found[-1].value.extend(tokens[start - 1 : stop])
            elif not is_conditional and _uses(statement, found):
                written = text[statement[0].at : statement[-1].end]
                found.append(Assignment([], "command", statement, statement[0].at, written))
    return [assignment._replace(value=_closed(assignment)) for assignment in found]


def _uses(statement: list[Token], earlier: list[Assignment]) -> bool:
    """Whether a statement does more with an assigned name than to show it."""
    assigned = {name for each in earlier for name in each.names}
    names = {token.text.removesuffix("t") for token in statement if token.kind == "name"}
    is_shown = len(statement) == 1 or function_key(statement[0].text) in _SHOWING
    return not is_shown and not names.isdisjoint(assigned)


def is_state_space(tokens: list[Token]) -> bool:
    """Whether the tokens start with a call such as ss(A, B, C, D)."""
    return (
        tokens[0].kind == "name" and tokens[1].kind == "(" and function_key(tokens[0].text) in _STATE_SPACES
    )


def is_standard_law(right: list[Token], matrices: str = "AB") -> bool:
    """Whether a right side is Ax or Ax + Bu, or the like in other `matrices`, and so says nothing new."""
    written = "".join(token.text for token in right if token.kind not in ("*", "@"))
    bare = re.sub(r"[(\[][tkni][)\]]|_[kn]", "", written)
    return re.fullmatch(r"{}[a-z](?:\+{}[a-z])?".format(*matrices), bare) is not None


class _Blocks:
    """Follows the loops and conditions of a script: MATLAB's close with 'end', Python's by indentation."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._unclosed = 0
        self._indent: int | None = None

    def holds(self, statement: list[Token]) -> bool:
        """Whether the next statement is inside one."""
        first, last = statement[0], statement[-1]
        column = first.at - self._text.rfind("\n", 0, first.at)
        if self._indent is not None and column <= self._indent:
            self._indent = None
        if first.text in _CONTROL_WORDS and not any(token.text == "__name__" for token in statement):
            if last.kind == ":" and self._indent is None:
                self._indent = column
            elif last.kind != ":" and first.text not in ("else", "elif"):
                self._unclosed += 1
        is_inside = self._unclosed > 0 or self._indent is not None
        if self._unclosed > 0 and last.text in _END_WORDS:
            self._unclosed -= 1
        return is_inside


def _changed_in_place(statement: list[Token]) -> str | None:
    """The A of A.fill(0) or np.fill_diagonal(A, 0)."""
    if len(statement) > 2 and statement[1].kind == "method" and _MUTATORS.fullmatch(statement[1].text):
        return statement[0].text
    return statement[2].text if len(statement) > 2 and statement[0].text.endswith("fill_diagonal") else None


def _depths(tokens: list[Token]) -> list[int]:
    """How many brackets are open round each token; a bracket is outside itself."""
    depths, depth = [], 0
    for token in tokens:
        depth = max(0, depth - (token.kind in CLOSERS.values()))
        depths.append(depth)
        depth += token.kind in CLOSERS
    return depths


def _in_statement(
    tokens: list[Token], depths: list[int], start: int, stop: int, signs: list[int], text: str
) -> list[Assignment]:
    """The assignments of a statement, which has several in 'A = [1], B = [2]'."""
    floors = [start, *(sign + 1 for sign in signs[:-1])]
    lefts = [_left_start(tokens, depths, floor, sign, floor == start) for floor, sign in zip(floors, signs)]
    if _ends_in_mathematics(tokens[start : lefts[0]]):
        lefts[0] = start
    found = []
    for left, sign, end in zip(lefts, signs, [*lefts[1:], stop]):
        names, form = _target(tokens[left:sign])
        written = text[tokens[left].at : tokens[sign].at].strip()
        found.append(Assignment(names, form, tokens[sign + 1 : end], tokens[left].at, written))
    if not _LEAD_IN.fullmatch(prose := text[tokens[start].at : tokens[lefts[0]].at].strip(" $")):
        found[0] = found[0]._replace(prose=prose)
    for later, earlier in zip(found[::-1], found[-2::-1]):
        if not earlier.value:  # a = b = 1
            earlier.value.extend(later.value)
    return found


def _ends_in_mathematics(before: list[Token]) -> bool:
    """Whether what stands before a name is a part of the left side, as in 2 A or det A, and not prose."""
    if not before:
        return False
    last = before[-1]
    if last.kind == "name":
        return is_letter_like(last.text) or last.text in NAMES or last.text.lower() in _OF_MATRICES
    if _ITEM.fullmatch(" ".join(token.text for token in before)):
        return False
    return last.kind not in (",", ":", ".", ">", "string", "bad", "method")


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
            is_apart = token.spaced or before.kind in CLOSERS.values()
            if token.kind == "name" and is_apart and before.kind not in (*_UPDATES, "bad", ","):
                break
        index -= 1
    return index


def _target(left: list[Token]) -> tuple[list[str], str]:
    written = "".join(token.text for token in left)
    names = [token.text for token in left if token.kind == "name"]
    if _INITIAL_STATE.fullmatch(written):
        return ["x0", *names] if len(left) == 1 else ["x0"], "plain"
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
    is_indexed = len(left) > 2 and left[1].kind in ("(", "[") and left[-1].kind in (")", "]")
    if names and left[0].kind == "name" and (is_indexed or left[-1].kind in _UPDATES):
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
