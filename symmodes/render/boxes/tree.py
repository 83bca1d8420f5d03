"""The presentation tree that all formats share, and the rules for signs and brackets.

A box says how mathematics is written, not what it means. Every bracket that two-dimensional notation
needs is in the tree; a format that writes a fraction or an exponent on one line adds its own.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

NEGATIVE = "-"
"""The joint of a sign that opens a sum, as opposed to the "−" between two terms."""

EITHER_SIGN = "+-"
"""The same for ±."""


class Box:
    """A piece of written mathematics. It is not changed once it is made, so formulas can share it."""

    kinds: frozenset[type[Box]] | None = None
    """Its own class and those of all the boxes inside it, once `contains` has looked."""

    is_over_a_sum: bool | None = None
    """What `has_long_denominator` has found."""

    is_tall: bool | None = None
    """Whether TeX's brackets round it have to grow, once that has been asked."""


@dataclass
class Letter(Box):
    """One letter, or a name of several. Accents are "bar", "dot", "ddot", "hat" and "tilde"."""

    text: str
    accents: tuple[str, ...] = ()


@dataclass
class Word(Box):
    """Upright type: the name of a function, a subscript such as "free", or a sign such as ∞."""

    text: str


@dataclass
class Number(Box):
    """Digits, without a sign. Those that are cut short end in …."""

    digits: str


@dataclass
class Row(Box):
    """Boxes in a line, each after its joint: a sign, a relation, a comma, or "" for none."""

    kind: Literal["sum", "product", "list"]
    parts: tuple[tuple[str, Box], ...]


@dataclass
class Fraction(Box):
    """One that is `stacked` keeps its bar even where a format would write a slash."""

    top: Box
    bottom: Box
    stacked: bool = False


@dataclass
class Binomial(Box):
    top: Box
    bottom: Box


@dataclass
class Script(Box):
    base: Box
    below: Box | None = None
    above: Box | None = None


@dataclass
class Radical(Box):
    body: Box


@dataclass
class Fenced(Box):
    """A body in brackets. Where a line breaks inside them, each part lacks one."""

    body: Box
    opening: str = "("
    closing: str = ")"


@dataclass
class Call(Box):
    """cos(t), u[k], det A, or a Large sign and what it applies to."""

    head: Box
    argument: Box


@dataclass
class Large(Box):
    """Σ or ∫, with its limits."""

    sign: str
    below: Box | None = None
    above: Box | None = None


@dataclass
class Matrix(Box):
    rows: tuple[tuple[Box, ...], ...]
    row_cuts: tuple[int, ...] = ()
    column_cuts: tuple[int, ...] = ()


@dataclass
class Pile(Box):
    """The lines of a numerator or a denominator that is too long for one."""

    lines: tuple[Box, ...]


@dataclass
class Alternatives(Box):
    """Equal ways to write one value, of which the layout keeps one."""

    ways: tuple[Box, ...]


EMPTY = Word("")
ZERO = Number("0")
ONE = Number("1")
PRIME = "′"
TRANSPOSE = Word("T")
DEGREES = Word("°")
EULER = Letter("e")


def children(box: Box) -> Sequence[Box]:
    """The boxes directly inside this one."""
    match box:
        case Letter() | Word() | Number():
            return ()
        case Row():
            return [part for _, part in box.parts]
        case Script():
            return [part for part in (box.base, box.below, box.above) if part]
        case Fenced() | Radical():
            return (box.body,)
        case Fraction() | Binomial():
            return box.top, box.bottom
        case Call():
            return box.head, box.argument
        case Large():
            return [part for part in (box.below, box.above) if part]
        case Matrix():
            return [entry for row in box.rows for entry in row]
        case Pile():
            return box.lines
        case Alternatives():
            return box.ways
    raise TypeError(f"{type(box).__name__} is not a box")


def rebuilt(box: Box, change: Callable[[Box], Box]) -> Box:
    """The box with each of its children changed."""
    match box:
        case Row():
            return Row(box.kind, tuple((joint, change(part)) for joint, part in box.parts))
        case Script(base, below, above):
            return Script(change(base), below and change(below), above and change(above))
        case Fenced() | Radical():
            return replace(box, body=change(box.body))
        case Fraction() | Binomial():
            return replace(box, top=change(box.top), bottom=change(box.bottom))
        case Call():
            return Call(change(box.head), change(box.argument))
        case Large(sign, below, above):
            return Large(sign, below and change(below), above and change(above))
        case Matrix():
            return replace(box, rows=tuple(tuple(map(change, row)) for row in box.rows))
        case Pile():
            return Pile(tuple(map(change, box.lines)))
        case Alternatives():
            return Alternatives(tuple(map(change, box.ways)))
    return box


def contains(box: Box, *kinds: type[Box]) -> bool:
    """Whether the box is, or holds, one of these kinds."""
    return not (box.kinds or _kinds_in(box)).isdisjoint(kinds)


Letter.kinds, Word.kinds, Number.kinds = (frozenset({kind}) for kind in (Letter, Word, Number))


def _kinds_in(box: Box) -> frozenset[type[Box]]:
    kinds = {type(box)}
    for child in children(box):
        kinds |= child.kinds or _kinds_in(child)
    box.kinds = frozenset(kinds)
    return box.kinds


def matrices(box: Box) -> list[Matrix]:
    """The outermost matrices in the box."""
    if Matrix not in (box.kinds or _kinds_in(box)):
        return []
    return [box] if isinstance(box, Matrix) else [x for child in children(box) for x in matrices(child)]


def is_row(box: Box, kind: str) -> bool:
    return isinstance(box, Row) and box.kind == kind


def is_numeral(box: Box) -> bool:
    """Whether the box is a signed integer, decimal or ratio of integers."""
    if isinstance(box, Row):
        box = unsigned(box)[1]
    if isinstance(box, Fraction):
        return isinstance(box.top, Number) and isinstance(box.bottom, Number)
    return isinstance(box, Number)


def is_open_ended(box: Box) -> bool:
    """Whether a factor written after the box would seem to be part of it, as after det A or a Σ."""
    if isinstance(box, Row):
        return is_open_ended(box.parts[-1][1])
    return isinstance(box, Call) and (isinstance(box.head, Large) or not isinstance(box.argument, Fenced))


def unsigned(box: Box) -> tuple[bool, Box]:
    """Whether the box is one negated term, and the box without that sign."""
    if isinstance(box, Row) and len(box.parts) == 1 and box.parts[0][0] == NEGATIVE:
        return True, box.parts[0][1]
    return False, box


def has_long_denominator(box: Box) -> bool:
    """Whether the box is a fraction over a sum or a product of sums, or has one as a term or a factor."""
    if box.is_over_a_sum is None:
        if isinstance(box, Fraction):
            box.is_over_a_sum = _has_sum_as_factor(box.bottom)
        else:
            may_have = isinstance(box, Row) and contains(box, Fraction)
            box.is_over_a_sum = may_have and any(map(has_long_denominator, children(box)))
    return box.is_over_a_sum


def _has_sum_as_factor(box: Box) -> bool:
    match box:
        case Row("product", parts):
            return any(_has_sum_as_factor(part) for _, part in parts)
        case Script(inner) | Fenced(inner):
            return _has_sum_as_factor(inner)
    return is_row(box, "sum")


def stacked(box: Box) -> Box:
    """The box, with a fraction that opens it marked to keep its bar."""
    match box:
        case Fraction(top, bottom):
            return Fraction(top, bottom, stacked=True)
        case Row("product", ((joint, first), *later)):
            return Row("product", ((joint, stacked(first)), *later))
    return box


def as_factor(box: Box) -> Box:
    """The box, in brackets if it is a sum or has a sign."""
    if isinstance(box, Alternatives):
        return rebuilt(box, as_factor)
    return Fenced(box) if isinstance(box, Row) and box.kind != "product" else box


def as_base(box: Box) -> Box:
    """The box, in brackets unless a raised script would plainly apply to all of it."""
    match box:
        case Alternatives():
            return rebuilt(box, as_base)
        case Number(digits) if digits.isdigit():
            return box
        case Letter(text) if len(text) > 1 and text.isascii():  # RC² would seem to be R times C²
            return Fenced(box)
        case Letter() | Word() | Fenced() | Matrix() | Script(Letter(), _, None):
            return box
        case Call(Letter() | Script(Letter()), Fenced()):
            return box
    return Fenced(box)


def negated(box: Box) -> Box:
    negative, rest = unsigned(box)
    return rest if negative else Row("sum", ((NEGATIVE, as_factor(box)),))


def added(terms: Iterable[Box]) -> Box:
    """The terms in order, with the negative ones subtracted."""
    parts: list[tuple[str, Box]] = []
    for term in terms:
        if isinstance(term, Alternatives):
            term = as_factor(term)
        for joint, part in term.parts if isinstance(term, Row) and term.kind == "sum" else [("", term)]:
            if parts:
                joint = {"": "+", NEGATIVE: "−", EITHER_SIGN: "±"}.get(joint, joint)
            parts.append((joint, part))
    if len(parts) == 1 and not parts[0][0]:
        return parts[0][1]
    total = Row("sum", tuple(parts))
    if has_long_denominator(total):
        return Row(
            "sum", tuple((joint, part if is_numeral(part) else stacked(part)) for joint, part in parts)
        )
    return total if parts else ZERO


def multiplied(factors: Iterable[Box]) -> Box:
    """The factors in order. The sign of the first is the product's, and a factor 1 does not show."""
    boxes = [factor for factor in factors if not (isinstance(factor, Number) and factor == ONE)]
    if len(boxes) < 2:
        return boxes[0] if boxes else ONE
    negative, boxes[0] = unsigned(boxes[0])
    if negative:
        rest = multiplied(boxes)
        return Row("sum", ((NEGATIVE, as_factor(rest)),))
    if any(contains(box, Matrix) for box in boxes[1:]):
        boxes[0] = stacked(boxes[0])
    parts: list[tuple[str, Box]] = []
    for position, factor in enumerate(boxes, 1):
        factor = Fenced(factor) if position < len(boxes) and is_open_ended(factor) else as_factor(factor)
        inner = factor.parts if isinstance(factor, Row) else (("", factor),)
        dotted = parts and (_opens_with_digit(inner[0][1]) or _runs_into(parts[-1][1], inner[0][1]))
        parts += [("·" if dotted else "", inner[0][1]), *inner[1:]]
    return Row("product", tuple(parts))


def _runs_into(left: Box, right: Box) -> bool:
    """0·A and s·s need their dot."""
    return left == ZERO if isinstance(left, Number) else isinstance(left, Letter) and left == right


def _opens_with_digit(box: Box) -> bool:
    match box:
        case Script():
            return _opens_with_digit(box.base)
        case Row():
            return _opens_with_digit(box.parts[0][1])
        case Alternatives():
            return any(map(_opens_with_digit, box.ways))
    # 2 beside ½ would read as a mixed number.
    return isinstance(box, Number | Fraction)


def raised(base: Box, exponent: Box) -> Box:
    base = as_base(base)
    if isinstance(base, Script):
        return Script(base.base, base.below, exponent)
    return Script(base, None, exponent)


def listed(items: Iterable[Box], joint: str = ",") -> Box:
    """The items with the same joint between each two."""
    parts = tuple((joint if position else "", item) for position, item in enumerate(items))
    if len(parts) < 2:
        return parts[0][1] if parts else EMPTY
    return Row("list", parts)


def called(name: str, *arguments: Box) -> Call:
    """A named function of the arguments."""
    return Call(Word(name), Fenced(listed(arguments)))


def flattened(matrix: Matrix) -> Box:
    """A matrix on one line: [1, 2; 3, 4]."""
    return Fenced(listed(map(listed, matrix.rows), ";"), "[", "]")
