"""The left sides of the equations in an answer, and the parts that they name."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from symmodes.jobs.registry import JOBS

POLYNOMIALS = ("characteristic", "minimal")
ALSO_VALUES = frozenset({"p", "m", "g", "h", "w", "lambda", "λ"})
"""Those of the other names that are as often a number for later use."""

_MARK = re.compile(r"[%#][ \t][^\n]*|[()\[\]{};,\n]|[=<>!]?=")
_LEAD = re.compile(r"(?:[\s&$]|\\q?quad|\\\\|(?:and|let|so|then)\s)*", re.IGNORECASE)
_NEXT = re.compile(r"(?:\sand\s|\\q?quad|(?<=[\]}])\s)\s*[^\s=\[\]]+(?:\[\w\])?\s*$")
"""A label that follows a value with no comma between them."""
_ARGUMENT = re.compile(r"(?<=\S)\s*[(\[]\\?([\w./]{1,8})[)\]]$")
_ORNAMENT = re.compile(r"\\(?:bar|tilde|hat|text|mathrm|mathbf)\b|[\\{}&\u0302-\u0304]")


class Label(NamedTuple):
    """`name` is the left side without its `argument`, bars and LaTeX. The value begins at `end`."""

    name: str
    argument: str
    start: int
    end: int


def labels(text: str) -> Iterator[Label]:
    """One for each statement that has an equals sign outside brackets."""
    depth, start, is_open = 0, 0, True
    for mark in _MARK.finditer(text):
        if mark[0] in "([{)]}":
            depth = max(0, depth + (1 if mark[0] in "([{" else -1))
        elif not depth and mark[0] in ";,\n":
            start, is_open = mark.end(), True
        elif not depth and mark[0] == "=":
            if not is_open and (unmarked := _NEXT.search(text, max(start, mark.start() - 40), mark.start())):
                start, is_open = unmarked.start(), True
            if is_open:
                yield _label(text[start : mark.start()], start, mark.end())
            start, is_open = mark.end(), False


def _label(left: str, start: int, end: int) -> Label:
    plain = _ORNAMENT.sub("", unicodedata.normalize("NFD", _LEAD.sub("", left, count=1))).strip()
    found = _ARGUMENT.search(plain[-40:])
    return Label(plain.removesuffix(found[0]) if found else plain, found[1] if found else "", start, end)


def part_names(job: str) -> tuple[str, ...]:
    """The job's own names for its parts, and then those that courses and our derivations use."""
    return (*JOBS[job].part_names, *JOBS[job].aliases)


def own_name(job: str, name: str) -> str:
    return JOBS[job].aliases.get(name, name)
