"""Boxes as characters for a terminal, in Unicode or in ASCII."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Callable, Sequence

import sympy as sp

from symmodes.render.boxes.characters import COMBINING, LOWERED, RAISED, columns, in_ascii, printable
from symmodes.render.boxes.notation import Notation
from symmodes.render.boxes.tree import (
    DEGREES,
    EITHER_SIGN,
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
    Pile,
    Radical,
    Row,
    Script,
    Word,
    called,
    children,
    contains,
    flattened,
    has_long_denominator,
    is_numeral,
    is_row,
    matrices,
)
from symmodes.render.fitting.breaking import chosen
from symmodes.render.formats.drawing import Drawing, beside, padded, piled
from symmodes.render.style import Style
from symmodes.trace.formulas import Formula
from symmodes.trace.steps import Claim

# Only these are in most terminal fonts. Any other script is written after ^ or _.
_RAISE = {plain: small for small, plain in RAISED.items() if plain in "0123456789−"}
_LOWER = {plain: small for small, plain in LOWERED.items() if plain in "0123456789+−ij"} | {",": ","}
_TALL = {
    "[": "⎡⎢⎣", "]": "⎤⎥⎦", "(": "⎛⎜⎝", ")": "⎞⎟⎠", "{": "⎧⎪⎩", "}": "⎫⎪⎭", "|": "│││",
}  # fmt: skip
_ASCII_FENCES = {"⌊": "floor(", "⌋": ")", "⌈": "ceil(", "⌉": ")"}


class TextMath:
    """Draws boxes. An `inline` one keeps everything on one line."""

    def __init__(self, style: Style, inline: bool = False, tight: bool = False) -> None:
        self._style = style
        self._inline = inline
        self._tight = tight
        self._opens_pairs = False
        self._flat = self if inline else TextMath(style, inline=True)
        self._small = self if tight else TextMath(style, inline=True, tight=True)
        # Breaking a line measures its parts many times. The box is kept, so that its id is not used again.
        self._drawn: dict[tuple[int, bool], tuple[Box, Drawing]] = {}

    def width(self, box: Box) -> float:
        return self.draw(box).width

    def prose_width(self, text: str) -> float:
        return columns(self.plain(text))

    @property
    def is_inline(self) -> bool:
        return self._inline

    def in_an_argument(self) -> TextMath:
        return self._flat

    def in_a_pile(self) -> TextMath:
        return self._flat

    def too_tall(self, matrix: Matrix) -> bool:
        return False

    def plain(self, text: str) -> str:
        return in_ascii(text) if self._style.ascii else text

    def line(self, box: Box) -> str:
        return self._flat.draw(box).lines[0]

    def level(self, draw: Callable[[], Drawing]) -> Drawing:
        """One line of a display. Beside anything taller, a matrix of two rows opens up, to be centred."""
        drawing = draw()
        if drawing.axis:
            self._opens_pairs = True
            drawing = draw()
            self._opens_pairs = False
        return drawing

    def draw(self, box: Box) -> Drawing:
        writer = self if self._inline or contains(box, Matrix, Fraction, Large) else self._flat
        key = id(box), writer._opens_pairs and _has_pair_of_rows(box)
        if (known := writer._drawn.get(key)) is None:
            known = writer._drawn[key] = box, writer._draw(box)
        return known[1]

    def _draw(self, box: Box) -> Drawing:
        match box:
            case Number():
                return Drawing([self.plain(box.digits)])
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
                sign = self.plain(sign) if self._style.ascii else sign.replace("∑", "Σ")
                if self._inline:
                    return self._script(Script(Word(sign), below, above))
                upper, lower = ([self._small.line(limit)] if limit else [] for limit in (above, below))
                return piled(upper, sign, lower)
            case Matrix():
                return self.draw(flattened(box)) if self._inline else self._matrix(box)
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
                part = Fenced(part)
                joint = "" if joint == "·" and position else joint
            drawing = self.draw(part)
            if previous and not joint:
                if row.kind == "product" and self._needs_space(*previous, part, drawing):
                    pieces.append(" ")
            elif joint:
                pieces.append(self._joint(joint, opens=not position))
                if joint == NEGATIVE and drawing.lines[drawing.axis][0] in "─-":
                    pieces.append(" ")  # or the sign would run into the bar of a fraction
            pieces.append(drawing)
            previous = (part, drawing)
        return beside(*pieces)

    def _joint(self, joint: str, opens: bool) -> str:
        if joint == NEGATIVE:
            return self.plain("−")
        if joint == EITHER_SIGN:
            return self.plain("±")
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
        return not self._inline and (fraction.stacked or has_long_denominator(fraction))

    def _lines(self, half: Box) -> list[str]:
        return [self.line(line) for line in half.lines] if isinstance(half, Pile) else [self.line(half)]

    def _fraction(self, fraction: Fraction) -> Drawing:
        top, bottom = fraction.top, fraction.bottom
        if self._stacks(fraction):
            above, below = self._lines(top), self._lines(bottom)
            width = max(map(columns, above + below))
            # A bar of one column would look like a minus sign.
            return piled(above, ("-" if self._style.ascii else "─") * (width if width > 1 else 3), below)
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
        if script.below and not script.above:
            scripts = self._small.line(script.below)
        lines = [" " * columns(scripts)] * len(base.lines)
        if script.below and script.above:
            upper, lower = self._small.line(script.above), self._small.line(script.below)
            width = max(columns(upper), columns(lower))
            lines = [x + " " * (width - columns(x)) for x in (upper, *[""] * (len(lines) - 2), lower)]
        else:
            lines[0 if script.above else -1] = scripts
        return beside(base, Drawing(lines, base.axis))

    def _scripts(self, script: Script) -> str:
        text = ""
        if script.below is not None:
            text += self._one_script(script.below, "_", _LOWER)
        if isinstance(script.above, Word) and script.above.text.startswith(PRIME):
            return text + self.plain(script.above.text.replace("′′′", "‴").replace("′′", "″"))
        if script.above == DEGREES:
            return text + self.plain("°")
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
        if closing == "|" and not opening and len(body.lines) > 1:
            body = beside(body, " ")
        return beside(self._fence(opening, body), body, self._fence(closing, body))

    def _fence(self, sign: str, body: Drawing) -> Drawing | str:
        height = len(body.lines)
        if height == 1 or sign not in _TALL:
            return _ASCII_FENCES.get(sign, sign) if self._style.ascii else sign
        top, middle, bottom = list(sign * 3 if self._style.ascii else _TALL[sign])
        return Drawing([top, *middle * (height - 2), bottom], body.axis)

    def _entry(self, entry: Box) -> Drawing:
        return (self if has_long_denominator(entry) or contains(entry, Matrix) else self._flat).draw(entry)

    def _matrix(self, matrix: Matrix) -> Drawing:
        opening, closing = "[]" if self._style.brackets == "square" else "()"
        if not matrix.rows or not matrix.rows[0]:
            return Drawing([f"{opening} {closing}"])
        # Dotted, so that a rule cannot be taken for the bar of a fraction.
        upright, level, crossing = (":", ".", ":") if self._style.ascii else ("┊", "┈", "┼")
        table, is_tall, is_spaced = [], False, False
        for column in zip(*matrix.rows):
            cells, width = list(map(self._entry, column)), 0
            for cell in cells:
                width = max(width, cell.width)
                is_tall = is_tall or len(cell.lines) > 1
                is_spaced = is_spaced or " " in cell.lines[0].strip()
            numeric = all(map(is_numeral, column))
            table.append([cell if cell.width == width else padded(cell, width, numeric) for cell in cells])
        # Entries with spaces in them need more than that between them.
        gap = "   " if is_tall or is_spaced else "  "
        rule = level * table[0][0].width
        for j, cells in enumerate(table[1:], 1):
            rule += level + crossing + level if j in matrix.column_cuts else level * len(gap)
            rule += level * cells[0].width
        is_spread = is_tall or (self._opens_pairs and len(matrix.rows) == 2)
        lines: list[str] = []
        for i, row in enumerate(zip(*table)):
            if i and i in matrix.row_cuts:
                lines.append(rule)
            elif i and is_spread:
                lines.append(upright.join(" " * len(run) for run in rule.split(crossing)))
            if is_tall or matrix.column_cuts:
                lines += _divided(row, gap, matrix.column_cuts, upright).lines
            else:
                lines.append(gap.join([cell.lines[0] for cell in row]))
        return self._fenced(Drawing(lines, (len(lines) - 1) // 2, len(rule)), opening, closing)


def _divided(cells: Sequence[Drawing], gap: str, cuts: tuple[int, ...], upright: str) -> Drawing:
    """A row of a matrix, with a rule of its whole height at each cut."""
    whole = beside(*cells) if cuts else cells[0]
    rule = Drawing([f" {upright} "] * len(whole.lines), whole.axis)
    pieces: list[Drawing | str] = [cells[0]]
    for j, cell in enumerate(cells[1:], 1):
        pieces += [rule if j in cuts else gap, cell]
    return beside(*pieces)


def _has_pair_of_rows(box: Box) -> bool:
    """Whether it holds a matrix of two rows, which may be opened up."""
    return any(len(x.rows) == 2 or any(map(_has_pair_of_rows, children(x))) for x in matrices(box))


def formula_text(
    formula: Formula | Claim, style: Style, parameters: frozenset[sp.Symbol] = frozenset()
) -> str:
    """A formula or a claim on one line, for a message."""
    writer = TextMath(style, inline=True)
    return writer.line(chosen(Notation(style, parameters).box(formula), math.inf, writer))
