"""The mathematics of a statement as boxes."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

from symmodes.render.boxes.tree import (
    EMPTY,
    NEGATIVE,
    Box,
    Call,
    Fenced,
    Fraction,
    Letter,
    Matrix,
    Number,
    Radical,
    Row,
    Script,
    Word,
)
from symmodes.trace.typed import NOTHING, Typed

_LEVELS: tuple[tuple[Literal["list", "sum", "product"], str], ...] = (
    ("list", ",;"), ("list", "=<>≤≥≠≈→∈"), ("sum", "+−±"), ("product", "·×/"),
)  # fmt: skip


def typed_box(typed: Typed) -> Box:
    match typed.kind:
        case "letter":
            return Letter(typed.text)
        case "number":
            return Number(typed.text)
        case "word" | "sign":
            return Word(typed.text)
        case "accent":
            return Letter(typed.parts[0].text, (typed.text,))
        case "script":
            base, below, above = typed.parts
            return Script(typed_box(base), _script(below), _script(above))
        case "fraction":
            return Fraction(typed_box(typed.parts[0]), typed_box(typed.parts[1]))
        case "root":
            return Radical(typed_box(typed.parts[0]))
        case "fenced":
            return Fenced(typed_box(typed.parts[0]), typed.text[0], typed.text[1])
        case "matrix":
            return Matrix(tuple(tuple(map(typed_box, row.parts)) for row in typed.parts))
    return _row(typed.parts)


def _script(typed: Typed) -> Box | None:
    return None if typed == NOTHING else typed_box(typed)


def _row(items: Sequence[Typed]) -> Box:
    """Cut at the loosest signs first, so that a format can bracket a sum. A last sign joins nothing."""
    for kind, signs in _LEVELS:
        cuts = [place for place, item in enumerate(items[:-1]) if item.kind == "sign" and item.text in signs]
        if cuts:
            joints = ["", *(items[cut].text for cut in cuts)]
            pieces = [items[start + 1 : end] for start, end in pairwise([-1, *cuts, len(items)])]
            if kind == "sum" and not pieces[0]:
                joints, pieces = [NEGATIVE if joints[1] == "−" else joints[1], *joints[2:]], pieces[1:]
            return Row(kind, tuple(zip(joints, map(_row, pieces))))
    factors = _factors(items)
    if len(factors) > 1:
        return Row("product", tuple(("", factor) for factor in factors))
    return factors[0] if factors else EMPTY


def _factors(items: Sequence[Typed]) -> list[Box]:
    """A name takes the bracket after it as its argument, and a function such as sin takes anything."""
    factors: list[Box] = []
    previous = NOTHING
    for item in items:
        name = previous.parts[0] if previous.kind == "script" else previous
        is_function = name.kind == "word" and name.text.isalpha()
        if is_function or (item.text in ("()", "[]") and name.kind in ("letter", "accent")):
            factors[-1] = Call(factors[-1], typed_box(item))
            previous = NOTHING
        else:
            factors.append(typed_box(item))
            previous = item
    return factors
