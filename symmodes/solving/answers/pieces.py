"""Finds the pieces of a function that is given case by case, and the sums and integrals in a formula."""

from __future__ import annotations

import re
from typing import NamedTuple

from symmodes.errors import InputError
from symmodes.reading.places import quoted
from symmodes.solving.answers.outline import cut, enclosed, inside, items, outline

_KEYWORD = r"\b(?:valid |only )?(?:for|if|when)(?: all| every| any)?\b"
OTHERWISE = re.compile(r"\b(?:otherwise|else(?:where)?|True|afterwards|before)\b")
_BOUND = r"(\{(?:[^{}]|\{[^{}]*\})*\}|\([^()]*\)|\\[A-Za-z]+|\w)"
_BINDER = re.compile(rf"(\\int|∫|\\sum|[Σ∑])_{_BOUND}\s*\^{_BOUND}")
_DIFFERENTIAL = re.compile(r"(?:\\mathrm\{d\}|d) ?(\\[a-z]+|[a-zα-ω])(?![a-z])")


class Piece(NamedTuple):
    """The `condition` is empty for the piece that holds otherwise."""

    value: str
    condition: str


def pieces_of(text: str, time: str) -> list[Piece] | None:
    """None unless a condition on the time stands outside all brackets."""
    if call := re.fullmatch(r"\s*Piecewise(\(.*\))\s*", text, re.DOTALL):
        text = "; ".join(inside(pair) or pair for pair in items(inside(call[1]) or "", ","))
    if text.lstrip().startswith("{") and text.count("{") > text.count("}"):
        text = re.sub(r"(?m)^\s*\{", "", text)  # a tall brace, drawn line by line
    relation = rf"(?:\b{time}\s*[<>≤≥=≠∈]|[<>≤≥]\s*{time}\b)"
    if not re.search(relation, outline(text)):
        return None
    found: list[Piece] = []
    waiting = ""
    text = re.sub(rf"\b{time} ?= ?(\d+), ?\d+,(?: ?\d+,)* ?\.+", rf"{time} ≥ \1", text)
    for separator, chunk in cut(text, r"[,;\n]|\\\\|\band\b|(?=\belse\b)"):
        shown = outline(chunk)
        keyword = re.search(_KEYWORD, shown) or re.search(
            rf"(?:^|[\s&])(?=(?:\S+ ?[<≤] ?)?{time}\s*[<>≤≥=≠∈]|\S+ ?[<≤] ?{time}\b)", shown
        )
        if otherwise := OTHERWISE.search(shown):
            value, condition = chunk[: otherwise.start()] + chunk[otherwise.end() :], ""
            if re.search(relation, outline(value)):  # else 1 if t < 2
                found += pieces_of(value, time) or []
                continue
        elif keyword:
            value, condition = chunk[: keyword.start()], chunk[keyword.end() :]
        else:
            waiting += separator + chunk
            continue
        value = (waiting + separator + value).strip(" \n,;&").removeprefix("and").strip()
        if value:
            found.append(Piece(value, condition))
        elif found and condition:
            found[-1] = Piece(found[-1].value, f"{found[-1].condition} and {condition}")
        else:
            raise InputError(
                f"The condition {quoted(chunk.strip())} has no value. Write as in 0 for {time} < 1."
            )
        waiting = ""
    if rest := waiting.strip(" \n,;."):
        raise InputError(f"{quoted(rest)} has no condition. Add one, or the word otherwise.")
    return found


def bracketed_pieces(text: str, time: str) -> tuple[int, int] | None:
    """Where the first bracket that holds a function in pieces starts and ends."""
    if not re.search("[<>≤≥=≠∈]", text):
        return None
    for start, end in enclosed(text):
        content = text[start:end]
        if call := re.search(r"Piecewise\($", text[:start]):
            return call.start(), end + 1
        if text[start - 1] in "({" and pieces_of(content, time):
            return start - 1, end + 1
        if inner := bracketed_pieces(content, time):
            return start + inner[0], start + inner[1]
    return None


def with_binders(text: str) -> str:
    """∫ and Σ with their bounds, written as the calls Integral and Sum."""
    for binder in reversed(list(_BINDER.finditer(text))):
        lower, upper = (bound[1:-1] if bound[0] in "{(" else bound for bound in binder.group(2, 3))
        rest = text[binder.end() :]
        if binder[1] in (r"\int", "∫"):
            if not (differential := _DIFFERENTIAL.search(outline(rest))):
                raise InputError("An integral ends with its differential, such as dτ.")
            call, name, body, rest = (
                "Integral",
                differential[1],
                rest[: differential.start()],
                rest[differential.end() :],
            )
        else:
            end = re.search(
                r"(?<=[^\s^])\s*(?:[-+,;&)\]]|\\\\|\\end|$)", re.sub(r"(?<=\0)[)\]]", "}", outline(rest))
            )
            call, (name, _, lower) = "Sum", lower.partition("=")
            body, rest = (rest[: end.start()], rest[end.start() :]) if end else (rest, "")
        if binder[1].startswith("\\"):
            call = rf"\operatorname{{{call}}}"
        text = f"{text[: binder.start()]}({call}({body.strip(' *')}, ({name}, {lower}, {upper}))){rest}"
    return text
