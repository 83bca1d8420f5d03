"""Boxes as MathML Core, which browsers show without a script."""

from __future__ import annotations

from html import escape

from symmodes.render.boxes.tree import (
    DEGREES,
    EITHER_SIGN,
    NEGATIVE,
    PRIME,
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
    is_numeral,
)
from symmodes.render.fitting.metrics import (
    DISPLAY,
    SCRIPT,
    TEXT,
    entry_size,
    is_set_small,
    is_tall,
    needs_thin_space,
    slashed,
)
from symmodes.render.style import Style

_ACCENTS = {"bar": "¯", "dot": "˙", "ddot": "¨", "hat": "ˆ", "tilde": "˜"}
_THIN = '<mspace width="0.17em"></mspace>'
_JOINTS = {
    NEGATIVE: '<mo form="prefix">−</mo>',
    EITHER_SIGN: '<mo form="prefix">±</mo>',
    " ": '<mspace width="0.33em"></mspace>',
    "~": '<mo form="infix">∼</mo>',
    "/": '<mo lspace="0" rspace="0">/</mo>',
    "and": "<mtext>&#160;and&#160;</mtext>",
    "or": "<mtext>&#160;or&#160;</mtext>",
}


def _element(tag: str, *content: str, attributes: str = "") -> str:
    return f"<{tag}{attributes}>{''.join(content)}</{tag}>"


class MathML:
    """Spells boxes. Each becomes exactly one element."""

    def __init__(self, style: Style) -> None:
        self._brackets = style.brackets

    def math(self, box: Box, size: int) -> str:
        return _element("math", self._write(box, size), attributes=_sized(size))

    def _write(self, box: Box, size: int) -> str:
        match box:
            case Number(digits):
                return _element("mn", digits)
            case Letter():
                return _letter(box)
            case Word(text):
                return _element("mi" if text.isalpha() and len(text) > 1 else "mtext", escape(text))
            case Row():
                return self._row(box, size)
            case Fraction(top, bottom):
                return _element("mfrac", self._write(top, size), self._write(bottom, size))
            case Binomial(top, bottom):
                stack = _element(
                    "mfrac",
                    self._write(top, size),
                    self._write(bottom, size),
                    attributes=' linethickness="0"',
                )
                return _drawn_brackets(stack, "round")
            case Script(base, below, Word(primes)) if primes.startswith((PRIME, DEGREES.text)):
                # The character is raised already.
                primed = self._write(base if below is None else Script(base, below), size)
                return _element("mrow", primed, _element("mtext", primes))
            case Script(base, below, above):
                return self._scripted(self._write(base, size), below, above, ("msub", "msup", "msubsup"))
            case Radical(body):
                return _element("msqrt", self._write(body, size))
            case Fenced(body, opening, closing):
                grows = is_tall(body, size)
                if grows and opening + closing == "()":
                    return _drawn_brackets(self._write(body, size), "round")
                return _element(
                    "mrow", _fence(opening, grows), self._write(body, size), _fence(closing, grows)
                )
            case Call(head, argument):
                spaced = isinstance(head, Word) and head.text != "d" and not isinstance(argument, Fenced)
                gap = _THIN if spaced else ""
                return _element("mrow", self._write(head, size), gap, self._write(argument, size))
            case Large(sign, below, above):
                tags = ("munder", "mover", "munderover") if sign == "∑" else ("msub", "msup", "msubsup")
                return self._scripted(_element("mo", sign), below, above, tags)
            case Pile(lines):
                rows = (_element("mtr", _element("mtd", self._write(line, TEXT))) for line in lines)
                return _element("mtable", *rows)
            case Matrix():
                return self._matrix(box)
        raise TypeError(f"cannot write a {type(box).__name__}")

    def _row(self, row: Row, size: int) -> str:
        pieces: list[str] = []
        previous = None
        for joint, part in row.parts:
            if joint in _JOINTS:
                pieces.append(_JOINTS[joint])
            elif joint:
                attributes = "" if previous else ' form="infix"'
                if size == SCRIPT:
                    attributes += ' lspace="0" rspace="0"'
                pieces.append(_element("mo", escape(joint), attributes=attributes))
            elif previous and (needs_thin_space(previous, part) or _is_named_function(previous, part)):
                pieces.append(_THIN)
            pieces.append(self._write(part, size))
            previous = part
        return _element("mrow", *pieces)

    def _scripted(self, base: str, below: Box | None, above: Box | None, tags: tuple[str, str, str]) -> str:
        scripts = [self._write(slashed(script), SCRIPT) for script in (below, above) if script]
        under, over, both = tags
        if below and above:
            return _element(both, base, *scripts)
        return _element(under if below else over, base, *scripts) if scripts else base

    def _matrix(self, matrix: Matrix) -> str:
        numeric = all(is_numeral(entry) for row in matrix.rows for entry in row)
        rows = []
        for i, row in enumerate(matrix.rows):
            cells = []
            for j, entry in enumerate(row):
                size = entry_size(entry)
                cuts = _classes({"row-cut": i in matrix.row_cuts, "column-cut": j in matrix.column_cuts})
                attributes = cuts + _sized(size)
                cells.append(_element("mtd", self._write(entry, size), attributes=attributes))
            rows.append(_element("mtr", *cells))
        kinds = _classes({"numeric": numeric, "small": is_set_small(matrix)})
        table = _element("mtable", *rows, attributes=kinds)
        return _drawn_brackets(table, self._brackets)


def _sized(size: int) -> str:
    return ' displaystyle="true"' if size == DISPLAY else ""


def _classes(applies: dict[str, bool]) -> str:
    names = " ".join(name for name, holds in applies.items() if holds)
    return f' class="{names}"' if names else ""


def _is_named_function(*boxes: Box) -> bool:
    heads = [box.head for box in boxes if isinstance(box, Call)]
    return any(isinstance(head.base if isinstance(head, Script) else head, Word) for head in heads)


def _letter(letter: Letter) -> str:
    text = letter.text
    upright = ' mathvariant="normal"' if "Α" <= text <= "Ω" and len(text) == 1 else ""
    element = _element("mi", escape(text), attributes=' class="name"' if len(text) > 1 else upright)
    for accent in letter.accents:
        element = _element(
            "mover", element, f'<mo stretchy="false">{_ACCENTS[accent]}</mo>', attributes=' accent="true"'
        )
    return element


def _fence(sign: str, grows: bool) -> str:
    stretchy = "true" if grows else "false"
    return sign and _element("mo", sign, attributes=f' stretchy="{stretchy}" lspace="0" rspace="0"')


def _drawn_brackets(body: str, shape: str) -> str:
    """Brackets grow only in a mathematical font, which many devices lack; so the style sheet draws these."""
    opening, closing = "[]" if shape == "square" else "()"
    return _element(
        "mrow", f"<mo>{opening}</mo>", body, f"<mo>{closing}</mo>", attributes=f' class="{shape}"'
    )
