"""Boxes as characters for a terminal, in Unicode or in ASCII."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp

from symmodes.render.breaking import chosen
from symmodes.render.characters import COMBINING, LOWERED, RAISED, columns, in_ascii, printable
from symmodes.render.notation import Notation
from symmodes.render.style import Style
from symmodes.render.tree import (
    EULER,
    NEGATIVE,
    PRIME,
    TRANSPOSE,
    Binomial,
    Box,
    Call,
    Fenced,
    Fraction,
    Large,
    Letter,
    Matrix,
    Number,
    Radical,
    Row,
    Script,
    Word,
    called,
    contains,
    flattened,
    is_numeral,
    is_row,
)  # fmt: skip
from symmodes.trace.formulas import Formula
from symmodes.trace.steps import Claim

# Only these are in most terminal fonts. Any other script is written after ^ or _.
_RAISE = {plain: small for small, plain in RAISED.items() if plain in "0123456789−"}
_LOWER = {plain: small for small, plain in LOWERED.items() if plain in "0123456789+−ij"} | {",": ","}
_TALL = {
    "[": "⎡⎢⎣", "]": "⎤⎥⎦", "(": "⎛⎜⎝", ")": "⎞⎟⎠", "{": "⎧⎪⎩", "}": "⎫⎪⎭", "|": "│││",
}  # fmt: skip
_ASCII_FENCES = {"⌊": "floor(", "⌋": ")", "⌈": "ceil(", "⌉": ")"}


class Drawing(NamedTuple):
    """Lines of one width. `axis` is the line on which the formula continues."""

    lines: Sequence[str]
    axis: int = 0

    @property
    def width(self) -> int:
        return columns(self.lines[0])


def beside(*pieces: Drawing | str) -> Drawing:
    """The pieces from left to right, on one axis."""
    drawings = [Drawing([piece]) if isinstance(piece, str) else piece for piece in pieces]
    if all(len(drawing.lines) == 1 for drawing in drawings):
        return Drawing(["".join([drawing.lines[0] for drawing in drawings])])
    axis = max(drawing.axis for drawing in drawings)
    height = axis + max(len(drawing.lines) - drawing.axis for drawing in drawings)
    padded = []
    for drawing in drawings:
        blank = [" " * drawing.width]
        lines = [*blank * (axis - drawing.axis), *drawing.lines]
        padded.append(lines + blank * (height - len(lines)))
    return Drawing(["".join(row) for row in zip(*padded)], axis)


def _padded(drawing: Drawing, width: int, flush_right: bool = False) -> Drawing:
    spare = width - drawing.width
    left = spare if flush_right else spare // 2
    return Drawing([" " * left + line + " " * (spare - left) for line in drawing.lines], drawing.axis)


class TextMath:
    """Draws boxes. An `inline` one keeps everything on one line."""

    def __init__(self, style: Style, inline: bool = False, tight: bool = False) -> None:
        self._style = style
        self._inline = inline
        self._tight = tight
        self._flat = self if inline else TextMath(style, inline=True)
        self._small = self if tight else TextMath(style, inline=True, tight=True)
        # A matrix is measured several times. The box is kept, so that its id is not used again.
        self._matrices: dict[int, tuple[Matrix, Drawing]] = {}

    def width(self, box: Box) -> float:
        return self.draw(box).width

    def prose_width(self, text: str) -> float:
        return columns(self.plain(text))

    def too_tall(self, matrix: Matrix) -> bool:
        return False

    def plain(self, text: str) -> str:
        return in_ascii(text) if self._style.ascii else text

    def line(self, box: Box) -> str:
        return self._flat.draw(box).lines[0]

    def draw(self, box: Box) -> Drawing:
        match box:
            case Number():
                return Drawing([box.digits])
            case Row():
                return self._row(box)
            case Letter():
                return Drawing([self._letter(box)])
            case Word():
                return Drawing([self.plain(box.text)])
            case Script():
                return self._script(box)
            case Fenced():
                return self._fenced(self.draw(box.body), box.opening, box.closing)
            case Fraction():
                return self._fraction(box)
            case Call():
                return self._call(box)
            case Radical(body):
                if self._style.ascii:
                    return Drawing([f"sqrt({self.line(body)})"])
                return Drawing(["√" + self.line(body if isinstance(body, Number | Letter) else Fenced(body))])
            case Binomial():
                return self._flat.draw(called("C", box.top, box.bottom))
            case Large(sign, below, above):
                return self._script(
                    Script(Word("Σ" if sign == "∑" and not self._style.ascii else sign), below, above)
                )
            case Matrix():
                if self._inline:
                    return self.draw(flattened(box))
                if id(box) not in self._matrices:
                    self._matrices[id(box)] = (box, self._matrix(box))
                return self._matrices[id(box)][1]
        raise TypeError(f"cannot draw a {type(box).__name__}")

    def _letter(self, letter: Letter) -> str:
        text = printable(letter.text)
        if self._style.ascii:
            return in_ascii(text) + "".join(letter.accents)
        # Few terminal fonts have the script Z.
        text = "Z" if text == "𝒵" else text
        return unicodedata.normalize("NFC", text + "".join(COMBINING[accent] for accent in letter.accents))

    def _row(self, row: Row) -> Drawing:
        pieces: list[Drawing | str] = []
        previous: tuple[Box, Drawing] | None = None
        for position, (joint, part) in enumerate(row.parts):
            if row.kind == "product" and isinstance(part, Fraction) and not self._stacks(part):
                following = row.parts[position + 1 : position + 2]
                if position or not (following and self._is_drawn_matrix(following[0][1])):
                    part = Fenced(part)
                    joint = "" if joint == "·" and position else joint
            drawing = self.draw(part)
            if previous and not joint:
                pieces.append(" " * (row.kind == "product" and self._needs_space(*previous, part, drawing)))
            elif joint:
                pieces.append(self._joint(joint, opens=not position))
            pieces.append(drawing)
            previous = (part, drawing)
        return beside(*pieces)

    def _is_drawn_matrix(self, box: Box) -> bool:
        return isinstance(box, Matrix) and len(box.rows) > 1 and not self._inline

    def _joint(self, joint: str, opens: bool) -> str:
        if joint == NEGATIVE:
            return self.plain("−")
        sign = "*" if joint == "×" and self._style.ascii else self.plain(joint)
        if opens:
            return sign + " "
        if joint in "·×/^_ " or (self._tight and not joint.isalpha()):
            return sign
        return sign + " " if joint in ",;" else f" {sign} "

    def _needs_space(self, left: Box, before: Drawing, right: Box, after: Drawing) -> bool:
        """Whether two factors would run together: 2t, λI and (s + 1)(s + 2) do not."""
        if len(before.lines) > 1 or len(after.lines) > 1:
            return True
        if isinstance(right, Call | Binomial | Matrix):
            return not (isinstance(right, Call) and self._is_short(right.head) and self._is_short(left))
        if isinstance(left, Number):
            return self._style.ascii and not (isinstance(right, Fenced) or after.lines[0][1:2] in "^_")
        if isinstance(left, Fenced) and left.closing:
            return False
        is_exponential = isinstance(right, Script) and right.base == EULER
        if is_exponential or not self._is_short(left):
            return True
        base = right.base if isinstance(right, Script) else right
        return not (
            isinstance(base, Fenced)
            or self._is_short(base)
            or (isinstance(base, Radical) and not self._style.ascii)
        )

    def _is_short(self, box: Box) -> bool:
        """Whether the box is a number, a letter or a bracket, with at most small scripts."""
        if isinstance(box, Script):
            scripts = self._scripts(box)
            return self._is_short(box.base) and "^" not in scripts and "_" not in scripts
        if isinstance(box, Letter):
            return columns(self._letter(box)) == 1
        return isinstance(box, Number | Fenced)

    def _stacks(self, fraction: Fraction) -> bool:
        """Only a denominator with a sum in it is worth three lines."""
        return not self._inline and any(is_row(box, "sum") for box in _factors(fraction.bottom))

    def _fraction(self, fraction: Fraction) -> Drawing:
        top, bottom = fraction.top, fraction.bottom
        if self._stacks(fraction):
            above, below = self._flat.draw(top), self._flat.draw(bottom)
            width = max(above.width, below.width)
            bar = ("-" if self._style.ascii else "─") * width
            return Drawing([*_padded(above, width).lines, bar, *_padded(below, width).lines], 1)
        if (
            isinstance(top, Fraction)
            or is_row(top, "sum")
            or (isinstance(top, Call) and not isinstance(top.argument, Fenced))
        ):
            top = Fenced(top)
        if isinstance(bottom, Row | Fraction):
            bottom = Fenced(bottom)
        return Drawing([f"{self.line(top)}/{self.line(bottom)}"])

    def _script(self, script: Script) -> Drawing:
        base, scripts = self.draw(script.base), self._scripts(script)
        if len(base.lines) == 1:
            return Drawing([base.lines[0] + scripts])
        lines = [" " * columns(scripts)] * len(base.lines)
        lines[0 if script.above else -1] = scripts
        return beside(base, Drawing(lines, base.axis))

    def _scripts(self, script: Script) -> str:
        text = ""
        if script.below is not None:
            text += self._one_script(script.below, "_", _LOWER)
        if isinstance(script.above, Word) and script.above.text.startswith(PRIME):
            return text + self.plain(script.above.text)
        if script.above == TRANSPOSE and not self._style.ascii:
            return text + "ᵀ"
        if script.above is not None:
            # e² beside e^(2t), or ω_d², would mix the two ways of writing.
            small = script.base != EULER and not (text.startswith("_(") and isinstance(script.base, Word))
            text += self._one_script(script.above, "^", _RAISE if small else {})
        return text

    def _one_script(self, box: Box, mark: str, small: dict[str, str]) -> str:
        text = self._small.line(box)
        if not self._style.ascii and all(character in small for character in text):
            return "".join(small[character] for character in text)
        if (
            mark == "_"
            and isinstance(box, Row)
            and all(joint in "," for joint, _ in box.parts)
            and box.kind == "list"
        ):
            return "_" + text.replace(",", "_")
        bare = isinstance(box, Number | Letter | Word | Fenced)
        return mark + (text if bare else f"({text})")

    def _call(self, call: Call) -> Drawing:
        head, argument = self.draw(call.head), call.argument
        if isinstance(call.head, Large):
            return beside(head, " ", self.draw(argument))
        if isinstance(argument, Fenced):
            return beside(head, (self if contains(argument, Matrix) else self._flat).draw(argument))
        joined = call.head == Word("∠") or (call.head == Word("d") and self._is_short(argument))
        return beside(head, "" if joined else " ", self.draw(argument))

    def _fenced(self, body: Drawing, opening: str, closing: str) -> Drawing:
        return beside(self._fence(opening, body), body, self._fence(closing, body))

    def _fence(self, sign: str, body: Drawing) -> Drawing | str:
        height = len(body.lines)
        if height == 1 or sign not in _TALL:
            return _ASCII_FENCES.get(sign, sign) if self._style.ascii else sign
        top, middle, bottom = list(sign * 3 if self._style.ascii else _TALL[sign])
        return Drawing([top, *middle * (height - 2), bottom], body.axis)

    def _matrix(self, matrix: Matrix) -> Drawing:
        opening, closing = "[]" if self._style.brackets == "square" else "()"
        if not matrix.rows or not matrix.rows[0]:
            return Drawing([f"{opening} {closing}"])
        upright, level, crossing = ("|", "-", "+") if self._style.ascii else ("│", "─", "┼")
        table = []
        for column in zip(*matrix.rows):
            cells = [(self if contains(entry, Matrix) else self._flat).draw(entry) for entry in column]
            width, numeric = max(cell.width for cell in cells), all(map(is_numeral, column))
            table.append([_padded(cell, width, numeric) for cell in cells])
        # Entries with spaces in them need more than that between them.
        gap = "   " if any(" " in cell.lines[0].strip() for cells in table for cell in cells) else "  "
        lines: list[str] = []
        for i, row in enumerate(zip(*table)):
            height = beside(*row) if matrix.column_cuts else row[0]
            pieces: list[Drawing | str] = [row[0]]
            rule = level * row[0].width
            for j, cell in enumerate(row[1:], 1):
                cut = j in matrix.column_cuts
                pieces += [Drawing([f" {upright} "] * len(height.lines), height.axis) if cut else gap, cell]
                rule += (level + crossing + level if cut else level * len(gap)) + level * cell.width
            lines += [rule] * (i in matrix.row_cuts and i > 0) + [*beside(*pieces).lines]
        return self._fenced(Drawing(lines, (len(lines) - 1) // 2), opening, closing)


def _factors(box: Box) -> list[Box]:
    """What a product is made of, without brackets and powers."""
    match box:
        case Row("product", parts):
            return [factor for _, part in parts for factor in _factors(part)]
        case Script(inner) | Fenced(inner):
            return _factors(inner)
    return [box]


def formula_text(
    formula: Formula | Claim, style: Style, parameters: frozenset[sp.Symbol] = frozenset()
) -> str:
    """A formula or a claim on one line, for a message."""
    writer = TextMath(style, inline=True)
    return writer.line(chosen(Notation(style, parameters).box(formula), math.inf, writer))
