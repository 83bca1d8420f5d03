"""How large typeset mathematics will be, in the width of one digit.

The figures are those of Computer Modern at 11 pt, rounded up, so that what is said to fit does fit.
"""

from __future__ import annotations

from functools import lru_cache

from symmodes.render.boxes.tree import (
    EITHER_SIGN,
    NEGATIVE,
    Binomial,
    Box,
    Call,
    Fenced,
    Fraction,
    Large,
    Letter,
    Matrix,
    Number,
    Pile,
    Radical,
    Row,
    Script,
    Word,
    children,
    contains,
    has_long_denominator,
    is_row,
    unsigned,
)

DISPLAY, TEXT, SCRIPT = range(3)
"""The sizes in which TeX sets mathematics."""

_SHRINK = 0.8
_PAGE_ROWS = 36
_COLUMN_GAP = 2.0
_SMALL_TYPE, _SMALL_COLUMN_GAP = 0.88, 1.25
_MOST_FULL_SIZE_ROWS = 8
_JOINTS = {
    "": 0.0,
    " ": 0.7,
    NEGATIVE: 1.6,
    EITHER_SIGN: 1.6,
    ",": 0.95,
    ";": 0.95,
    "·": 1.5,
    "/": 1.0,
    "+": 2.5,
    "−": 2.5,
    "×": 2.5,
}
_UPRIGHT = (
    dict.fromkeys(" fijlt.,:;!'()[]", 0.78) | dict.fromkeys("cerszI", 0.9) | dict.fromkeys("mw", 1.7)
    | dict.fromkeys("MW—…", 2.1) | dict.fromkeys("+=<>@%&#", 1.7)
)  # fmt: skip
_ITALIC = (
    dict.fromkeys("ΓΔΘΛΞΠΣΦΨΩ", 1.7)
    | dict.fromkeys("ilt", 0.75)
    | dict.fromkeys("cejsz", 1.02)
    | {"m": 1.8, "w": 1.5, "M": 2.2, "W": 2.2}
)


def is_tall(box: Box, size: int) -> bool:
    """Whether brackets round the box have to grow."""
    return size != SCRIPT and _is_tall(box)


def _is_tall(box: Box) -> bool:
    if box.is_tall is None:
        box.is_tall = _has_tall_part(box)
    return box.is_tall


def _has_tall_part(box: Box) -> bool:
    if not contains(box, Fraction, Binomial, Large, Matrix):
        return False
    if isinstance(box, Script):
        return _is_tall(box.base)
    if isinstance(box, Matrix):
        return len(box.rows) > 1 or any(map(_is_tall, children(box)))
    return isinstance(box, Fraction | Binomial | Large) or any(map(_is_tall, children(box)))


def is_set_small(matrix: Matrix) -> bool:
    """Whether the matrix takes smaller type and closer columns, so that more of it fits a page."""
    return len(matrix.rows) > _MOST_FULL_SIZE_ROWS


def entry_size(entry: Box) -> int:
    """Entries are set small, but not those with a whole sum under a fraction bar."""
    return DISPLAY if has_long_denominator(entry) else TEXT


def slashed(exponent: Box) -> Box:
    """−t/2 on one line, for an exponent."""
    negative, size = unsigned(exponent)
    if not isinstance(size, Fraction) or is_row(size.top, "sum") or isinstance(size.bottom, Row | Fraction):
        return exponent
    if contains(size.top, Fraction, Call):
        return exponent
    quotient = Row("product", (("", size.top), ("/", size.bottom)))
    return Row("sum", ((NEGATIVE, quotient),)) if negative else quotient


def needs_thin_space(left: Box, right: Box) -> bool:
    """Whether two factors would run together: names of several letters do, and so does dτ."""
    if isinstance(right, Call) and right.head == Word("d"):
        return True
    return isinstance(left, Radical) or _is_long_name(left) or _is_long_name(right)


def _is_long_name(box: Box) -> bool:
    base = box.base if isinstance(box, Script) else box
    return isinstance(base, Letter) and len(base.text) > 1


def rows_high(box: Box) -> float:
    """Roughly the height of the box, in rows of a matrix."""
    if not contains(box, Matrix, Fraction, Binomial, Pile):
        return 1
    if isinstance(box, Matrix):
        return sum(max(map(rows_high, row), default=1) for row in box.rows)
    if isinstance(box, Pile):
        return 1.3 * len(box.lines)
    if isinstance(box, Fraction) and contains(box, Pile):
        return rows_high(box.top) + rows_high(box.bottom)
    if isinstance(box, Fraction | Binomial):
        return 2.6 if has_long_denominator(box) else 1.4
    return max(map(rows_high, children(box)), default=1)


class Metrics:
    """Measures mathematics that is set in one size."""

    def __init__(self, size: int) -> None:
        self._size = size
        self.is_inline = size != DISPLAY
        # Breaking a line measures its parts many times. The box is kept, so that its id is not used again.
        self._measured: dict[tuple[int, int], tuple[Box, float]] = {}

    def width(self, box: Box) -> float:
        return self._width(box, self._size)

    def prose_width(self, text: str) -> float:
        return _prose_width(text)

    def in_an_argument(self) -> Metrics:
        return self

    def in_a_pile(self) -> Metrics:
        return Metrics(TEXT)

    def too_tall(self, matrix: Matrix) -> bool:
        return is_set_small(matrix) and rows_high(matrix) > _PAGE_ROWS

    def _width(self, box: Box, size: int) -> float:
        if (known := self._measured.get((id(box), size))) is None:
            known = self._measured[id(box), size] = box, self._measure(box, size)
        return known[1]

    def _measure(self, box: Box, size: int) -> float:
        width = self._width
        match box:
            case Row():
                return self._row_width(box, size)
            case Number(digits) if digits.isdigit():
                return len(digits)
            case Number(digits):
                return len(digits) - 0.4 * digits.count(".") + 2 * digits.count("…")
            case Letter(text):
                return sum(map(_italic_width, text))
            case Word(text):
                return _prose_width(text)
            case Fraction(top, bottom) | Binomial(top, bottom):
                inner = max(width(top, min(size + 1, SCRIPT)), width(bottom, min(size + 1, SCRIPT)))
                return inner * (_SHRINK if size == TEXT else 1) + (0.9 if isinstance(box, Fraction) else 3.4)
            case Script(base, below, above):
                scripts = [width(slashed(script), SCRIPT) for script in (below, above) if script]
                return width(base, size) + max(scripts, default=0) * (_SHRINK if size < SCRIPT else 0.9) + 0.1
            case Radical(body):
                return width(body, size) + 2.1
            case Fenced(body, opening, closing):
                return width(body, size) + sum(_fence_width(sign, body, size) for sign in (opening, closing))
            case Call(head, argument):
                return width(head, size) + width(argument, size) + 0.7
            case Large(sign, below, above):
                limits = max((width(limit, SCRIPT) * _SHRINK for limit in (below, above) if limit), default=0)
                return max(limits, 3) if sign == "∑" and size == DISPLAY else limits + 2.2
            case Pile(lines):
                return max(width(line, TEXT) for line in lines)
            case Matrix(rows):
                widths = [max(width(entry, entry_size(entry)) for entry in column) for column in zip(*rows)]
                if is_set_small(box):
                    return _SMALL_TYPE * sum(widths) + _SMALL_COLUMN_GAP * (len(widths) - 1) + 4.2
                return sum(widths) + _COLUMN_GAP * (len(widths) - 1) + 4.2
        raise TypeError(f"cannot measure a {type(box).__name__}")

    def _row_width(self, row: Row, size: int) -> float:
        total, previous = 0.0, None
        for joint, part in row.parts:
            space = _JOINTS.get(joint, 2.7 if len(joint) == 1 else 5)
            total += self._width(part, size) + (min(space, 1.6) if size == SCRIPT else space)
            if previous and not joint and needs_thin_space(previous, part):
                total += 0.35
            previous = part
        return total


@lru_cache(1024)
def _prose_width(text: str) -> float:
    return sum(_UPRIGHT.get(character) or _character_width(character) for character in text)


def _character_width(character: str) -> float:
    if not character.isascii():
        # Past Latin and Greek, and outside the signs, a character is shown as its code point.
        return 1.7 if character < "\u0400" or "\u2000" <= character < "\u2300" else 10
    if character.isupper():
        return 1.6
    return 1.0 if character.isdigit() else 1.12


def _italic_width(character: str) -> float:
    if character in _ITALIC:
        return _ITALIC[character]
    return max(_character_width(character) * (1.12 if character.isascii() else 0.82), 1.2)


def _fence_width(sign: str, body: Box, size: int) -> float:
    if not sign:
        return 0
    width = 0.8
    if is_tall(body, size):
        width = 2.1 if contains(body, Matrix) else 1.8
    return width + 1 if sign == "\\" else width
