"""The fast path: text that holds nothing but numbers and separators needs no parser.

Whatever is unusual is left to the parser, which also words the errors.
"""

from __future__ import annotations

import re

import sympy as sp

from symmodes.reading.limits import check_order
from symmodes.reading.vocabulary.numerals import ratio, read_numeral
from symmodes.reading.vocabulary.values import Entry, Grid

_PLAIN = re.compile(r"[-+\d.eE/,; \t\n\[\]]+", re.ASCII)
_LEADING_ZERO = re.compile(r" 0\d")
_NESTED = re.compile(r"\[\s*\[(.*)\]\s*\]", re.DOTALL)
_BETWEEN_LISTS = re.compile(r"\]\s*(?:,\s*)?\[")
_FRACTION = re.compile(r"([-+]?\d{1,99})/([1-9]\d{0,99})", re.ASCII)
_SMALL = {str(i): Entry(sp.Integer(i)) for i in range(-20, 21)}


def plain_number(text: str) -> Entry | None:
    """An integer, decimal or fraction; None for any other text."""
    if (small := _SMALL.get(text)) is not None:
        return small
    if numeral := read_numeral(text):
        return Entry(*numeral)
    fraction = _FRACTION.fullmatch(text)
    return Entry(ratio(int(fraction[1]), int(fraction[2]))) if fraction else None


def plain_grid(text: str) -> Grid | None:
    """A rectangular matrix of plain numbers in MATLAB style, nested lists or bare rows; else None."""
    if not _PLAIN.fullmatch(text) or _LEADING_ZERO.search(text):
        return None
    text = text.strip()
    if nested := _NESTED.fullmatch(text):
        lines = _BETWEEN_LISTS.split(nested[1])
    elif text[:1] == "[" and text[-1] == "]":
        lines = text[1:-1].replace(";", "\n").strip().split("\n")
    elif ";" in text or "\t" in text:
        return None
    else:
        lines = text.split("\n")
    seen = _SMALL.copy()
    rows: list[list[Entry]] = []
    for line in lines:
        words = line.split(",") if "," in line else line.split()
        if not words and not nested:
            continue
        if not words or (rows and len(words) != len(rows[0])):
            return None
        for word in words:
            if word not in seen:
                if (entry := plain_number(word.strip())) is None:
                    return None
                seen[word] = entry
        rows.append([seen[word] for word in words])
        check_order(len(rows), len(words))
    return Grid(rows, flat=len(rows) == 1 and not nested) if rows else None
